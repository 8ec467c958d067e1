#include "cases/extract.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "cases/tally.h"

static int by_time(gconstpointer a, gconstpointer b) {
  const double x = (*(const BroteBucket *const *)a)->time,
               y = (*(const BroteBucket *const *)b)->time;
  return (x > y) - (x < y);
}

/* Dates every open bucket, giving 0 to those that do not exist. Returns how many do not. */
static guint resolve(const BroteTally *tally, BroteDateOrder order, int year_shift) {
  guint invalid = 0;
  for (guint i = 0; i < tally->buckets->len; i++) {
    BroteBucket *bucket = tally->buckets->pdata[i];
    if (!bucket->open)
      continue;
    BroteStamp stamp = bucket->stamp;
    stamp.year = (gint16)(stamp.year + year_shift);
    bucket->time = brote_stamp_resolve(stamp, order);
    invalid += bucket->time == 0;
  }
  return invalid;
}

/* Reports come at even intervals, so the likelier reading is the one whose longest gap is least. */
static double longest_gap(const BroteTally *tally, BroteDateOrder order) {
  if (resolve(tally, order, 0) > 0)
    return INFINITY;
  g_ptr_array_sort(tally->buckets, by_time);
  double gap = 0;
  for (guint i = 1; i < tally->buckets->len; i++)
    gap = MAX(gap, ((BroteBucket *)tally->buckets->pdata[i])->time -
                       ((BroteBucket *)tally->buckets->pdata[i - 1])->time);
  return gap;
}

static BroteDateOrder choose_order(const BroteTally *tally, const BroteQuery *query,
                                   BroteCases *cases) {
  const guint64 *votes = tally->votes;
  if (query->order || !tally->ambiguous)
    return query->order ? query->order : BROTE_ORDER_DMY;
  BroteDateOrder order =
      votes[BROTE_ORDER_MDY] > votes[BROTE_ORDER_DMY] ? BROTE_ORDER_MDY : BROTE_ORDER_DMY;
  const gboolean proved = (votes[BROTE_ORDER_MDY] > 0) != (votes[BROTE_ORDER_DMY] > 0);
  if (votes[BROTE_ORDER_MDY] == votes[BROTE_ORDER_DMY] &&
      longest_gap(tally, BROTE_ORDER_MDY) < longest_gap(tally, BROTE_ORDER_DMY))
    order = BROTE_ORDER_MDY;
  if (tally->buckets->len > 2 &&
      10 * longest_gap(tally, BROTE_ORDER_YMD) < longest_gap(tally, order))
    order = BROTE_ORDER_YMD;
  else if (proved)
    return order;
  brote_notices_add(
      cases->notices, "date-order", "%s",
      order == BROTE_ORDER_YMD   ? _("The dates could be read in more than one way. They were read "
                                       "as year, month, day (--date-order).")
      : order == BROTE_ORDER_MDY ? _("The dates could be read in more than one way. They were read "
                                     "month first: 3/4 is March 4 (--date-order).")
                                 : _("The dates could be read in more than one way. They were read "
                                     "day first: 3/4 is 3 April (--date-order)."));
  return order;
}

static int choose_year_shift(const BroteTally *tally, const BroteQuery *query, BroteDateOrder order,
                             BroteCases *cases) {
  if (!tally->yearless)
    return 0;
  int first = G_MAXINT, last = 0;
  for (guint i = 0; i < tally->buckets->len; i++) {
    const BroteBucket *bucket = tally->buckets->pdata[i];
    first = bucket->open ? MIN(first, bucket->stamp.year) : first;
    last = bucket->open ? MAX(last, bucket->stamp.year) : last;
  }
  if (query->year)
    return query->year - first;
  /* The latest past year that has all these dates: 29 February needs a leap year. */
  const int latest = brote_day_get_this_year() - 1 - last;
  int best = latest;
  for (int shift = latest - 1; shift > latest - 4; shift--)
    if (resolve(tally, order, shift) < resolve(tally, order, best))
      best = shift;
  brote_notices_add(cases->notices, "year",
                    _("The dates have no year. They were taken to start in %d (--year)."),
                    first + best);
  return best;
}

