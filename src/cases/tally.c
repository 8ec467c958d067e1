#include "cases/tally.h"

#include <math.h>
#include <string.h>

#include "cases/encoding.h"
#include "cases/filter.h"

typedef struct {
  const BroteLayout *layout;
  BroteTally *tally;
  BroteCases *cases;
  BroteAccount *account;
  BroteFilter *filter;
  GHashTable *index;     /* key → bucket */
  BroteBucket **headers; /* per column, where the header alone tells the time */
  GPtrArray *above;      /* per column that fills down, its last cell; NULL if none does */
  const char **filled;   /* the row with those cells in place */
  guint grid_row;
  guint64 position;
  GError *error;
} Pass;

static char *dup_cell(const Pass *p, const BroteRow *row, int column) {
  return brote_encoding_dup_cell(brote_row_get_cell(row, column), p->layout->source->legacy);
}

static guint hash_key(gconstpointer key) {
  return (guint)((*(const guint64 *)key * 0x9e3779b97f4a7c15U) >> 32);
}

static BroteBucket *find_bucket(Pass *p, const BroteWhen *when, guint64 line) {
  const BroteStamp s = when->stamp;
  /* The keys of open dates are those of NaNs, which no time is. */
  gint64 key = -1 - ((gint64)s.year << 24 | s.first << 16 | s.second << 8 | s.weeks << 2 |
                     s.unordered << 1 | s.short_year);
  if (!when->open)
    memcpy(&key, &when->time, sizeof key);
  BroteBucket *bucket = g_hash_table_lookup(p->index, &key);
  if (bucket)
    return bucket;
  if (p->tally->buckets->len == BROTE_MAX_POINTS) {
    if (!p->error)
      (void)brote_fail(&p->error, _("The series has more than the limit of %d points"),
                       BROTE_MAX_POINTS);
    return NULL;
  }
  bucket = g_malloc0(sizeof *bucket + p->tally->terms.len * sizeof(BroteSum));
  *bucket = (BroteBucket){.key = key, .when = *when, .line = line};
  g_ptr_array_add(p->tally->buckets, bucket);
  g_hash_table_insert(p->index, &bucket->key, bucket);
  return bucket;
}

static BroteCellKind read_cell(const Pass *p, const BroteRow *row, int column, BroteTerm *term,
                               double value[2]) {
  g_autofree char *text = dup_cell(p, row, column);
  const BroteCellKind kind = brote_cell_parse(text, value, &term->evidence);
  if (kind == BROTE_CELL_TEXT)
    brote_cases_skip(p->cases, row->line, _("“%s” is not a number"), text);
  term->fractions |=
      kind == BROTE_CELL_NUMBER && value[0] != floor(value[0]) && value[1] != floor(value[1]);
  return kind;
}

static gboolean has_counts(const Pass *p, const BroteRow *row) {
  guint filled = 0;
  for (guint c = 0; c < MIN(row->n_cells, p->layout->n_columns); c++) {
    g_autofree char *text =
        p->account->columns[c] == BROTE_USE_COUNTS ? dup_cell(p, row, (int)c) : NULL;
    if (text && isfinite(brote_cell_number(text, BROTE_DECIMAL_POINT)))
      return TRUE;
    filled += *row->cells[c] != '\0';
  }
  return p->tally->terms.counts && filled > (p->layout->n_columns > 1);
}

static gboolean says_total(const Pass *p, const BroteRow *row, int column) {
  g_autofree char *text = dup_cell(p, row, column);
  g_autofree char *key = brote_cell_dup_key(text);
  return brote_word_starts_total(key);
}

/* The fate of a row that has no time. */
static BroteRowFate leave_out(Pass *p, const BroteRow *row) {
  const BroteClock *clock = &p->tally->clock;
  if (!has_counts(p, row))
    return BROTE_ROW_NOTE;
  g_autofree char *text = dup_cell(p, row, MAX(clock->time, 0));
  if (says_total(p, row, clock->time) || says_total(p, row, clock->year) ||
      says_total(p, row, clock->month) || (!*text && says_total(p, row, 0)))
    return BROTE_ROW_TOTAL;
  if (*text)
    brote_cases_skip(p->cases, row->line, _("“%s” is not a date or a time"), text);
  else
    brote_cases_skip(p->cases, row->line, "%s", _("it has no date"));
  /* In a list of cases, many have no date of onset or of death. */
  p->tally->untimed += !p->tally->terms.counts || strpbrk(text, "0123456789");
  return BROTE_ROW_NOT_UNDERSTOOD;
}

