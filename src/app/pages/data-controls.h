/* The Data page's controls: how the data are shown and aligned. */
#pragma once

#include "app/controls/binding.h"

void brote_data_controls_fill(GtkWidget *bar, GtkWidget *options, BroteDocument *document);