static gboolean settle_dates(const BroteTally *tally, const BroteQuery *query, BroteCases *cases,
                             GError **error) {
  const BroteDateOrder order = cases->order = choose_order(tally, query, cases);
  const guint invalid = resolve(tally, order, choose_year_shift(tally, query, order, cases));
  for (guint i = 0; i < tally->buckets->len && invalid; i++) {
    const BroteBucket *bucket = tally->buckets->pdata[i];
    if (bucket->time != 0)
      continue;
    g_autofree char *text = g_strdup_printf("%d/%d", bucket->stamp.first, bucket->stamp.second);
    if (invalid * 4 > tally->buckets->len + 4)
      return brote_fail(
          error,
          _("Line %s: the date %s does not exist in this order of day and month, nor do %u others"),
          brote_number_plain((double)bucket->line).text, text, invalid - 1);
    brote_cases_skip(cases, bucket->line, _("the date %s does not exist"), text);
    cases->n_skipped += bucket->rows - 1;
  }
  return TRUE;
}

static gboolean check_rows(const BroteLayout *layout, const BroteQuery *query,
                           const BroteTally *tally, BroteCases *cases, GError **error) {
  for (guint k = 0; k < tally->n_terms && layout->wide; k++)
    if (tally->terms[k].name && !tally->terms[k].found)
      return brote_fail(error, _("“%s” has no row “%s”"), layout->source->name,
                        tally->terms[k].name);
  if (tally->differing < 0) {
    if (tally->repeats > 2 && tally->repeats * 4 > tally->buckets->len)
      return brote_fail(error,
                        _("Many rows of “%s” share a date. If each is one case, count them "
                          "(--count); otherwise choose rows (--where)"),
                        layout->source->name);
    return TRUE;
  }
  const BroteColumn *column = &layout->columns[tally->differing];
  if (column->word == BROTE_WORD_SOURCE)
    return brote_fail(error,
                      _("The same date comes from several sources, which must not be added. Choose "
                        "one in the column “%s” (--where)"),
                      column->name);
  if (!query->where &&
      !(layout->wide && tally->terms[0].name && layout->columns[0].word == BROTE_WORD_PLACE))
    return brote_fail(
        error, _("“%s” holds several regions or series. Choose one in the column “%s” (--where)"),
        layout->source->name, column->name);
  brote_notices_add(cases->notices, "summed",
                    _("Rows of the same date, such as the provinces of a country, were added up."));
  return TRUE;
}

/* Where day and month could be either way round, they follow the file, and that is said. */
static guint32 parse_day(const char *text, BroteCases *cases) {
  BroteStamp stamp;
  if (!brote_stamp_parse(text, FALSE, &stamp) || (!stamp.year && !stamp.short_year))
    return 0;
  const guint32 dmy = brote_stamp_resolve(stamp, BROTE_ORDER_DMY),
                mdy = brote_stamp_resolve(stamp, BROTE_ORDER_MDY),
                day = !dmy || (mdy && cases->order == BROTE_ORDER_MDY) ? mdy : dmy;
  if (dmy && mdy && dmy != mdy)
    brote_notices_add(cases->notices, "date-order", _("“%s” was read as %s."), text,
                      brote_day_format(day).text);
  return day;
}

static gboolean parse_bound(const char *text, BroteCases *cases, double *bound, GError **error) {
  const gboolean dated = cases->dated;
  if (!text || !*text)
    return TRUE;
  if (dated ? (*bound = parse_day(text, cases)) != 0 : brote_number_parse_typed(text, FALSE, bound))
    return TRUE;
  return dated ? brote_fail(error, _("“%s” is not a date of the form YYYY-MM-DD"), text)
               : brote_fail(error, _("“%s” is not a number"), text);
}

static void add_count(GArray *series, double time, double rows) {
  BrotePoint *last = series->len ? &g_array_index(series, BrotePoint, series->len - 1) : NULL;
  if (last && last->time == time)
    last->value += rows;
  else
    g_array_append_vals(series, &(BrotePoint){time, rows}, 1);
}

