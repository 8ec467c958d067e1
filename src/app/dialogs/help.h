/* The manual in a window. Its pages are those of docs/, compiled into the program. */
#pragma once

#include <gtk/gtk.h>

void brote_help_show(GtkWidget *parent);
