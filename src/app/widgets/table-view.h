/* A table of any length on screen. Ctrl+C copies the selected rows, ready for a spreadsheet. */
#pragma once

#include <gtk/gtk.h>

#include "views/table.h"

GtkWidget *brote_table_view_new(void);
void brote_table_view_set(GtkWidget *view, BroteTable *table);
void brote_table_view_copy(GtkWidget *view); /* all the rows if none is selected */
