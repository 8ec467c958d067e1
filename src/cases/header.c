#include "cases/header.h"

#include <string.h>

#define TITLE_ROWS 60

static const BroteGridRow *row_at(const GPtrArray *grid, guint index) {
  return grid->pdata[index];
}

/* Positive for a row of data, negative for a header. */
static int fit_of(const BroteGridRow *row, const BroteColumnKind *kinds, guint n_columns) {
  int fit = 0;
  for (guint c = 0; c < n_columns; c++) {
    const BroteColumnKind kind = brote_grid_kind(row, c);
    if (kinds[c] >= BROTE_COLUMN_NUMBER && kind != BROTE_COLUMN_EMPTY)
      fit += (kind == kinds[c] ? 1 : -1) * (kinds[c] == BROTE_COLUMN_DATE || c == 0 ? 3 : 2);
  }
  return fit;
}

/* Words over dates, or over the first column's numbers, head the table even if the other names are
 * numbers, such as the codes of regions. */
static gboolean names_the_time(const BroteGridRow *row, const BroteColumnKind *kinds) {
  g_autofree char *key = brote_word_dup_key(row->cells[0]);
  return row->filled > 1 && row->kinds[0] == BROTE_COLUMN_TEXT && kinds[0] >= BROTE_COLUMN_NUMBER &&
         brote_word_is_time(brote_word_classify(key));
}

/* A merged title repeats one text, and counts as a single cell. */
static guint count_names(const BroteGridRow *row) {
  guint count = 0;
  for (guint c = 0; c < row->n_cells; c++)
    count += *row->cells[c] && (c == 0 || !g_str_equal(row->cells[c], row->cells[c - 1]));
  return count;
}

static void find_down(const GPtrArray *grid, guint n_columns, BroteHeader *header) {
  g_autofree BroteColumnKind *kinds = g_new(BroteColumnKind, n_columns);
  for (guint c = 0; c < n_columns; c++)
    kinds[c] = brote_grid_find_kind(grid, 0, c, n_columns);
  const BroteGridRow *names = NULL;
  guint first = 0;
  for (; first < MIN(grid->len, TITLE_ROWS); first++) {
    const BroteGridRow *row = row_at(grid, first),
                       *next = first + 1 < grid->len ? row_at(grid, first + 1) : NULL;
    /* A year or a date in a title is no data if a fuller row of words follows. */
    const gboolean title = next && brote_grid_is_all_text(next) && next->filled > row->filled &&
                           (!names || names->filled < next->filled);
    if (fit_of(row, kinds, n_columns) > 0 && !title && !names_the_time(row, kinds))
      break;
    const gboolean tags = names && strchr("#([", row->cells[row->n_cells - 1][0]);
    /* A first row of data with a bad cell must not be taken for a second header. */
    const gboolean better =
        names && (count_names(row) > count_names(names) ||
                  (count_names(row) == count_names(names) && brote_grid_is_all_text(row)));
    if (!names || (!tags && better)) {
      names = row;
      header->names = (int)first;
    }
  }
  /* A lone title above columns without names. */
  if (names && first < grid->len && names->n_cells == 1 && row_at(grid, first)->filled > 1)
    header->names = -1;
  header->first = header->names >= 0 ? (guint)header->names + 1 : first;
}

/* Groups over repeated names, as in Guinea: cases, deaths; Liberia: cases, deaths. */
static void find_groups(const GPtrArray *grid, BroteHeader *header) {
  const BroteGridRow *above = header->names > 0 ? row_at(grid, (guint)header->names - 1) : NULL;
  if (above && count_names(above) > 1 &&
      above->n_cells <= row_at(grid, (guint)header->names)->n_cells)
    header->above = header->names - 1;
}

static gboolean find_pointed_row(const GPtrArray *grid, int line, guint *index, GError **error) {
  for (*index = 0; *index + 1 < grid->len; ++*index)
    if (row_at(grid, *index)->line == (guint64)line)
      return TRUE;
  return brote_fail(error, _("Line %d cannot be the header: it is empty, or no row follows it"),
                    line);
}

gboolean brote_header_find(const GPtrArray *grid, guint n_columns, const BroteQuery *query,
                           BroteHeader *header, GError **error) {
  *header = (BroteHeader){.names = -1, .above = -1, .below = -1};
  guint from = 0, to = query->no_header ? 0 : MIN(grid->len, TITLE_ROWS);
  const gboolean pointed = query->header_line > 0 && !query->no_header;
  if (pointed && !find_pointed_row(grid, query->header_line, &from, error))
    return FALSE;
  to = pointed ? from + 1 : to;
  for (guint i = from; i < to && query->direction != BROTE_DIRECTION_DOWN; i++)
    if (brote_across_try(grid, i, FALSE, header))
      return TRUE;
  if (query->direction == BROTE_DIRECTION_ACROSS) {
    for (guint i = from; i < to; i++)
      if (brote_across_try(grid, i, TRUE, header))
        return TRUE;
    return brote_fail(error, _("Time cannot run across: the header holds no dates or numbers"));
  }
  if (pointed) {
    header->names = (int)from;
    header->first = from + 1;
  } else if (!query->no_header) {
    find_down(grid, n_columns, header);
  }
  find_groups(grid, header);
  return TRUE;
}
