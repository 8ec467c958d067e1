/* A scenario's notes: the panel that shows them, and the dialog that edits them. */
#pragma once

#include "app/controls/binding.h"

GtkWidget *brote_notes_new(BroteDocument *document);
void brote_notes_edit(GtkWidget *parent, BroteDocument *document);
