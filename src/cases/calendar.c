#include "cases/calendar.h"

#include <math.h>

/* Dates every open bucket, giving 0 to those that do not exist. Returns how many do not. */
static guint resolve(const BroteTally *tally, BroteDateOrder order, int year_shift) {
  guint invalid = 0;
  for (guint i = 0; i < tally->buckets->len; i++) {
    BroteBucket *bucket = tally->buckets->pdata[i];
    if (!bucket->when.open)
      continue;
    BroteStamp stamp = bucket->when.stamp;
    stamp.year = (gint16)(stamp.year + year_shift);
    bucket->when.time = brote_stamp_resolve(stamp, order);
    invalid += bucket->when.time == 0;
  }
  return invalid;
}

/* Reports come at even intervals, so the likelier reading is the one whose longest gap is least. */
static double longest_gap(const BroteTally *tally, BroteDateOrder order) {
  if (resolve(tally, order, 0) > 0)
    return INFINITY;
  brote_tally_sort(tally);
  double gap = 0;
  for (guint i = 1; i < tally->buckets->len; i++)
    gap = MAX(gap, brote_tally_get(tally, i)->when.time - brote_tally_get(tally, i - 1)->when.time);
  return gap;
}

static BroteDateOrder choose_order(const BroteTally *tally, const BroteQuery *query,
                                   BroteCases *cases) {
  const guint64 *votes = tally->clock.votes;
  if (query->order || !tally->clock.ambiguous)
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
  if (!tally->clock.yearless)
    return 0;
  int first = G_MAXINT, last = 0;
  for (guint i = 0; i < tally->buckets->len; i++) {
    const BroteBucket *bucket = tally->buckets->pdata[i];
    first = bucket->when.open ? MIN(first, bucket->when.stamp.year) : first;
    last = bucket->when.open ? MAX(last, bucket->when.stamp.year) : last;
  }
  if (query->year)
    return query->year - first;
  /* The latest past year that has all these dates: 29 February needs a leap year. */
  const int latest = brote_day_get_this_year() - 1 - last;
  int best = latest;
  for (int shift = latest - 1; shift > latest - 4; shift--)
    if (resolve(tally, order, shift) < resolve(tally, order, best))
      best = shift;
  if (tally->clock.layout->title_year)
    best = tally->clock.layout->title_year - first;
  brote_notices_add(cases->notices, "year",
                    _("The dates have no year. They were taken to start in %d (--year)."),
                    first + best);
  return best;
}

static gboolean has_cases(const BroteTally *tally, const BroteBucket *bucket) {
  for (guint k = 0; k < tally->terms.len; k++)
    if (bucket->sums[k].nonzero)
      return TRUE;
  return tally->terms.counts;
}

/* Whether a calendar has every week 53 with cases. One without may only fill the table. */
static gboolean has_all_weeks(const BroteTally *tally, BroteWeeks weeks) {
  for (guint i = 0; i < tally->buckets->len; i++) {
    const BroteBucket *bucket = brote_tally_get(tally, i);
    const BroteStamp stamp = bucket->when.stamp;
    if (bucket->when.open && stamp.weeks && has_cases(tally, bucket) &&
        !brote_day_from_week(stamp.year, stamp.first, weeks))
      return FALSE;
  }
  return TRUE;
}

