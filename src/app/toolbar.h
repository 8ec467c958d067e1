/* The controls under the plot: the choice of view, and those that the view heeds. */
#pragma once

#include "app/controls.h"

GtkWidget *brote_toolbar_new(BroteDocument *document);
