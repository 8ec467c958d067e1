/* The main window. */
#pragma once

#include "app/pages/results.h"

#define BROTE_TYPE_WINDOW (brote_window_get_type())
G_DECLARE_FINAL_TYPE(BroteWindow, brote_window, BROTE, WINDOW, AdwApplicationWindow)

/* Set on the application by a window that wants Brote to start again: the file to open, or "". */
#define BROTE_RESTART "restart"

BroteWindow *brote_window_new(GtkApplication *application);
BroteDocument *brote_window_get_document(BroteWindow *self);
void brote_window_say(BroteWindow *self, const char *text); /* in a toast */
/* Leaves any “..” in place: after a link to a folder, only the system knows where it leads. */
char *brote_window_dup_full_path(const char *name);
/* A scenario, a model or case data, by its name and content. */
void brote_window_open(BroteWindow *self, const char *name);
/* Deals with work that a crash left behind: at once after a `plain` start, else by an offer. */
void brote_window_greet(BroteWindow *self, gboolean plain);
