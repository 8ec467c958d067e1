/* The Sensitivity page's controls: what is varied, over which range, and which result is read. */
#pragma once

#include "app/controls/binding.h"

void brote_vary_controls_fill(GtkWidget *bar, BroteDocument *document);
/* A click on a plot: it chooses a step, or moves the sliders to that point. */
void brote_pick(BroteDocument *document, double x, double y);
