#include "cases/sheet-rows.h"

#include <math.h>
#include <string.h>

#include "base/number.h"

#define MAX_MERGES 1000000

typedef struct {
  GString *text; /* NULL until the column is first used */
  gboolean number, year, merged;
  char *held; /* what a merged cell above puts here, down to `held_until` */
  guint held_until;
} Cell;

static Cell *cell_at(const BroteSheetRows *rows, guint column) {
  return &g_array_index(rows->cells, Cell, column);
}

static gboolean is_filled(const Cell *cell) {
  return cell->text && cell->text->len;
}

static void cell_clear(gpointer data) {
  Cell *cell = data;
  if (cell->text)
    g_string_free(cell->text, TRUE);
  g_free(cell->held);
}

BroteSheetRows *brote_sheet_rows_new(BroteRowFunc func, gpointer data) {
  BroteSheetRows *rows = g_new0(BroteSheetRows, 1);
  rows->func = func;
  rows->data = data;
  rows->cells = g_array_new(FALSE, TRUE, sizeof(Cell));
  g_array_set_clear_func(rows->cells, cell_clear);
  rows->merges = g_array_new(FALSE, FALSE, sizeof(BroteMerge));
  rows->texts = g_ptr_array_new();
  return rows;
}

void brote_sheet_rows_free(BroteSheetRows *rows) {
  g_array_unref(rows->cells);
  g_array_unref(rows->merges);
  g_ptr_array_unref(rows->texts);
  g_free(rows);
}

gboolean brote_sheet_rows_add_merge(BroteSheetRows *rows, BroteMerge merge, GError **error) {
  if (rows->merges->len == MAX_MERGES)
    return brote_fail(error, _("The sheet has more than the limit of %s merged cells"),
                      brote_show(MAX_MERGES, 7).text);
  merge.last_column = MIN(merge.last_column, BROTE_MAX_COLUMNS - 1);
  g_array_append_val(rows->merges, merge);
  rows->sorted = FALSE;
  return TRUE;
}

/* NULL if the text is empty or beyond a limit. */
static Cell *set_cell(BroteSheetRows *rows, guint column, const char *text) {
  rows->too_wide |= *text && column >= BROTE_MAX_COLUMNS;
  if (!*text || rows->too_wide || rows->bytes > BROTE_MAX_ROW_BYTES)
    return NULL;
  if (column >= rows->cells->len)
    g_array_set_size(rows->cells, column + 1);
  Cell *cell = cell_at(rows, column);
  cell->text = cell->text ? g_string_assign(cell->text, text) : g_string_new(text);
  cell->number = cell->year = cell->merged = FALSE;
  rows->bytes += cell->text->len;
  rows->n_cells = MAX(rows->n_cells, column + 1);
  return cell;
}

void brote_sheet_rows_set_text(BroteSheetRows *rows, guint column, const char *text) {
  set_cell(rows, column, text);
}

void brote_sheet_rows_set_number(BroteSheetRows *rows, guint column, double number) {
  Cell *cell = isfinite(number) ? set_cell(rows, column, brote_number_plain(number).text) : NULL;
  if (!cell)
    return;
  cell->number = TRUE;
  cell->year = number >= 1800 && number <= 2200 && number == floor(number);
  /* A stored 1.204 is never a thousand and something; a fourth decimal says so. */
  const char *point = strchr(cell->text->str, '.');
  if (point && strlen(point) == 4 && !strpbrk(point, "eE"))
    g_string_append_c(cell->text, '0');
}

static int by_position(const void *a, const void *b) {
  const BroteMerge *one = a, *other = b;
  if (one->first_line != other->first_line)
    return one->first_line < other->first_line ? -1 : 1;
  return (one->first_column > other->first_column) - (one->first_column < other->first_column);
}

