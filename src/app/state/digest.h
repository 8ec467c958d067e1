/* A fingerprint of a file's content, to notice that someone else has changed it. */
#pragma once

#include <glib.h>

typedef struct {
  char text[65];
} BroteDigest;

/* Empty if `path` is NULL, or no ordinary file that can be read. */
BroteDigest brote_digest_take(const char *path);
