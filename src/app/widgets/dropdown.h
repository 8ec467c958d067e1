/* A choice among texts, whose name for assistive technology stays whatever is chosen. */
#pragma once

#include <gtk/gtk.h>

GtkWidget *brote_dropdown(const char *name, const char *const *items);
/* Typing narrows the list, whatever the case and accents, and Enter takes the best match. */
void brote_dropdown_make_searchable(GtkWidget *dropdown);
void brote_dropdown_set_items(GtkWidget *dropdown, const char *const *items, guint selected);
const char *brote_dropdown_get_text(GtkWidget *dropdown); /* NULL if nothing is chosen */
/* Takes `abbreviations`, one for each item, which the button then shows instead. */
void brote_dropdown_abbreviate(GtkWidget *dropdown, GStrv abbreviations);
