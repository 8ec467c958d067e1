/* Opening and saving scenarios, and asking before work is lost. */
#pragma once

#include "app/window/importing.h"

typedef struct BroteFiles BroteFiles;

/* Set on the application by a window that wants Brote to start again: the file to open, or "". */
#define BROTE_RESTART "restart"

BroteFiles *brote_files_attach(const BroteHost *host, BroteImporting *importing);
/* Leaves any “..” in place: after a link to a folder, only the system knows where it leads. */
char *brote_files_dup_full_path(const char *name);
/* A scenario, a model or case data, by its name and content. */
void brote_files_open(BroteFiles *self, const char *name);
/* Deals with work that a crash left behind: at once after a `plain` start, else by an offer. */
void brote_files_greet(BroteFiles *self, gboolean plain);
