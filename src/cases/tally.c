#include "cases/tally.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "cases/encoding.h"
#include "cases/filter.h"
#include "cases/words.h"

#define LONGEST_QUOTE 40

#define MAX_LABELS 24

typedef struct {
  const BroteLayout *layout;
  const BroteQuery *query;
  BroteTally *tally;
  BroteCases *cases;
  BroteFilter *filter;
  GHashTable *index;    /* key → bucket */
  int year, month;      /* columns that complete the time column, or −1 */
  BroteDecimal decimal; /* of a numeric time */
  BroteDateOrder yearless_order;
  int last_month, years_on;
  guint labels[MAX_LABELS], n_labels;
  BroteBucket **headers; /* of a wide file, per column */
  guint64 position;
  GError *error;
} Pass;

void brote_cases_skip(BroteCases *cases, guint64 line, const char *format, const char *detail) {
  if (cases->n_skipped++ >= BROTE_MAX_SKIPS_LISTED)
    return;
  const gboolean cut = g_utf8_strlen(detail, -1) > LONGEST_QUOTE && !g_str_equal(format, "%s");
  g_autofree char *start = cut ? g_utf8_substring(detail, 0, LONGEST_QUOTE) : g_strdup(detail);
  g_autofree char *quote = g_strconcat(g_strdelimit(start, "\r\n\033", ' '), cut ? "…" : "", NULL);
  g_autofree char *reason = g_strdup_printf(format, quote);
  g_ptr_array_add(cases->skipped,
                  g_strdup_printf(_("Line %s: %s"), brote_number_plain((double)line).text, reason));
}

static const char *raw_cell(const BroteRow *row, int column) {
  return (guint)column < row->n_cells ? row->cells[column] : "";
}

static char *dup_cell(const Pass *p, const BroteRow *row, int column) {
  return brote_encoding_dup_cell(raw_cell(row, column), p->layout->source->legacy);
}

static double number_of(const char *text, BroteDecimal decimal) {
  double value[2];
  BroteEvidence unused = {0};
  return brote_cell_parse(text, value, &unused) == BROTE_CELL_NUMBER ? value[decimal] : NAN;
}

/* 0 for anything but a small whole number or a month's name. 2.020 is a year. */
static int whole_of(const char *text) {
  const double value =
      MAX(number_of(text, BROTE_DECIMAL_POINT), number_of(text, BROTE_DECIMAL_COMMA));
  if (value >= 0 && value < 10000 && value == floor(value))
    return (int)value;
  g_autofree char *key = brote_text_fold(text);
  const char *digits = key + strspn(key, "abcdefghijklmnopqrstuvwxyz .-"); /* "SE 12" */
  return *digits && strlen(digits) <= 2 && !digits[strspn(digits, "0123456789")]
             ? (int)g_ascii_strtoll(digits, NULL, 10)
             : brote_month_parse(key);
}

static int whole_at(const Pass *p, const BroteRow *row, int column) {
  g_autofree char *text = dup_cell(p, row, column);
  return whole_of(text);
}

static void vote(BroteTally *tally, BroteStamp stamp) {
  if (!stamp.unordered)
    return;
  tally->votes[BROTE_ORDER_DMY] += stamp.first > 12;
  tally->votes[BROTE_ORDER_MDY] += stamp.second > 12;
  tally->ambiguous |= stamp.first != stamp.second;
}

/* A date without a year lies within six months of the one before it. */
static void number_year(Pass *p, BroteStamp *stamp) {
  const int month =
      stamp->unordered && p->yearless_order == BROTE_ORDER_MDY ? stamp->first : stamp->second;
  if (p->last_month && ABS(month - p->last_month) > 6)
    p->years_on += month < p->last_month ? 1 : -1;
  p->last_month = month;
  p->tally->yearless = TRUE;
  stamp->year = (gint16)(BROTE_YEARLESS_BASE + CLAMP(p->years_on, -900, 900));
}