/* Days (or weeks) on which no case was reported count 0. */
static gboolean fill_counts(GArray **series, double interval, GError **error) {
  g_autoptr(GArray) sparse = *series;
  *series = g_array_new(FALSE, FALSE, sizeof(BrotePoint));
  for (guint i = 0; i < sparse->len; i++) {
    const BrotePoint *point = &g_array_index(sparse, BrotePoint, i);
    const double gap = i > 0 ? (point->time - point[-1].time) / interval : 0;
    if (gap + (*series)->len > BROTE_MAX_POINTS)
      return brote_fail(error, _("The series has more than the limit of %d points"),
                        BROTE_MAX_POINTS);
    for (int k = 1; k < gap; k++)
      add_count(*series, point[-1].time + k * interval, 0);
    add_count(*series, point->time, point->value);
  }
  return TRUE;
}

static void add_values(const BroteTally *tally, const BroteBucket *bucket,
                       const BroteDecimal *decimals, BroteCases *cases) {
  for (guint r = 0; r < cases->n_series; r++) {
    GArray *series = cases->series[r];
    BrotePoint point = {bucket->time, 0};
    for (guint k = 0; k < tally->n_terms; k++)
      if (tally->terms[k].recipe == r)
        point.value +=
            bucket->sums[k].count ? tally->terms[k].sign * bucket->sums[k].sum[decimals[k]] : NAN;
    if (!isfinite(point.value))
      continue;
    if (series->len && g_array_index(series, BrotePoint, series->len - 1).time == point.time)
      brote_cases_skip(cases, bucket->line, "%s", _("another row has the same date"));
    else
      g_array_append_val(series, point);
  }
}

static gboolean gather(const BroteLayout *layout, const BroteQuery *query, const BroteTally *tally,
                       BroteCases *cases, GError **error) {
  double from = -INFINITY, to = INFINITY;
  if (!parse_bound(query->from, cases, &from, error) || !parse_bound(query->to, cases, &to, error))
    return FALSE;
  BroteDecimal decimals[BROTE_MAX_TERMS] = {0};
  for (guint k = 0; k < tally->n_terms; k++) {
    const BroteTerm *term = &tally->terms[k];
    gboolean guessed = FALSE;
    decimals[k] =
        brote_cell_decide(&term->evidence, &layout->evidence, layout->source->separator, &guessed);
    if (guessed && !brote_notices_find(cases->notices, "number-format"))
      brote_notices_add(cases->notices, "number-format",
                        term->evidence.doubtful[decimals[k]]
                            ? _("Numbers such as 1%c204 were read as decimals, not as thousands.")
                            : _("Numbers such as 1%c204 were read as thousands, not as decimals."),
                        term->evidence.doubtful[BROTE_DECIMAL_COMMA] ? ',' : '.');
  }
  g_ptr_array_sort(tally->buckets, by_time);
  for (guint i = 0; i < tally->buckets->len; i++) {
    const BroteBucket *bucket = tally->buckets->pdata[i];
    if ((tally->dated && bucket->time == 0) || bucket->time < from || bucket->time > to)
      continue;
    if (tally->counts)
      add_count(cases->series[0], bucket->time, (double)bucket->rows);
    else
      add_values(tally, bucket, decimals, cases);
  }
  return !tally->counts ||
         fill_counts(&cases->series[0], tally->dated && cases->time_word == BROTE_WORD_WEEK ? 7 : 1,
                     error);
}

