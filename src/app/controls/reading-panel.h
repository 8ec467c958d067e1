/* Which compartments Brote took for the susceptible, the infected and so on. */
#pragma once

#include "app/controls/binding.h"

GtkWidget *brote_reading_panel_new(BroteDocument *document);
