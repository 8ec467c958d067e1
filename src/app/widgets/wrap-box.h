/* Children from left to right, on as many lines as they need. One that expands takes the slack. */
#pragma once

#include <gtk/gtk.h>

GtkWidget *brote_wrap_box(int spacing);
