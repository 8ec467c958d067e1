/* The entries of a list or a matrix, as a grid of fields. A large one opens from a button. */
#pragma once

#include "app/controls/binding.h"

GtkWidget *brote_value_grid_new(BroteDocument *document, guint first_entry);
/* A value that follows from others, and so cannot be typed. */
GtkWidget *brote_derived_value_new(BroteDocument *document, guint symbol);
