/* The popover that says how each series is reported. */
#pragma once

#include "app/controls/binding.h"

GtkWidget *brote_reporting_controls_new(BroteDocument *document);