static BroteRowFate take_across(Pass *p, const BroteRow *row) {
  BroteTally *tally = p->tally;
  if (!has_counts(p, row))
    return BROTE_ROW_NOTE;
  if (!brote_filter_keeps(p->filter, row))
    return BROTE_ROW_FILTERED;
  brote_parts_take(tally->parts, row);
  BroteRowFate fate = BROTE_ROW_FILTERED;
  for (guint k = 0; k < tally->terms.len; k++) {
    BroteTerm *term = &tally->terms.items[k];
    if (term->name && !term->in_header && !brote_parts_row_has(tally->parts, row, term->key))
      continue;
    term->found = TRUE;
    for (guint c = 0; c < MIN(row->n_cells, p->layout->n_columns); c++) {
      double value[2];
      BroteWhen when;
      if (p->account->columns[c] != BROTE_USE_COUNTS || !brote_term_takes(term, p->layout, c) ||
          read_cell(p, row, (int)c, term, value) != BROTE_CELL_NUMBER)
        continue;
      if (!p->headers[c] && !brote_clock_read(&tally->clock, row, (int)c, 0, &when))
        return leave_out(p, row);
      BroteBucket *bucket = p->headers[c] ? p->headers[c] : find_bucket(p, &when, row->line);
      if (bucket)
        brote_parts_add(tally->parts, &bucket->sums[k], value, row->line);
      fate = BROTE_ROW_USED;
    }
  }
  if (fate == BROTE_ROW_USED)
    brote_parts_note(tally->parts, row);
  const gboolean aside = (tally->parts->row_totals & tally->parts->with_totals) != 0;
  return fate == BROTE_ROW_USED && aside ? BROTE_ROW_TOTAL : fate;
}

static BroteRowFate add_down(Pass *p, const BroteRow *row, BroteBucket *bucket) {
  BroteTally *tally = p->tally;
  guint64 replaced = 0;
  gboolean numbers = FALSE, text = FALSE;
  for (guint k = 0; k < tally->terms.len; k++) {
    double value[2];
    BroteTerm *term = &tally->terms.items[k];
    const BroteCellKind kind = read_cell(p, row, term->column, term, value);
    const guint64 line = kind == BROTE_CELL_NUMBER
                             ? brote_parts_add(tally->parts, &bucket->sums[k], value, row->line)
                             : 0;
    replaced = MAX(replaced, line);
    numbers |= kind == BROTE_CELL_NUMBER;
    text |= kind == BROTE_CELL_TEXT;
  }
  if (replaced)
    brote_cases_skip(p->cases, replaced, "%s", _("a later row has the same date"));
  if (numbers)
    brote_parts_note(tally->parts, row);
  return text                                     ? BROTE_ROW_NOT_UNDERSTOOD
         : brote_parts_row_is_total(tally->parts) ? BROTE_ROW_TOTAL
                                                  : BROTE_ROW_USED;
}

static BroteRowFate take_down(Pass *p, const BroteRow *row) {
  BroteTally *tally = p->tally;
  if (!brote_filter_keeps(p->filter, row)) {
    brote_clock_glance(&tally->clock, row);
    return BROTE_ROW_FILTERED;
  }
  if (!tally->terms.counts)
    brote_parts_take(tally->parts, row);
  BroteWhen when = {.time = (double)p->position};
  if (tally->clock.time >= 0) {
    if (!brote_clock_read(&tally->clock, row, -1, tally->parts->row_hash, &when))
      return leave_out(p, row);
  } else if (g_str_has_prefix(row->cells[0], "# ") || brote_parts_row_is_total(tally->parts)) {
    return tally->parts->row_totals ? BROTE_ROW_TOTAL : BROTE_ROW_NOTE;
  }
  BroteBucket *bucket = find_bucket(p, &when, row->line);
  if (!bucket)
    return BROTE_ROW_UNREAD;
  p->position++;
  bucket->rows++;
  return tally->terms.counts ? BROTE_ROW_USED : add_down(p, row, bucket);
}

static BroteRow fill_down(Pass *p, const BroteRow *row, guint width) {
  for (guint c = 0; c < p->layout->n_columns; c++) {
    const char *cell = brote_row_get_cell(row, (int)c);
    char **above = (char **)&p->above->pdata[c];
    if (p->layout->columns[c].fills_down && *cell && width > 1 && g_strcmp0(*above, cell) != 0) {
      g_free(*above);
      *above = g_strdup(cell);
    }
    p->filled[c] = !*cell && *above ? *above : cell;
  }
  return (BroteRow){.cells = p->filled, .n_cells = p->layout->n_columns, .line = row->line};
}

static void record(Pass *p, guint64 line, BroteRowFate fate) {
  const GPtrArray *grid = p->layout->grid;
  p->account->n_rows[fate]++;
  for (; p->grid_row < grid->len && ((const BroteGridRow *)grid->pdata[p->grid_row])->line <= line;
       p->grid_row++)
    if (((const BroteGridRow *)grid->pdata[p->grid_row])->line == line)
      p->account->rows[p->grid_row] = fate;
}

static gboolean take_row(const BroteRow *raw, gpointer data) {
  Pass *p = data;
  guint width = raw->n_cells;
  while (width > 0 && !raw->cells[width - 1][strspn(raw->cells[width - 1], " \t\x1a")])
    width--;
  if (raw->line <= p->layout->header_line || width == 0)
    return TRUE;
  const BroteRow row = p->above ? fill_down(p, raw, width) : *raw;
  if (width <= p->layout->n_columns) {
    record(p, row.line, (p->layout->wide ? take_across : take_down)(p, &row));
  } else {
    brote_cases_skip(p->cases, row.line, "%s", _("it has more cells than the header"));
    record(p, row.line, BROTE_ROW_NOT_UNDERSTOOD);
    p->tally->untimed += !p->tally->clock.query->where || brote_filter_keeps(p->filter, &row);
  }
  return !p->error;
}

