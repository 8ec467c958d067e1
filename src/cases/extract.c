#include "cases/extract.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "cases/calendar.h"
#include "cases/verdict.h"

#define MANY_NUMBERS 100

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

static double find_next_time(const BroteCases *cases, double time) {
  if (!cases->dated ||
      (cases->time_word != BROTE_WORD_MONTH && cases->time_word != BROTE_WORD_QUARTER))
    return time + (cases->dated && cases->time_word == BROTE_WORD_WEEK ? 7 : 1);
  GDate date;
  g_date_clear(&date, 1);
  g_date_set_julian(&date, (guint32)time);
  g_date_add_months(&date, cases->time_word == BROTE_WORD_MONTH ? 1 : 3);
  return g_date_get_julian(&date);
}

/* Days (or weeks, or months) in which no case was reported count 0. */
static gboolean fill_counts(BroteCases *cases, GError **error) {
  g_autoptr(GArray) sparse = cases->series[0];
  GArray *series = cases->series[0] = g_array_new(FALSE, FALSE, sizeof(BrotePoint));
  for (guint i = 0; i < sparse->len; i++) {
    const BrotePoint *point = &g_array_index(sparse, BrotePoint, i);
    double time = i > 0 ? find_next_time(cases, point[-1].time) : point->time;
    while (time < point->time && series->len <= BROTE_MAX_POINTS) {
      g_array_append_vals(series, &(BrotePoint){time, 0}, 1);
      time = find_next_time(cases, time);
    }
    add_count(series, point->time, point->value);
  }
  return series->len <= BROTE_MAX_POINTS ||
         brote_fail(error, _("The series has more than the limit of %d points"), BROTE_MAX_POINTS);
}

/* NAN if a term has no number. The columns of different years or months never meet, and so follow
 * on. */
static double combine(const BroteTally *tally, const BroteBucket *bucket, guint recipe) {
  double value = 0;
  gboolean any = FALSE;
  for (guint k = 0; k < tally->terms.len; k++) {
    const BroteTerm *term = &tally->terms.items[k];
    if (term->recipe != recipe ||
        (!bucket->sums[k].count && term->in_header && tally->clock.time >= 0))
      continue;
    value += bucket->sums[k].count ? term->sign * bucket->sums[k].sum[tally->decimals[k]] : NAN;
    any = TRUE;
  }
  return any ? value : NAN;
}

static void add_values(const BroteTally *tally, const BroteBucket *bucket, BroteCases *cases) {
  for (guint r = 0; r < cases->n_series; r++) {
    GArray *series = cases->series[r];
    const BrotePoint point = {bucket->when.time, combine(tally, bucket, r)};
    if (!isfinite(point.value))
      continue;
    if (series->len && g_array_index(series, BrotePoint, series->len - 1).time == point.time)
      brote_cases_skip(cases, bucket->line, "%s", _("another row has the same date"));
    else
      g_array_append_val(series, point);
  }
}

static gboolean gather(const BroteQuery *query, const BroteTally *tally, BroteCases *cases,
                       GError **error) {
  double from = -INFINITY, to = INFINITY;
  if (!parse_bound(query->from, cases, &from, error) || !parse_bound(query->to, cases, &to, error))
    return FALSE;
  brote_tally_sort(tally);
  for (guint i = 0; i < tally->buckets->len; i++) {
    const BroteBucket *bucket = tally->buckets->pdata[i];
    if ((tally->clock.dated && bucket->when.time == 0) || bucket->when.time < from ||
        bucket->when.time > to)
      continue;
    if (tally->terms.counts)
      add_count(cases->series[0], bucket->when.time, (double)bucket->rows);
    else
      add_values(tally, bucket, cases);
  }
  return !tally->terms.counts || fill_counts(cases, error);
}

