/* What helps to write a model: names that complete themselves, and examples to insert. */
#pragma once

#include <gtksourceview/gtksource.h>

#include "model/model.h"

void brote_completion_attach(GtkSourceView *view);
void brote_completion_learn(GtkSourceView *view, const BroteModel *model);
/* A button that lists the forms of the language, and puts the chosen one into `view`. */
GtkWidget *brote_examples_button_new(GtkTextView *view);
