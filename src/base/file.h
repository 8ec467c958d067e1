/* Whole files, read within a limit and written atomically. */
#pragma once

#include <stdio.h>

#include "base/error.h"

FILE *brote_file_open(const char *path, GError **error);
/* UTF-8 with \n line ends, from UTF-8, UTF-16 with a mark, or Windows-1252. */
char *brote_file_read_text(const char *path, gsize limit, GError **error);
/* On failure the old file is whole. Follows links, keeps the permissions and, where allowed, the
 * owner, and refuses a read-only file. */
gboolean brote_file_write(const char *path, const void *data, gsize size, GError **error);
/* Whether both exist and are one file, whatever links lead to it. */
gboolean brote_file_is_same(const char *a, const char *b);
/* An absolute path to the same file. Unlike g_canonicalize_filename and GFile, it takes
 * "link/.." to where the system does. */
char *brote_file_dup_absolute(const char *path);

/* Where the last part of the path leads, even if nothing is there yet. The path is never tidied:
 * only the system knows where ".." goes from a linked folder. */
char *brote_file_dup_link_target(const char *path);

/* The models, lessons and manual that are compiled into the program. NULL if there is none. */
char *brote_bundle_dup_text(const char *folder, const char *name, const char *suffix);
GStrv brote_bundle_list(const char *folder, const char *suffix); /* sorted, without the suffix */