static void say_what_was_assumed(const BroteLayout *layout, const BroteQuery *query,
                                 const BroteTally *tally, BroteCases *cases) {
  guint dates = 0;
  for (guint c = 0; c < layout->n_columns && !layout->wide; c++)
    dates += layout->columns[c].kind == BROTE_COLUMN_DATE;
  const BroteColumn *time = tally->clock.time >= 0 ? &layout->columns[tally->clock.time] : NULL;
  if (time && !query->time && dates > 1 && tally->clock.unit == BROTE_WORD_DATE)
    brote_notices_add(cases->notices, "time-column",
                      _("The file has several columns of dates. “%s” was used (--time)."),
                      time->name);
  if (time && time->serial && tally->clock.dated && time->word != BROTE_WORD_DATE)
    brote_notices_add(cases->notices, "time-column",
                      _("The numbers in “%s” were read as a spreadsheet’s dates."), time->name);
  if (!time && !layout->wide && layout->n_columns > 1)
    brote_notices_add(
        cases->notices, "time-column",
        _("No column holds dates or times that Brote can read, so rows count from 0."));
  if (layout->other_tables)
    brote_notices_add(cases->notices, "sheet",
                      _("The file has several tables. “%s” was read (--sheet)."),
                      layout->source->sheets[layout->source->sheet]);
  if (cases->counted && !query->count)
    brote_notices_add(cases->notices, "counted",
                      _("The file has no column of counts, so its rows are counted per day."));
  if (tally->clock.season_start && !cases->dated)
    brote_notices_add(cases->notices, "year",
                      _("The times start again after %d, and were counted on from there (--year)."),
                      tally->clock.season_turn);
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
  if (tally->terms.counts)
    return g_strdup(_("Cases"));
  if (query->recipes[r].plus)
    return brote_recipe_dup_name(&query->recipes[r]);
  if (tally->terms.items[0].name)
    return g_strdup(tally->terms.items[0].name);
  return g_strdup(query->where && *query->where ? strchr(*query->where, '=') + 1 : _("Cases"));
}

/* One empty column empties a whole sum, so that column is the one to name. */
static const char *find_empty_term(const BroteTally *tally, guint recipe, const char *otherwise) {
  for (guint k = 0; k < tally->terms.len; k++) {
    gboolean empty = tally->terms.items[k].recipe == recipe && tally->terms.items[k].name;
    for (guint i = 0; empty && i < tally->buckets->len; i++)
      empty = brote_tally_get(tally, i)->sums[k].count == 0;
    if (empty)
      return tally->terms.items[k].name;
  }
  return otherwise;
}

/* One point out of a table of hundreds of numbers is a misreading, unless dates were chosen. */
static gboolean check_size(const BroteTally *tally, const BroteCases *cases, BroteAccount *account,
                           GError **error) {
  const BroteLayout *layout = tally->clock.layout;
  guint numbers = 0;
  for (guint i = 0; i < layout->grid->len; i++) {
    const BroteGridRow *row = layout->grid->pdata[i];
    for (guint c = 0; c < row->n_cells; c++)
      numbers += row->kinds[c] == BROTE_COLUMN_NUMBER;
  }
  for (guint r = 0; r < cases->n_series; r++) {
    if (cases->series[r]->len == 0)
      return brote_fail(error, _("“%s” is empty in the chosen rows and dates. %s"),
                        find_empty_term(tally, r, cases->names[r]),
                        cases->skipped->len ? (char *)cases->skipped->pdata[0] : "");
    if (cases->series[r]->len == 1 && numbers >= MANY_NUMBERS && !tally->clock.query->from &&
        !tally->clock.query->to)
      return brote_account_ask(
          account, BROTE_ASK_TIME, tally->clock.time, NULL, error,
          _("This reading finds a single point among the many numbers of “%s”. Point at the time "
            "(--time), or say which way it runs (--direction)"),
          layout->source->name);
  }
  return TRUE;
}

BroteCases *brote_cases_read(const BroteLayout *layout, const BroteQuery *query,
                             BroteAccount *account, BroteProgress *progress, GError **error) {
  g_autoptr(BroteCases) cases = brote_cases_new();
  g_autoptr(BroteTally) tally = brote_tally_read(layout, query, cases, account, progress, error);
  if (!tally || !brote_verdict_reach(tally, cases, account, error))
    return NULL;
  cases->dated = tally->clock.dated;
  cases->counted = tally->terms.counts;
  cases->time_word = tally->clock.unit;
  if (cases->dated && !brote_calendar_settle(tally, cases, account, error))
    return NULL;
  cases->n_series = cases->counted ? 1 : MAX(query->n_recipes, 1);
  for (guint r = 0; r < cases->n_series; r++) {
    cases->series[r] = g_array_new(FALSE, FALSE, sizeof(BrotePoint));
    cases->names[r] = dup_series_name(query, tally, r);
  }
  if (!gather(query, tally, cases, error) || !check_size(tally, cases, account, error))
    return NULL;
  say_what_was_assumed(layout, query, tally, cases);
  return g_steal_pointer(&cases);
}

BroteCases *brote_cases_extract(const BroteLayout *layout, const BroteQuery *query,
                                BroteProgress *progress, GError **error) {
  g_autoptr(BroteAccount) account = brote_account_new(layout);
  return brote_cases_read(layout, query, account, progress, error);
}