static gboolean parse_date(Pass *p, const BroteColumn *column, const char *text, gboolean kept,
                           BroteBucket *when) {
  const gboolean weekly = column->word == BROTE_WORD_WEEK;
  if ((when->open = brote_stamp_parse(text, weekly, &when->stamp))) {
    vote(p->tally, when->stamp);
    if (kept && when->stamp.year == 0 && !when->stamp.short_year)
      number_year(p, &when->stamp);
    return TRUE;
  }
  /* Cells that lost their format turn into serials in the middle of a column of dates. */
  const double number =
      number_of(text, strchr(text, ',') ? BROTE_DECIMAL_COMMA : BROTE_DECIMAL_POINT);
  when->time = number < 1e5 ? (column->serial || (number > 30000 && number < 60000)
                                   ? brote_day_from_serial(number)
                                   : 0)
                            : brote_day_from_digits(number);
  return when->time != 0;
}

static gboolean parse_time(Pass *p, const BroteRow *row, gboolean kept, BroteBucket *when) {
  const int c = p->tally->time_column;
  if (c < 0) {
    when->time = (double)p->position;
    return TRUE;
  }
  const BroteColumn *column = &p->layout->columns[c];
  const char *raw = raw_cell(row, c);
  /* A column that starts empty, such as the date of death, can only have been chosen for dates. */
  const gboolean dates = column->kind == BROTE_COLUMN_DATE || column->kind == BROTE_COLUMN_EMPTY;
  if (dates && g_ascii_isdigit(*raw) && g_str_is_ascii(raw))
    return parse_date(p, column, raw, kept, when);
  g_autofree char *text = dup_cell(p, row, c);
  if (dates)
    return parse_date(p, column, text, kept, when);
  if (!p->tally->dated)
    return isfinite(when->time = number_of(text, p->decimal));

  const int year = p->year >= 0 ? whole_at(p, row, p->year) : p->query->year, own = whole_of(text);
  when->time = column->word == BROTE_WORD_WEEK ? brote_day_from_week(year, own, FALSE)
               : column->word == BROTE_WORD_MONTH
                   ? brote_day_from_ymd(year, own, 1)
                   : brote_day_from_ymd(year, whole_at(p, row, p->month), own);
  return when->time != 0;
}

static BroteBucket *find_bucket(Pass *p, BroteBucket *when, guint64 line) {
  const BroteStamp s = when->stamp;
  /* The keys of open dates are those of NaNs, which no time is. */
  if (when->open)
    when->key = -1 - ((gint64)s.year << 24 | s.first << 16 | s.second << 8 | s.unordered << 1 |
                      s.short_year);
  else
    memcpy(&when->key, &when->time, sizeof when->key);
  BroteBucket *bucket = g_hash_table_lookup(p->index, &when->key);
  if (bucket)
    return bucket;
  if (p->tally->buckets->len == BROTE_MAX_POINTS) {
    if (!p->error)
      (void)brote_fail(&p->error, _("The series has more than the limit of %d points"),
                       BROTE_MAX_POINTS);
    return NULL;
  }
  bucket = g_malloc0(sizeof *bucket + p->tally->n_terms * sizeof(BroteSum));
  *bucket = *when;
  bucket->line = line;
  g_ptr_array_add(p->tally->buckets, bucket);
  g_hash_table_insert(p->index, &bucket->key, bucket);
  return bucket;
}

static guint hash_key(gconstpointer key) {
  return (guint)((*(const guint64 *)key * 0x9e3779b97f4a7c15U) >> 32);
}

static int rank_of(const BroteLayout *layout, int column) {
  if (column < 0)
    return 0;
  return layout->columns[column].word == BROTE_WORD_SOURCE ? 1 : column == layout->region ? 3 : 2;
}

/* Whether this row is another region's, rather than a repeat of the first row of its time. */
static gboolean differs(Pass *p, const BroteRow *row, guint **first) {
  const gboolean is_first = !*first;
  int best = -1;
  if (is_first)
    *first = g_new(guint, p->n_labels + 1);
  for (guint i = 0; i < p->n_labels; i++) {
    const guint hash = g_str_hash(raw_cell(row, (int)p->labels[i]));
    if (is_first)
      (*first)[i] = hash;
    else if (hash != (*first)[i] &&
             rank_of(p->layout, (int)p->labels[i]) > rank_of(p->layout, best))
      best = (int)p->labels[i];
  }
  /* One pair of rows that differ only in their source is enough to forbid summing. */
  if (best >= 0 && (rank_of(p->layout, best) == 1 ||
                    (rank_of(p->layout, p->tally->differing) != 1 &&
                     rank_of(p->layout, best) > rank_of(p->layout, p->tally->differing))))
    p->tally->differing = best;
  return best >= 0;
}

