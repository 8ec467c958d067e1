/* Tells when a file has changed and is at rest again. It looks once a second, because the document
 * portal and network drives pass on no events. */
#pragma once

#include <gio/gio.h>

typedef struct BroteFileWatch BroteFileWatch;

BroteFileWatch *brote_file_watch_new(void (*changed)(gpointer data), gpointer data);
void brote_file_watch_set_path(BroteFileWatch *watch, const char *path); /* NULL for none */
void brote_file_watch_free(BroteFileWatch *watch);
