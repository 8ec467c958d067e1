/* The duration, the step, the method and the unit of time. */
#pragma once

#include "app/controls/binding.h"

void brote_time_and_method_fill(GtkWidget *box, BroteDocument *document);
void brote_time_and_method_add_step(GtkWidget *box, BroteDocument *document);
