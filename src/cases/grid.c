#include "cases/grid.h"

#include "cases/dates.h"
#include "cases/encoding.h"
#include "cases/labels.h"

#define ENOUGH_CELLS 40000
#define LEAST_ROWS 40

typedef struct {
  const BroteSource *source;
  GPtrArray *grid;
  BroteEvidence *evidence;
  guint64 least_line;
  guint rows; /* from that line on, like `cells` */
  gsize cells;
} Sampling;

static void row_free(gpointer data) {
  BroteGridRow *row = data;
  g_strfreev(row->cells);
  g_free(row->kinds);
  g_free(row);
}

static BroteColumnKind classify(const char *cell, BroteEvidence *evidence) {
  double value[2];
  BroteStamp stamp;
  BroteLabel label;
  const BroteCellKind kind = brote_cell_parse(cell, value, evidence);
  if (kind != BROTE_CELL_TEXT)
    return kind == BROTE_CELL_GAP ? BROTE_COLUMN_EMPTY : BROTE_COLUMN_NUMBER;
  return brote_stamp_parse(cell, TRUE, &stamp) || brote_stamp_parse(cell, FALSE, &stamp) ||
                 (brote_label_parse(cell, &label) && label.unit && !label.terse)
             ? BROTE_COLUMN_DATE
             : BROTE_COLUMN_TEXT;
}

static gboolean take_row(const BroteRow *raw, gpointer data) {
  Sampling *s = data;
  BroteGridRow *row = g_new(BroteGridRow, 1);
  *row = (BroteGridRow){raw->line, g_new0(char *, raw->n_cells + 1),
                        g_new0(guint8, raw->n_cells + 1), 0, 0};
  for (guint c = 0; c < raw->n_cells; c++) {
    row->cells[c] = brote_encoding_dup_cell(raw->cells[c], s->source->legacy);
    row->kinds[c] = (guint8)classify(row->cells[c], s->evidence);
    if (*row->cells[c]) {
      row->n_cells = c + 1;
      row->filled++;
    }
  }
  if (!row->filled) {
    row_free(row);
    return TRUE;
  }
  g_ptr_array_add(s->grid, row);
  if (raw->line >= s->least_line) {
    s->rows++;
    s->cells += row->n_cells;
  }
  return s->rows < LEAST_ROWS || (s->rows < BROTE_GRID_ROWS && s->cells < ENOUGH_CELLS);
}

GPtrArray *brote_grid_read(const BroteSource *source, guint64 least_line, BroteEvidence *evidence,
                           GError **error) {
  g_autoptr(GPtrArray) grid = g_ptr_array_new_with_free_func(row_free);
  Sampling sampling = {source, grid, evidence, least_line, 0, 0};
  return brote_source_read(source, take_row, &sampling, NULL, error) ? g_steal_pointer(&grid)
                                                                     : NULL;
}

gboolean brote_grid_is_all_text(const BroteGridRow *row) {
  for (guint c = 0; c < row->n_cells; c++)
    if (row->kinds[c] >= BROTE_COLUMN_NUMBER)
      return FALSE;
  return TRUE;
}

BroteColumnKind brote_grid_find_kind(const GPtrArray *grid, guint first, guint column,
                                     guint n_columns) {
  guint count[4] = {0};
  for (guint i = first; i < grid->len; i++) {
    const BroteGridRow *row = grid->pdata[i];
    const BroteColumnKind kind = brote_grid_kind(row, column);
    const gboolean note = row->filled == 1 && kind == BROTE_COLUMN_TEXT && n_columns > 1;
    count[kind] += !note;
  }
  const BroteColumnKind typed = count[BROTE_COLUMN_DATE] >= count[BROTE_COLUMN_NUMBER]
                                    ? BROTE_COLUMN_DATE
                                    : BROTE_COLUMN_NUMBER;
  return count[typed] > 0 && 2 * count[typed] >= count[BROTE_COLUMN_TEXT] ? typed
         : count[BROTE_COLUMN_TEXT]                                       ? BROTE_COLUMN_TEXT
                                                                          : BROTE_COLUMN_EMPTY;
}
