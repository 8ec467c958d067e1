/* Builds the rows of a sheet from its cells, and fills in those that are merged. Columns count
 * from 0 and lines from 1. */
#pragma once

#include "cases/row.h"

typedef struct {
  guint first_line, last_line, first_column, last_column;
} BroteMerge;

typedef struct {
  BroteRowFunc func;
  gpointer data;
  gboolean glancing; /* a quick look, for which merged cells need not be sought */
  gboolean stopped;  /* `func` wants no more */

  GArray *cells;
  guint n_cells;
  gsize bytes;
  gboolean too_wide;
  GArray *merges; /* those from `next_merge` on are yet to begin */
  guint next_merge;
  gboolean sorted;
  GPtrArray *texts;
} BroteSheetRows;

BroteSheetRows *brote_sheet_rows_new(BroteRowFunc func, gpointer data);
void brote_sheet_rows_free(BroteSheetRows *rows);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteSheetRows, brote_sheet_rows_free)

/* At any time before its first line ends. */
gboolean brote_sheet_rows_add_merge(BroteSheetRows *rows, BroteMerge merge, GError **error);
void brote_sheet_rows_set_text(BroteSheetRows *rows, guint column, const char *text);
void brote_sheet_rows_set_number(BroteSheetRows *rows, guint column, double number);
/* Hands over the cells that were set, as this line and the `repeats` − 1 after it. */
gboolean brote_sheet_rows_end(BroteSheetRows *rows, guint line, guint repeats, GError **error);
