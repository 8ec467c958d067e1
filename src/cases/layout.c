#include "cases/layout.h"

#include <string.h>

#include "base/text.h"
#include "cases/header.h"
#include "cases/labels.h"
#include "cases/time-columns.h"

#define SHEETS_TRIED 32
#define BEST_RATING 4

static const BroteGridRow *row_at(const BroteLayout *layout, int index) {
  return index >= 0 ? layout->grid->pdata[index] : NULL;
}

/* A heading over several columns stands in the first of them. */
static const char *find_heading(const BroteGridRow *row, guint c) {
  for (guint k = row ? MIN(c + 1, row->n_cells) : 0; k-- > 0;)
    if (*row->cells[k])
      return row->cells[k];
  return "";
}

static gboolean is_repeated(const BroteGridRow *names, guint c) {
  for (guint other = 0; other < MIN(names->n_cells, 256); other++)
    if (other != c && g_str_equal(names->cells[other], brote_grid_cell(names, c)))
      return TRUE;
  return FALSE;
}

static char *dup_name(const BroteLayout *layout, const BroteHeader *header, guint c, guint shift) {
  const BroteGridRow *names = row_at(layout, header->names), *above = row_at(layout, header->above),
                     *below = row_at(layout, header->below);
  const char *own = names && c >= shift ? brote_grid_cell(names, c - shift) : "";
  if (!*own && (above || below))
    own = brote_grid_cell(below ? below : above, c);
  if (!*own)
    return g_strdup_printf("%u", c + 1);
  if (layout->wide)
    return g_strdup(own);
  if (above && is_repeated(names, c) && *find_heading(above, c))
    return g_strconcat(find_heading(above, c), " ", own, NULL);
  for (guint before = 0; before < MIN(c, 256); before++)
    if (g_str_equal(layout->columns[before].name, own))
      return g_strdup_printf("%s (%u)", own, c + 1);
  return g_strdup(own);
}

/* Marks a column as a time across. One with only a second name shares the time on its left. */
static gboolean adopt_time(BroteLayout *layout, const BroteHeader *header, guint c) {
  BroteColumn *column = &layout->columns[c];
  const BroteGridRow *below = row_at(layout, header->below);
  const gboolean shares = c > 0 && below && column[-1].measure && *brote_grid_cell(below, c) &&
                          !*brote_grid_cell(row_at(layout, header->names), c);
  if (!shares && (c >= header->times->len || !g_array_index(header->times, gboolean, c)))
    return FALSE;
  if (shares)
    brote_text_set(&column->name, column[-1].name);
  const int year = brote_label_number(find_heading(row_at(layout, header->above), c));
  column->kind = BROTE_COLUMN_DATE;
  column->word = header->unit;
  column->serial = brote_is_serial(brote_cell_number(column->name, BROTE_DECIMAL_POINT));
  column->year = brote_is_year(year) ? year : 0;
  column->measure = below ? g_strdup(brote_grid_cell(below, c)) : NULL;
  return TRUE;
}

/* A second row of the header names series if it repeats a few names; else it gives units or days.
 */
static void list_measures(BroteLayout *layout) {
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  gboolean shared = FALSE;
  for (guint c = 0; c < layout->n_columns; c++) {
    const BroteColumn *column = &layout->columns[c];
    shared |= c > 0 && column->measure && g_str_equal(column->name, column[-1].name);
    if (column->measure && names->len < BROTE_MAX_SERIES &&
        !g_ptr_array_find_with_equal_func(names, column->measure, g_str_equal, NULL))
      g_ptr_array_add(names, column->measure);
  }
  g_ptr_array_add(names, NULL);
  layout->across_series = shared ? g_strdupv((GStrv)names->pdata) : NULL;
}

static void name_columns(BroteLayout *layout, const BroteHeader *header, guint shift) {
  for (guint c = 0; c < layout->n_columns; c++) {
    BroteColumn *column = &layout->columns[c];
    column->name = g_strdelimit(dup_name(layout, header, c, shift), "\r\n\t", ' ');
    if (!layout->wide || !adopt_time(layout, header, c)) {
      g_autofree char *words = brote_word_dup_key(column->name);
      const gboolean row_index = c == 0 && layout->has_header && g_str_equal(column->name, "1");
      column->kind = brote_grid_find_kind(layout->grid, header->first, c, layout->n_columns);
      column->word = row_index && column->kind == BROTE_COLUMN_NUMBER && !layout->wide
                         ? BROTE_WORD_CODE
                         : brote_word_classify(words);
      /* Across, DATE marks the times; a column of dates beside them is a label. */
      if (layout->wide && column->kind == BROTE_COLUMN_DATE)
        column->kind = BROTE_COLUMN_TEXT;
    }
    column->key = brote_cell_dup_key(column->name);
  }
  list_measures(layout);
}