static void say_what_was_assumed(const BroteLayout *layout, const BroteQuery *query,
                                 const BroteTally *tally, BroteCases *cases) {
  guint dates = 0;
  for (guint c = 0; c < layout->n_columns && !layout->wide; c++)
    dates += layout->columns[c].kind == BROTE_COLUMN_DATE;
  const BroteColumn *time = tally->time_column >= 0 ? &layout->columns[tally->time_column] : NULL;
  if (time && !query->time && dates > 1)
    brote_notices_add(cases->notices, "time-column",
                      _("The file has several columns of dates. “%s” was used (--time)."),
                      time->name);
  if (time && time->serial && tally->dated && time->word != BROTE_WORD_DATE)
    brote_notices_add(cases->notices, "time-column",
                      _("The numbers in “%s” were read as a spreadsheet’s dates."), time->name);
  if (!time && !layout->wide && layout->n_columns > 1)
    brote_notices_add(
        cases->notices, "time-column",
        _("No column holds dates or times that Brote can read, so rows count from 0."));
  if (cases->n_skipped) {
    g_autoptr(GString) first = g_string_new(NULL);
    for (guint i = 0; i < MIN(cases->skipped->len, 3); i++)
      brote_text_join(first, "; ", cases->skipped->pdata[i]);
    brote_notices_add(
        cases->notices, "skipped-rows",
        ngettext("%s row was skipped. %s", "%s rows were skipped. %s", (gulong)cases->n_skipped),
        brote_show((double)cases->n_skipped, 1).text,
        cases->n_skipped > 3 ? g_string_append(first, "; …")->str : first->str);
  }
}

static char *dup_series_name(const BroteQuery *query, const BroteTally *tally, guint r) {
  if (tally->counts)
    return g_strdup(_("Cases"));
  if (query->recipes[r].plus)
    return brote_recipe_dup_name(&query->recipes[r]);
  if (tally->terms[0].name)
    return g_strdup(tally->terms[0].name);
  return g_strdup(query->where && *query->where ? strchr(*query->where, '=') + 1 : _("Cases"));
}

/* One empty column empties a whole sum, so that column is the one to name. */
static const char *find_empty_term(const BroteTally *tally, guint recipe, const char *otherwise) {
  for (guint k = 0; k < tally->n_terms; k++) {
    gboolean empty = tally->terms[k].recipe == recipe && tally->terms[k].name;
    for (guint i = 0; empty && i < tally->buckets->len; i++)
      empty = ((const BroteBucket *)tally->buckets->pdata[i])->sums[k].count == 0;
    if (empty)
      return tally->terms[k].name;
  }
  return otherwise;
}

BroteCases *brote_cases_extract(const BroteLayout *layout, const BroteQuery *query,
                                BroteProgress *progress, GError **error) {
  g_autoptr(BroteCases) cases = g_new0(BroteCases, 1);
  cases->notices = brote_notices_new();
  cases->skipped = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(BroteTally) tally = brote_tally_read(layout, query, cases, progress, error);
  if (!tally || !check_rows(layout, query, tally, cases, error) ||
      (tally->dated && !settle_dates(tally, query, cases, error)))
    return NULL;

  cases->dated = tally->dated;
  cases->counted = tally->counts;
  cases->time_word =
      tally->time_column >= 0 ? layout->columns[tally->time_column].word : BROTE_WORD_OTHER;
  cases->n_series = tally->counts ? 1 : MAX(query->n_recipes, 1);
  for (guint r = 0; r < cases->n_series; r++) {
    cases->series[r] = g_array_new(FALSE, FALSE, sizeof(BrotePoint));
    cases->names[r] = dup_series_name(query, tally, r);
  }
  if (!gather(layout, query, tally, cases, error))
    return NULL;
  for (guint r = 0; r < cases->n_series; r++) {
    if (cases->series[r]->len > 0)
      continue;
    (void)brote_fail(error, _("“%s” is empty in the chosen rows and dates. %s"),
                     find_empty_term(tally, r, cases->names[r]),
                     cases->skipped->len ? (char *)cases->skipped->pdata[0] : "");
    return NULL;
  }
  say_what_was_assumed(layout, query, tally, cases);
  return g_steal_pointer(&cases);
}

void brote_cases_free(BroteCases *cases) {
  for (guint r = 0; r < cases->n_series; r++) {
    g_array_unref(cases->series[r]);
    g_free(cases->names[r]);
  }
  g_ptr_array_unref(cases->notices);
  g_ptr_array_unref(cases->skipped);
  g_free(cases);
}
