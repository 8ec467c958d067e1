/* The files within a .zip or a .gz, as streams that fail beyond BROTE_MAX_UNPACKED_GIB. An archive
 * is given as `bytes`, or by its `path` if they are NULL. */
#pragma once

#include <gio/gio.h>

#define BROTE_MAX_MEMBERS 10000

typedef struct {
  char *name; /* UTF-8, with its folders */
  guint64 size;
} BroteMember;

GArray *brote_archive_list(const char *path, GBytes *bytes, GError **error); /* of BroteMember */
/* The name as listed of the member so called, whatever the letter case; NULL if there is none. */
const char *brote_archive_find(const GArray *members, const char *name);
/* `member` is a name as listed, or NULL for the content of a .gz. */
GInputStream *brote_archive_open(const char *path, GBytes *bytes, const char *member,
                                 GError **error);
/* How much of the stream has been read, from 0 to 1. Takes any stream, and gives −1 for others. */
double brote_archive_get_fraction(GInputStream *stream);
