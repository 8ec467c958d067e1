/* Choices that the scenario keeps by name, so that they outlast an edit of the model. */
#pragma once

#include "app/controls/binding.h"

GtkWidget *brote_result_choice(BroteDocument *document);