/* The merges that begin on this line, from left to right. */
static const BroteMerge *take_merges(BroteSheetRows *rows, guint line, guint *count) {
  BroteMerge *merges = (BroteMerge *)(gpointer)rows->merges->data;
  if (!rows->sorted && rows->next_merge < rows->merges->len)
    qsort(merges + rows->next_merge, rows->merges->len - rows->next_merge, sizeof *merges,
          by_position);
  rows->sorted = TRUE;
  while (rows->next_merge < rows->merges->len && merges[rows->next_merge].first_line < line)
    rows->next_merge++;
  const guint first = rows->next_merge;
  while (rows->next_merge < rows->merges->len && merges[rows->next_merge].first_line == line)
    rows->next_merge++;
  *count = rows->next_merge - first;
  return *count ? merges + first : NULL;
}

/* A merged label holds for all its cells, but a merged count must not be counted twice. A number
 * is taken for a label only where it is a year among headers, or stands before every cell that
 * changes from row to row. A title, alone in its row, stays one cell. */
static void begin_merges(BroteSheetRows *rows, guint line) {
  guint count = 0, filled = 0, first_changing = G_MAXUINT, free_column = 0;
  const BroteMerge *merges = take_merges(rows, line, &count);
  gboolean has_counts = FALSE;
  for (guint i = 0; i < count; i++)
    if (merges[i].first_column < rows->n_cells)
      cell_at(rows, merges[i].first_column)->merged = merges[i].last_line > line;
  for (guint c = 0; count && c < rows->n_cells; c++) {
    const Cell *cell = cell_at(rows, c);
    filled += is_filled(cell) != FALSE;
    has_counts |= is_filled(cell) && cell->number && !cell->year;
    if (is_filled(cell) && !cell->merged)
      first_changing = MIN(first_changing, c);
  }
  const guint n_cells = rows->n_cells;
  for (guint i = 0; i < count; i++) {
    const guint column = merges[i].first_column;
    if (column < free_column || column >= n_cells || !is_filled(cell_at(rows, column)))
      continue;
    const Cell corner = *cell_at(rows, column);
    const gboolean across = filled > 1 && (!corner.number || (corner.year && !has_counts));
    const gboolean down =
        corner.merged &&
        (!corner.number || (column < first_changing && first_changing != G_MAXUINT));
    free_column = across ? MAX(merges[i].last_column, column) + 1 : column + 1;
    for (guint c = column; c < free_column; c++) {
      Cell *cell = c == column ? cell_at(rows, c) : set_cell(rows, c, corner.text->str);
      if (cell && down) {
        g_free(cell->held);
        cell->held = g_strdup(corner.text->str);
        cell->held_until = merges[i].last_line;
      }
    }
  }
}

static void continue_merges(BroteSheetRows *rows, guint line) {
  for (guint c = 0; rows->merges->len && c < rows->cells->len; c++) {
    const Cell *cell = cell_at(rows, c);
    if (cell->held && line <= cell->held_until && !is_filled(cell))
      set_cell(rows, c, cell->held);
  }
}

gboolean brote_sheet_rows_end(BroteSheetRows *rows, guint line, guint repeats, GError **error) {
  if (rows->n_cells) {
    begin_merges(rows, line);
    continue_merges(rows, line);
  }
  if (rows->too_wide)
    return brote_fail(error, _("Line %s has more than the limit of %d columns"),
                      brote_number_plain(line).text, BROTE_MAX_COLUMNS);
  if (rows->bytes > BROTE_MAX_ROW_BYTES)
    return brote_fail(error, _("Line %s is longer than the limit of %d MiB"),
                      brote_number_plain(line).text, BROTE_MAX_ROW_BYTES >> 20);
  g_ptr_array_set_size(rows->texts, (int)rows->n_cells);
  for (guint c = 0; c < rows->n_cells; c++)
    rows->texts->pdata[c] = (gpointer)(cell_at(rows, c)->text ? cell_at(rows, c)->text->str : "");
  for (guint i = 0; rows->n_cells && i < repeats && !rows->stopped; i++) {
    const BroteRow row = {(const char *const *)rows->texts->pdata, rows->n_cells,
                          (guint64)line + i};
    rows->stopped = !rows->func(&row, rows->data);
  }
  for (guint c = 0; c < rows->n_cells; c++)
    if (cell_at(rows, c)->text)
      g_string_truncate(cell_at(rows, c)->text, 0);
  rows->n_cells = 0;
  rows->bytes = 0;
  return TRUE;
}
