/* The controls under the plot: the choice of view, and those that the view heeds. */
#pragma once

#include "app/controls/binding.h"

GtkWidget *brote_tool_row_new(BroteDocument *document);
