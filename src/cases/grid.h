/* The first rows of a table as they are, with what each cell looks like. */
#pragma once

#include "cases/cells.h"
#include "cases/source.h"

#define BROTE_GRID_ROWS 1000

typedef enum {
  BROTE_COLUMN_EMPTY,
  BROTE_COLUMN_TEXT,
  BROTE_COLUMN_NUMBER,
  BROTE_COLUMN_DATE
} BroteColumnKind;

typedef struct {
  guint64 line;
  GStrv cells;
  guint8 *kinds;         /* BroteColumnKind; a time with a label is a DATE */
  guint n_cells, filled; /* up to the last that is not empty; those not empty */
} BroteGridRow;

/* Of BroteGridRow, without empty rows. Reads well beyond `least_line`. */
GPtrArray *brote_grid_read(const BroteSource *source, guint64 least_line, BroteEvidence *evidence,
                           GError **error);

static inline BroteColumnKind brote_grid_kind(const BroteGridRow *row, guint column) {
  return column < row->n_cells ? row->kinds[column] : BROTE_COLUMN_EMPTY;
}
static inline const char *brote_grid_cell(const BroteGridRow *row, guint column) {
  return column < row->n_cells ? row->cells[column] : "";
}
gboolean brote_grid_is_all_text(const BroteGridRow *row);
/* What most cells of a column are, from the row `first` on. */
BroteColumnKind brote_grid_find_kind(const GPtrArray *grid, guint first, guint column,
                                     guint n_columns);
