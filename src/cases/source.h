/* A table's rows, streamed from delimited text, a workbook or pasted cells. */
#pragma once

#include "base/work.h"

#define BROTE_MAX_FILE_GIB 16
#define BROTE_MAX_ROW_BYTES (4 << 20)
#define BROTE_MAX_COLUMNS 16384
#define BROTE_MAX_UNPACKED_GIB 2

typedef struct {
  const char *const *cells; /* as in the file: see brote_encoding_dup_cell */
  guint n_cells;
  guint64 line;
} BroteRow;

typedef gboolean (*BroteRowFunc)(const BroteRow *row, gpointer data); /* FALSE to stop reading */

typedef struct {
  char *path;    /* NULL for pasted cells */
  GBytes *bytes; /* the whole input, where it cannot be read twice */
  char *name;    /* for messages */
  guint64 size;
  gboolean workbook;
  const char *wide; /* UTF-16 or UTF-32, or NULL */
  char *legacy;
  char separator, line_end;
  GStrv sheets; /* of a workbook, or the tables in an archive; NULL if the file has no such parts */
  guint n_sheets;
  guint sheet; /* the one that is read: at first, the first that holds a table */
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