/* The year that the lines above the header mention, if they mention just one. */
static int find_title_year(const BroteLayout *layout, int names) {
  int found = 0;
  for (int i = 0; i < names; i++) {
    for (const char *p = row_at(layout, i)->cells[0]; (p = strpbrk(p, "0123456789"));) {
      char *end = NULL;
      const double number = (double)g_ascii_strtoull(p, &end, 10);
      if (brote_is_year(number) && found && found != (int)number)
        return 0;
      found = brote_is_year(number) ? (int)number : found;
      p = end;
    }
  }
  return found;
}

static void adopt_header(BroteLayout *layout, const BroteHeader *header) {
  const BroteGridRow *names = row_at(layout, header->names),
                     *first = layout->grid->pdata[header->first];
  layout->has_header = names != NULL;
  layout->names_line = names ? names->line : 0;
  layout->header_line = first->line - 1;
  layout->wide = header->across;
  layout->unit = header->unit;
  layout->title_year = find_title_year(layout, header->names);
  guint width = names ? names->n_cells : 0, wider = 0;
  if (header->below >= 0)
    width = MAX(width, row_at(layout, header->below)->n_cells);
  for (guint i = header->first; i < layout->grid->len; i++)
    wider += row_at(layout, (int)i)->n_cells > width;
  /* A few rows wider than the header are damaged; if most are, the header is short. */
  if (wider == layout->grid->len - header->first)
    width = MAX(width, first->n_cells);
  /* R leaves the header of its row names out. */
  const guint shift =
      names && width == names->n_cells + 1 && g_str_equal(first->cells[0], "1") && !layout->wide;
  layout->n_columns = names ? width : layout->n_columns;
  for (guint i = header->first; i < layout->grid->len; i++) {
    const BroteGridRow *row = layout->grid->pdata[i];
    if (row->filled == 1 && layout->n_columns > 1 && brote_grid_is_all_text(row))
      continue;
    GStrv cells = g_new0(char *, layout->n_columns + 1);
    for (guint c = 0; c < layout->n_columns; c++)
      cells[c] = g_strdup(brote_grid_cell(row, c));
    g_ptr_array_add(layout->sample, cells);
  }
  name_columns(layout, header, shift);
}

static gboolean has_data(const BroteLayout *layout, guint first) {
  for (guint i = first; i < layout->grid->len; i++)
    if (!brote_grid_is_all_text(layout->grid->pdata[i]))
      return TRUE;
  return FALSE;
}

static BroteLayout *read_sheet(BroteSource *source, const BroteQuery *query, GError **error) {
  if (!source)
    return NULL;
  g_autoptr(BroteLayout) layout = g_atomic_rc_box_new0(BroteLayout);
  *layout = (BroteLayout){.source = source,
                          .sample = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev),
                          .time = -1,
                          .year = -1,
                          .month = -1,
                          .region = -1};
  const guint64 least_line = (guint64)CLAMP(query->header_line, 0, BROTE_MAX_HEADER_LINE);
  if (!(layout->grid = brote_grid_read(source, least_line, &layout->evidence, error)))
    return NULL;
  if (layout->grid->len == 0) {
    (void)brote_fail(error, _("“%s” is empty"), source->name);
    return NULL;
  }
  for (guint i = 0; i < layout->grid->len; i++)
    layout->n_columns = MAX(layout->n_columns, row_at(layout, (int)i)->n_cells);
  layout->columns = g_new0(BroteColumn, layout->n_columns + 1);

  g_auto(BroteHeader) header = {0};
  if (!brote_header_find(layout->grid, layout->n_columns, query, &header, error))
    return NULL;
  if (!has_data(layout, header.first)) {
    (void)brote_fail(error, _("“%s” is empty of data: no row has a date or a number"),
                     source->name);
    return NULL;
  }
  adopt_header(layout, &header);
  brote_columns_describe(layout);
  brote_time_columns_find(layout);
  brote_columns_find_region(layout);
  return g_steal_pointer(&layout);
}

