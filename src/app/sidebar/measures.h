/* The sidebar's sections for measures and for pinned runs. */
#pragma once

#include "app/controls/binding.h"

void brote_measures_fill(GtkWidget *box, BroteDocument *document);
void brote_measures_describe(const BroteScenario *scenario, GString *shape);
/* One slider each for the first two measures. */
void brote_measures_add_strengths(GtkWidget *box, BroteDocument *document);
void brote_pins_describe(const BroteScenario *scenario, GString *shape);
void brote_pins_fill(GtkWidget *box, BroteDocument *document);
