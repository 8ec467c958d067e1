/* What clicks and drags on the plot do to the scenario. */
#pragma once

#include "app/state/document.h"
#include "app/widgets/plot.h"

void brote_plot_handling_connect(BrotePlot *plot, BroteDocument *document);
/* A click on a plot: it chooses a step, or moves the sliders to that point. */
void brote_pick(BroteDocument *document, double x, double y);