static void add_cell(Pass *p, const BroteRow *row, int column, BroteTerm *term, BroteSum *sum) {
  g_autofree char *text = dup_cell(p, row, column);
  double value[2];
  const BroteCellKind kind = brote_cell_parse(text, value, &term->evidence);
  if (kind == BROTE_CELL_TEXT)
    brote_cases_skip(p->cases, row->line, _("“%s” is not a number"), text);
  if (kind != BROTE_CELL_NUMBER)
    return;
  sum->sum[0] += value[0];
  sum->sum[1] += value[1];
  sum->count++;
}

static gboolean has_label(const Pass *p, const BroteRow *row, const char *wanted) {
  for (guint i = 0; i < p->n_labels; i++) {
    g_autofree char *text = dup_cell(p, row, (int)p->labels[i]);
    g_autofree char *key = brote_text_fold(text);
    if (wanted ? g_str_equal(key, wanted) : brote_word_is_total(key))
      return TRUE;
  }
  return FALSE;
}

static void take_wide(Pass *p, const BroteRow *row) {
  gboolean numbers = FALSE;
  for (guint c = 1; c < MIN(row->n_cells, p->layout->n_columns); c++)
    numbers |= p->headers[c] && *row->cells[c];
  if (!numbers || !brote_filter_keeps(p->filter, row))
    return;
  for (guint k = 0; k < p->tally->n_terms; k++) {
    BroteTerm *term = &p->tally->terms[k];
    if (term->name && !has_label(p, row, term->key))
      continue;
    if (term->found) {
      p->tally->repeats++;
      p->tally->differing = p->layout->region >= 0 ? p->layout->region : (int)p->labels[0];
    }
    term->found = TRUE;
    for (guint c = 0; c < p->layout->n_columns; c++)
      if (p->headers[c])
        add_cell(p, row, (int)c, term, &p->headers[c]->sums[k]);
  }
}

static void take_long(Pass *p, const BroteRow *row) {
  BroteTally *tally = p->tally;
  BroteBucket when = {0};
  const gboolean kept = brote_filter_keeps(p->filter, row);
  const gboolean timed =
      (kept || tally->dated) && parse_time(p, row, kept, &when); /* all rows vote */
  if (!kept)
    return;
  const gboolean comment = row->n_cells && g_str_has_prefix(row->cells[0], "# ");
  if (!timed || (tally->time_column < 0 && (comment || has_label(p, row, NULL)))) {
    g_autofree char *text = dup_cell(p, row, MAX(tally->time_column, 0));
    if (*text)
      brote_cases_skip(p->cases, row->line, _("“%s” is not a date or a time"), text);
    else
      brote_cases_skip(p->cases, row->line, "%s", _("it has no date"));
    return;
  }
  BroteBucket *bucket = find_bucket(p, &when, row->line);
  if (!bucket)
    return;
  p->position++;
  if (tally->counts) {
    bucket->rows++;
    return;
  }
  const gboolean other_region = differs(p, row, &bucket->labels);
  if (bucket->rows++ > 0) {
    tally->repeats++;
    if (!other_region && p->query->where) {
      tally->differing = tally->differing < 0
                             ? tally->time_column
                             : tally->differing; /* parts that no label tells apart */
    } else if (!other_region) {
      brote_cases_skip(p->cases, bucket->line, "%s", _("a later row has the same date"));
      memset(bucket->sums, 0, tally->n_terms * sizeof(BroteSum));
      bucket->line = row->line;
      bucket->rows--;
    }
  }
  for (guint k = 0; k < tally->n_terms; k++)
    add_cell(p, row, tally->terms[k].column, &tally->terms[k], &bucket->sums[k]);
}

static gboolean take_row(const BroteRow *row, gpointer data) {
  Pass *p = data;
  if (row->line <= p->layout->header_line)
    return TRUE;
  guint width = row->n_cells;
  while (width > 0 && !row->cells[width - 1][strspn(row->cells[width - 1], " \t\x1a")])
    width--;
  if (width > p->layout->n_columns)
    brote_cases_skip(p->cases, row->line, "%s", _("it has more cells than the header"));
  else if (width > 0)
    (p->layout->wide ? take_wide : take_long)(p, row);
  return !p->error;
}

