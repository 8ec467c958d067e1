/* The Sensitivity page's controls: what is varied, over which range, and which result is read. */
#pragma once

#include "app/controls/binding.h"

void brote_vary_controls_fill(GtkWidget *bar, GtkWidget *options, BroteDocument *document);
