/* Completes the names of the last good model, and the words of the language. */
#pragma once

#include <gtksourceview/gtksource.h>

#include "app/state/document.h"

void brote_completion_attach(GtkSourceView *view, BroteDocument *document);