static gboolean add_terms(Pass *p, GStrv names, guint recipe, double sign, GError **error) {
  for (; names && *names; names++) {
    if (p->tally->n_terms == BROTE_MAX_TERMS)
      return brote_fail(error, _("At most %d columns can be combined"), BROTE_MAX_TERMS);
    const int column = p->layout->wide ? 0 : brote_layout_find(p->layout, *names, error);
    if (column < 0)
      return FALSE;
    p->tally->terms[p->tally->n_terms++] = (BroteTerm){.name = *names,
                                                       .key = brote_text_fold(*names),
                                                       .column = column,
                                                       .recipe = recipe,
                                                       .sign = sign};
  }
  return TRUE;
}

static gboolean add_only_series(Pass *p, guint recipe, GError **error) {
  const BroteLayout *layout = p->layout;
  g_autoptr(GString) names = g_string_new(NULL);
  guint count = 0;
  int only = -1;
  for (guint c = 0; c < layout->n_columns; c++) {
    if (!layout->columns[c].series || (int)c == p->tally->time_column)
      continue;
    brote_text_join(names, ", ", layout->columns[c].name);
    only = (int)c;
    count++;
  }
  if (count > 1 && layout->is_list)
    return brote_fail(error,
                      _("“%s” looks like a list with one row per case. Count its rows (--count)"),
                      layout->source->name);
  if (count > 1)
    return brote_fail(error, _("“%s” has several series. Choose one (--series): %s"),
                      layout->source->name, names->str);
  if (p->tally->n_terms == BROTE_MAX_TERMS)
    return brote_fail(error, _("At most %d columns can be combined"), BROTE_MAX_TERMS);
  if (count == 0 && !layout->wide) {
    if (p->tally->time_column < 0 ||
        layout->columns[p->tally->time_column].distinct == layout->sample->len)
      return brote_fail(
          error, _("“%s” has no column of counts. If each row is one case, count them (--count)"),
          layout->source->name);
    p->tally->counts = TRUE;
    brote_notices_add(p->cases->notices, "counted",
                      _("The file has no column of counts, so its rows are counted per day."));
  } else {
    p->tally->terms[p->tally->n_terms++] =
        (BroteTerm){.name = only >= 0 ? layout->columns[only].name : NULL,
                    .column = only,
                    .recipe = recipe,
                    .sign = 1};
  }
  return TRUE;
}

static gboolean plan_terms(Pass *p, GError **error) {
  p->tally->counts = p->query->count;
  if (p->query->count && p->layout->wide)
    return brote_fail(error, _("Rows cannot be counted in a file with dates as columns"));
  for (guint i = 0; i < MAX(p->query->n_recipes, 1) && !p->tally->counts; i++) {
    const BroteRecipe *recipe = &p->query->recipes[i];
    if (!(recipe->plus ? add_terms(p, recipe->plus, i, 1, error) : add_only_series(p, i, error)) ||
        !add_terms(p, recipe->minus, i, -1, error))
      return FALSE;
  }
  if (p->tally->counts && p->tally->time_column < 0)
    return brote_fail(error, _("Counting rows needs a column of dates (--time)"));
  for (guint c = 0; c < p->layout->n_columns && p->n_labels < MAX_LABELS; c++) {
    const BroteColumn *column = &p->layout->columns[c];
    const gboolean index = column->word == BROTE_WORD_CODE && column->kind == BROTE_COLUMN_NUMBER &&
                           column->distinct == p->layout->sample->len;
    if ((int)c != p->tally->time_column && !index &&
        (column->kind == BROTE_COLUMN_TEXT || column->word >= BROTE_WORD_CODE ||
         (column->kind == BROTE_COLUMN_EMPTY)))
      p->labels[p->n_labels++] = c;
  }
  return TRUE;
}

