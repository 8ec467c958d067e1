/* The sliders for a model's parameters and initial counts, and the ways to enter a disease. */
#pragma once

#include "app/controls/binding.h"

/* Each keeps `box` filled. */
void brote_values_show_main(GtkWidget *box, BroteDocument *document);
void brote_values_show_other_counts(GtkWidget *box, BroteDocument *document); /* hidden if none */
void brote_values_show_entry(GtkWidget *box, BroteDocument *document);
