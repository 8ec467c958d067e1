/* A sign that a process is alive, which the system takes away however that process ends. */
#pragma once

#include <gio/gio.h>

typedef struct BrotePresence BrotePresence;

/* `name` is short, and fit to be a file's. NULL if the sign cannot be put up. */
BrotePresence *brote_presence_new(const char *name);
void brote_presence_free(BrotePresence *presence);
gboolean brote_presence_exists(const char *name);
