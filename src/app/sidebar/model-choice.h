/* The list of models, and the small diagram of the one that is chosen. */
#pragma once

#include "app/controls/binding.h"

GtkWidget *brote_model_choice_new(BroteDocument *document);
GtkWidget *brote_model_choice_new_diagram(BroteDocument *document);
