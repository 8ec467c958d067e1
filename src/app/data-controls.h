/* The Data page's controls: how the data are shown and aligned. */
#pragma once

#include "app/controls.h"

void brote_data_controls_fill(GtkWidget *bar, BroteDocument *document);
