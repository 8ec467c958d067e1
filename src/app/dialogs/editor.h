/* The model's text beside its live diagram, equations and curves. */
#pragma once

#include "app/controls/binding.h"

GtkWindow *brote_editor_new(GtkWidget *parent, BroteDocument *document);