/* Monthly totals among daily counts. A spreadsheet may have turned some months into first days. */
static gboolean settle_periods(const BroteTally *tally, BroteCases *cases, BroteAccount *account,
                               GError **error) {
  guint periods = 0, days = 0, quarters = 0;
  for (guint i = 0; i < tally->buckets->len; i++) {
    const BroteWhen *when = &brote_tally_get(tally, i)->when;
    periods += when->open && when->stamp.period;
    quarters +=
        when->open && when->stamp.period && !when->stamp.weeks && when->stamp.second % 3 == 1;
    days += !when->open || (!when->stamp.period && (when->stamp.weeks || when->stamp.first > 1));
  }
  if (periods > 0 && days == 0)
    cases->time_word = quarters == periods && periods > 2 ? BROTE_WORD_QUARTER : BROTE_WORD_MONTH;
  const int time = tally->clock.time;
  if (periods == 0 || days == 0 || tally->clock.beyond_december || tally->parts->add_repeats ||
      tally->clock.query->from || tally->clock.query->to)
    return TRUE;
  return brote_account_ask(account, BROTE_ASK_TIME, time, NULL, error,
                           _("Some times in “%s” are whole months and others are not, so they do "
                             "not make one series. Keep one kind (--from, --to)"),
                           time >= 0 ? tally->clock.layout->columns[time].name
                                     : tally->clock.layout->source->name);
}

static void settle_weeks(const BroteTally *tally, BroteCases *cases) {
  BroteWeeks written = BROTE_WEEKS_NONE;
  for (guint i = 0; i < tally->buckets->len && !written; i++)
    written = brote_tally_get(tally, i)->when.open ? brote_tally_get(tally, i)->when.stamp.weeks
                                                   : BROTE_WEEKS_NONE;
  const gboolean months = written == BROTE_WEEKS_OR_MONTHS && !tally->clock.beyond_december &&
                          !tally->clock.query->week_column;

  if (!written || months)
    return;
  const BroteWeeks usual = written == BROTE_WEEKS_EPIDEMIOLOGICAL ? written : BROTE_WEEKS_ISO,
                   other = usual == BROTE_WEEKS_ISO ? BROTE_WEEKS_EPIDEMIOLOGICAL : BROTE_WEEKS_ISO,
                   weeks = has_all_weeks(tally, usual)   ? usual
                           : has_all_weeks(tally, other) ? other
                                                         : BROTE_WEEKS_FROM_JANUARY;
  gboolean whole = TRUE;
  for (guint i = 0; i < tally->buckets->len; i++) {
    BroteStamp *stamp = &brote_tally_get(tally, i)->when.stamp;
    stamp->weeks = stamp->weeks ? (guint8)weeks : BROTE_WEEKS_NONE;
    whole &= stamp->weeks && stamp->second == 1;
  }
  if (whole)
    cases->time_word = BROTE_WORD_WEEK;
  if (weeks != usual)
    brote_notices_add(
        cases->notices, "weeks", "%s",
        weeks == BROTE_WEEKS_ISO
            ? _("To have a week 53 in that year, weeks were taken to start on Monday.")
        : weeks == BROTE_WEEKS_EPIDEMIOLOGICAL
            ? _("To have a week 53 in that year, weeks were taken to start on Sunday.")
            : _("To have a week 53 in that year, weeks were counted from 1 January."));
}

gboolean brote_calendar_settle(const BroteTally *tally, BroteCases *cases, BroteAccount *account,
                               GError **error) {
  const BroteQuery *query = tally->clock.query;
  if (!settle_periods(tally, cases, account, error))
    return FALSE;
  settle_weeks(tally, cases);
  const BroteDateOrder order = cases->order = choose_order(tally, query, cases);
  const guint invalid = resolve(tally, order, choose_year_shift(tally, query, order, cases));
  for (guint i = 0; i < tally->buckets->len && invalid; i++) {
    const BroteBucket *bucket = tally->buckets->pdata[i];
    if (bucket->when.time != 0 || !has_cases(tally, bucket))
      continue;
    g_autofree char *text =
        g_strdup_printf("%d/%d", bucket->when.stamp.first, bucket->when.stamp.second);
    if (invalid * 4 > tally->buckets->len + 4)
      return brote_fail(
          error,
          _("Line %s: the date %s does not exist in this order of day and month, nor do %u others"),
          brote_number_plain((double)bucket->line).text, text, invalid - 1);
    brote_cases_skip(cases, bucket->line, _("the date %s does not exist"), text);
    cases->n_skipped += MAX(bucket->rows, 1) - 1;
  }
  return TRUE;
}
