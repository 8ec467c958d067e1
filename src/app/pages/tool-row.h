/* The one row under the plot: the view, the choices that matter most for it, and a popover. */
#pragma once

#include "app/controls/binding.h"

GtkWidget *brote_tool_row_new(BroteDocument *document);