static gboolean has_column(const BroteLayout *layout, const char *name) {
  return !name || brote_layout_find(layout, name, NULL) >= 0;
}

/* 0 for no table; more if it has the columns that the query names, and a time. */
static int rate_sheet(const BroteLayout *layout, const BroteQuery *query) {
  if (!layout)
    return 0;
  gboolean named = has_column(layout, query->time);
  for (guint i = 0; query->where && query->where[i]; i++) {
    g_autofree char *name = g_strndup(query->where[i], strcspn(query->where[i], "="));
    named &= has_column(layout, name);
  }
  for (guint i = 0; i < query->n_recipes && !layout->wide; i++)
    named &= !query->recipes[i].plus || has_column(layout, query->recipes[i].plus[0]);
  return 1 + 2 * named +
         ((layout->wide || layout->time >= 0) && layout->sample->len > !layout->wide);
}

static BroteLayout *read_best_sheet(const BroteSource *source, const BroteQuery *query,
                                    GError **error) {
  g_autoptr(GError) first_error = NULL;
  BroteLayout *best = read_sheet(brote_source_new_for_sheet(source, source->sheet, &first_error),
                                 query, &first_error);
  for (guint i = 0; i < MIN(source->n_sheets, SHEETS_TRIED) && !(best && best->other_tables); i++) {
    g_autoptr(BroteLayout) other =
        i == source->sheet ? NULL
                           : read_sheet(brote_source_new_for_sheet(source, i, NULL), query, NULL);
    if (rate_sheet(other, query) > rate_sheet(best, query)) {
      BroteLayout *worse = best;
      best = other;
      other = worse;
    } else if (best && rate_sheet(other, query) == BEST_RATING) {
      best->other_tables = TRUE;
    }
  }
  if (!best)
    g_propagate_error(error, g_steal_pointer(&first_error));
  return best;
}

BroteLayout *brote_layout_read(BroteSource *source, const BroteQuery *query, GError **error) {
  static const BroteQuery nothing = {0};
  query = query ? query : &nothing;
  if (!source || (!query->sheet && source->n_sheets < 2))
    return read_sheet(source, query, error);
  g_autoptr(BroteSource) whole = source;
  if (!query->sheet)
    return read_best_sheet(whole, query, error);
  const int sheet = brote_source_find_sheet(whole, query->sheet, error);
  return sheet < 0
             ? NULL
             : read_sheet(brote_source_new_for_sheet(whole, (guint)sheet, error), query, error);
}

BroteLayout *brote_layout_guess(BroteSource *source, GError **error) {
  return brote_layout_read(source, NULL, error);
}

BroteLayout *brote_layout_point(const BroteLayout *earlier, const BroteQuery *query,
                                GError **error) {
  return brote_layout_read(
      brote_source_new_for_sheet(earlier->source, earlier->source->sheet, error), query, error);
}

BroteLayout *brote_layout_ref(BroteLayout *layout) {
  return g_atomic_rc_box_acquire(layout);
}

static void layout_clear(gpointer data) {
  BroteLayout *layout = data;
  for (guint c = 0; c < layout->n_columns; c++) {
    g_free(layout->columns[c].name);
    g_free(layout->columns[c].key);
    g_free(layout->columns[c].measure);
  }
  g_free(layout->columns);
  g_strfreev(layout->across_series);
  g_clear_pointer(&layout->grid, g_ptr_array_unref);
  g_ptr_array_unref(layout->sample);
  brote_source_free(layout->source);
}

void brote_layout_unref(BroteLayout *layout) {
  g_atomic_rc_box_release_full(layout, layout_clear);
}

int brote_layout_find(const BroteLayout *layout, const char *name, GError **error) {
  g_autofree char *key = brote_cell_dup_key(name);
  g_autoptr(GString) known = g_string_new(NULL);
  int found = -1;
  for (guint c = 0; c < layout->n_columns; c++) {
    const BroteColumn *column = &layout->columns[c];
    if (g_str_equal(column->name, name))
      return (int)c;
    if (found < 0 && g_str_equal(column->key, key))
      found = (int)c;
    if (known->len < 600 && !brote_layout_is_time_across(layout, c))
      brote_text_join(known, ", ", column->name);
  }
  if (found < 0)
    (void)brote_fail(error, _("“%s” has no column “%s”. It has: %s"), layout->source->name, name,
                     known->str);
  return found;
}
