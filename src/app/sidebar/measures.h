/* The sidebar's section for measures. */
#pragma once

#include "app/controls/binding.h"

void brote_measures_fill(GtkWidget *box, BroteDocument *document);
void brote_measures_describe(const BroteScenario *scenario, GString *shape);
/* One slider each for the first two measures. */
void brote_measures_add_strengths(GtkWidget *box, BroteDocument *document);
