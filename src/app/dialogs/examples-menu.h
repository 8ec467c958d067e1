/* A button that lists the forms of the model text, and puts the chosen one into `view`. */
#pragma once

#include <gtk/gtk.h>

GtkWidget *brote_examples_button_new(GtkTextView *view);
