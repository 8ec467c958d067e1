/* The control that suits each name of a model: a slider, its value where that follows from
 * others, or a grid for a list or a matrix. */
#pragma once

#include "app/controls/binding.h"

/* A grid is added at its first entry, and nothing at the others. */
void brote_symbol_controls_add(GtkWidget *box, BroteDocument *document, guint symbol);
