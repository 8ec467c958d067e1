/* The card of a fitted smooth change, from which it is moved in time or removed. */
#pragma once

#include "app/controls/binding.h"

GtkWidget *brote_smooth_change_new(BroteDocument *document); /* hidden without a curve */
