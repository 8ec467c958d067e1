/* The serial interval and the window of R(t) from the counts. */
#pragma once

#include "app/controls/binding.h"

GtkWidget *brote_serial_controls_new(BroteDocument *document);
