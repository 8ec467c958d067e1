/* A table's rows, streamed from delimited text, a workbook, JSON or pasted cells, and out of the
 * .zip or .gz that holds them. */
#pragma once

#include "cases/row.h"

#define BROTE_MAX_FILE_GIB 16

typedef struct {
  char *path;    /* NULL for pasted cells */
  GBytes *bytes; /* the whole input, where it cannot be read twice */
  char *name;    /* for messages */
  guint64 size;
  GStrv sheets; /* of a workbook, or the tables in an archive; NULL if the file has no such parts */
  guint n_sheets;
  guint sheet;    /* the one that is read: at first, the first that holds a table */
  guint n_tables; /* how many of the sheets hold one, as far as a quick look tells */

  gboolean gzipped;
  char *member;           /* the file within a .zip, or NULL */
  struct BroteBook *book; /* NULL for delimited text */
  guint book_sheet;

  const char *wide; /* an encoding to convert before splitting, such as UTF-16, or NULL */
  char *legacy;
  char separator, line_end;
  guint usual_cells; /* in a row of delimited text; 0 if there is no such number */
} BroteSource;

BroteSource *brote_source_open(const char *path, GError **error);
BroteSource *brote_source_new_from_bytes(GBytes *bytes, const char *name, GError **error);
/* The same file, reading another of its `sheets`. */
BroteSource *brote_source_new_for_sheet(const BroteSource *source, guint sheet, GError **error);
/* Whatever the letter case and accents; −1 and an error that lists the sheets if absent. */
int brote_source_find_sheet(const BroteSource *source, const char *name, GError **error);
void brote_source_free(BroteSource *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteSource, brote_source_free)

gboolean brote_source_read(const BroteSource *source, BroteRowFunc func, gpointer data,
                           BroteProgress *progress, GError **error);
