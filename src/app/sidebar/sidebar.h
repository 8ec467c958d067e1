/* The sidebar: the model, its sliders, and the folded sections beneath them. */
#pragma once

#include "app/controls/binding.h"

/* `details` gets the parts that presentation mode hides. */
void brote_sidebar_fill(GtkWidget *box, BroteDocument *document, GPtrArray *details);
/* What presentation mode keeps of the hidden parts: the control that the present page is about. */
GtkWidget *brote_sidebar_new_extras(BroteDocument *document);