/* What the first rows say about the time column, or the header about itself. */
static void study_times(Pass *p) {
  const BroteLayout *layout = p->layout;
  BroteEvidence evidence = {0};
  gboolean month_first = FALSE, guessed = FALSE;
  for (guint i = 0; i < (layout->wide ? layout->n_columns : layout->sample->len); i++) {
    const char *text = layout->wide ? layout->columns[i].name
                                    : ((GStrv)layout->sample->pdata[i])[p->tally->time_column];
    BroteStamp stamp;
    double value[2];
    month_first |= brote_stamp_parse(text, FALSE, &stamp) && stamp.unordered && stamp.second > 12;
    brote_cell_parse(text, value, &evidence);
  }
  p->yearless_order = p->query->order ? p->query->order
                      : month_first   ? BROTE_ORDER_MDY
                                      : BROTE_ORDER_DMY;
  p->decimal = brote_cell_decide(&evidence, &layout->evidence, layout->source->separator, &guessed);
}

static gboolean plan_time(Pass *p, GError **error) {
  const BroteLayout *layout = p->layout;
  BroteTally *tally = p->tally;
  tally->dated = layout->wide && !layout->numeric_header;
  tally->time_column = layout->wide     ? -1
                       : p->query->time ? brote_layout_find(layout, p->query->time, error)
                                        : layout->time;
  if (!layout->wide && tally->time_column < 0)
    return !p->query->time;
  study_times(p);
  if (layout->wide)
    return TRUE;
  const BroteColumn *column = &layout->columns[tally->time_column];
  p->year = brote_layout_find_word(layout, BROTE_WORD_YEAR);
  p->month = brote_layout_find_word(layout, BROTE_WORD_MONTH);
  const gboolean part = column->word == BROTE_WORD_WEEK || column->word == BROTE_WORD_MONTH ||
                        (column->word == BROTE_WORD_DAY && p->month >= 0);
  tally->dated = column->kind == BROTE_COLUMN_DATE || column->kind == BROTE_COLUMN_EMPTY ||
                 (part && (p->year >= 0 || p->query->year));
  return tally->dated || column->kind == BROTE_COLUMN_NUMBER ||
         brote_fail(error, _("The column “%s” holds neither dates nor numbers"), column->name);
}

static void read_headers(Pass *p) {
  for (guint c = 0; c < p->layout->n_columns; c++) {
    const BroteColumn *column = &p->layout->columns[c];
    BroteBucket when = {0};
    if (column->kind != BROTE_COLUMN_DATE)
      continue;
    if (!(p->tally->dated ? parse_date(p, column, column->name, TRUE, &when)
                          : isfinite(when.time = number_of(column->name, p->decimal))))
      continue;
    BroteBucket *bucket = find_bucket(p, &when, p->layout->header_line);
    if (bucket && bucket->rows++ > 0)
      brote_cases_skip(p->cases, bucket->line, _("the column “%s” is repeated"), column->name);
    else
      p->headers[c] = bucket;
  }
}

static void bucket_free(gpointer data) {
  g_free(((BroteBucket *)data)->labels);
  g_free(data);
}

BroteTally *brote_tally_read(const BroteLayout *layout, const BroteQuery *query, BroteCases *cases,
                             BroteProgress *progress, GError **error) {
  g_autoptr(BroteTally) tally = g_new0(BroteTally, 1);
  tally->buckets = g_ptr_array_new_with_free_func(bucket_free);
  tally->differing = -1;
  g_autoptr(BroteFilter) filter =
      brote_filter_new(layout, (const char *const *)query->where, error);
  g_autoptr(GHashTable) index = g_hash_table_new(hash_key, g_int64_equal);
  g_autofree BroteBucket **headers = g_new0(BroteBucket *, layout->n_columns);
  Pass p = {.layout = layout,
            .query = query,
            .tally = tally,
            .cases = cases,
            .filter = filter,
            .index = index,
            .headers = headers};
  if (!filter || !plan_time(&p, error) || !plan_terms(&p, error))
    return NULL;
  if (layout->wide)
    read_headers(&p);
  const gboolean read = brote_source_read(layout->source, take_row, &p, progress, error);
  if (read && p.error)
    g_propagate_error(error, p.error);
  else
    g_clear_error(&p.error);
  return read && !p.error && brote_filter_check(filter, error) ? g_steal_pointer(&tally) : NULL;
}

void brote_tally_free(BroteTally *tally) {
  for (guint k = 0; k < tally->n_terms; k++)
    g_free(tally->terms[k].key);
  g_ptr_array_unref(tally->buckets);
  g_free(tally);
}
