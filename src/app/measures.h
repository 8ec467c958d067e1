/* The sidebar's sections for measures and for pinned runs. */
#pragma once

#include "app/controls.h"

void brote_measures_fill(GtkWidget *box, BroteDocument *document);
void brote_pins_describe(const BroteScenario *scenario, GString *shape);
void brote_pins_fill(GtkWidget *box, BroteDocument *document);