/* Accounts for the columns of a wide table, and dates those that need nothing from the rows. */
static void read_headers(Pass *p) {
  BroteClock *clock = &p->tally->clock;
  BroteColumnUse *uses = p->account->columns;
  guint first = G_MAXUINT, last = 0;
  for (guint c = 0; c < p->layout->n_columns; c++) {
    first = brote_layout_is_time_across(p->layout, c) ? MIN(first, c) : first;
    last = brote_layout_is_time_across(p->layout, c) ? c : last;
  }
  for (guint c = 0; c < p->layout->n_columns; c++) {
    const BroteColumn *column = &p->layout->columns[c];
    BroteWhen when;
    gboolean understood = c < first || c > last || column->kind != BROTE_COLUMN_NUMBER;
    if (uses[c] == BROTE_USE_COUNTS && clock->time < 0 && clock->year < 0 && clock->month < 0 &&
        (understood = brote_clock_read(clock, NULL, (int)c, 0, &when)))
      p->headers[c] = find_bucket(p, &when, p->layout->names_line);
    if (uses[c] == BROTE_USE_NONE && column->kind == BROTE_COLUMN_NUMBER &&
        brote_word_starts_total(column->key)) {
      uses[c] = BROTE_USE_TOTAL;
    } else if (!understood) {
      uses[c] = BROTE_USE_NOT_UNDERSTOOD;
      brote_cases_skip(p->cases, p->layout->names_line, _("“%s” is not a date or a time"),
                       column->name);
    }
  }
}

static void decide_decimals(BroteTally *tally, BroteCases *cases) {
  const BroteLayout *layout = tally->clock.layout;
  for (guint k = 0; k < tally->terms.len; k++) {
    const BroteEvidence *evidence = &tally->terms.items[k].evidence;
    gboolean guessed = FALSE;
    tally->decimals[k] =
        brote_cell_decide(evidence, &layout->evidence, layout->source->separator, &guessed);
    if (guessed && !brote_notices_find(cases->notices, "number-format"))
      brote_notices_add(cases->notices, "number-format",
                        evidence->doubtful[tally->decimals[k]]
                            ? _("Numbers such as 1%c204 were read as decimals, not as thousands.")
                            : _("Numbers such as 1%c204 were read as thousands, not as decimals."),
                        evidence->doubtful[BROTE_DECIMAL_COMMA] ? ',' : '.');
  }
}

static GPtrArray *new_cells_above(const BroteLayout *layout) {
  for (guint c = 0; c < layout->n_columns; c++) {
    if (!layout->columns[c].fills_down)
      continue;
    GPtrArray *above = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_set_size(above, (int)layout->n_columns);
    return above;
  }
  return NULL;
}

BroteTally *brote_tally_read(const BroteLayout *layout, const BroteQuery *query, BroteCases *cases,
                             BroteAccount *account, BroteProgress *progress, GError **error) {
  g_autoptr(BroteTally) tally = g_new0(BroteTally, 1);
  tally->buckets = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(BroteFilter) filter =
      brote_filter_new(layout, (const char *const *)query->where, account, error);
  if (!filter || !brote_clock_plan(&tally->clock, layout, query, account, error) ||
      !brote_terms_plan(&tally->terms, &tally->clock, account, error) ||
      !(tally->parts = brote_parts_new(&tally->clock, account, error)))
    return NULL;
  g_autoptr(GHashTable) index = g_hash_table_new(hash_key, g_int64_equal);
  g_autofree BroteBucket **headers = g_new0(BroteBucket *, layout->n_columns);
  g_autofree const char **filled = g_new0(const char *, layout->n_columns);
  g_autoptr(GPtrArray) above = new_cells_above(layout);
  Pass p = {.layout = layout,
            .tally = tally,
            .cases = cases,
            .account = account,
            .filter = filter,
            .index = index,
            .headers = headers,
            .above = above,
            .filled = filled};
  if (layout->wide)
    read_headers(&p);
  const gboolean read = brote_source_read(layout->source, take_row, &p, progress, error);
  if (read && p.error)
    g_propagate_error(error, p.error);
  else
    g_clear_error(&p.error);
  decide_decimals(tally, cases);
  return read && !p.error && brote_filter_check(filter, error) ? g_steal_pointer(&tally) : NULL;
}

static int by_time(gconstpointer a, gconstpointer b) {
  const double x = (*(const BroteBucket *const *)a)->when.time,
               y = (*(const BroteBucket *const *)b)->when.time;
  return (x > y) - (x < y);
}

void brote_tally_sort(const BroteTally *tally) {
  g_ptr_array_sort(tally->buckets, by_time);
}

void brote_tally_free(BroteTally *tally) {
  brote_terms_clear(&tally->terms);
  g_clear_pointer(&tally->parts, brote_parts_free);
  g_ptr_array_unref(tally->buckets);
  g_free(tally);
}
