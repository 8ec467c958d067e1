/* Choices that the scenario keeps by name, so that they outlast an edit of the model. */
#pragma once

#include "app/controls/binding.h"

GtkWidget *brote_result_choice(BroteDocument *document);
GtkWidget *brote_plotted_choice(BroteDocument *document);
GtkWidget *brote_hospital_choice(BroteDocument *document);
/* The symbol along a sweep's first axis, or its `second`. */
GtkWidget *brote_varied_choice(BroteDocument *document, gboolean second, const char *title);
GtkWidget *brote_changed_choice(BroteDocument *document, guint measure);
/* NULL where the measure has only one aim. */
GtkWidget *brote_aim_choice(BroteDocument *document, guint measure);
/* Whether lists of what to vary or estimate have it. They leave out a large matrix. */
gboolean brote_is_offered(const BroteScenario *scenario, guint symbol);
