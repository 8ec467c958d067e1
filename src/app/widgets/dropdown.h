/* A choice among texts, whose name for assistive technology stays whatever is chosen. */
#pragma once

#include <gtk/gtk.h>

GtkWidget *brote_dropdown(const char *name, const char *const *items);
/* Typing narrows the list, whatever the case and accents, and Enter takes the best match. */
void brote_dropdown_make_searchable(GtkWidget *dropdown);
void brote_dropdown_set_items(GtkWidget *dropdown, const char *const *items, guint selected);
/* Whatever the case and accents. A text that the list lacks is added to it. */
void brote_dropdown_select_text(GtkWidget *dropdown, const char *text);
const char *brote_dropdown_get_text(GtkWidget *dropdown); /* NULL if nothing is chosen */
/* Takes `abbreviations`, one for each item, which the button then shows instead. */
void brote_dropdown_abbreviate(GtkWidget *dropdown, GStrv abbreviations);
