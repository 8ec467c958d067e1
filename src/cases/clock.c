#include "cases/clock.h"

#include <math.h>
#include <string.h>

#include "cases/encoding.h"
#include "cases/labels.h"

static void vote(BroteClock *clock, BroteStamp stamp) {
  clock->beyond_december |= stamp.weeks == BROTE_WEEKS_OR_MONTHS && stamp.first > 12;
  if (!stamp.unordered)
    return;
  clock->votes[BROTE_ORDER_DMY] += stamp.first > 12;
  clock->votes[BROTE_ORDER_MDY] += stamp.second > 12;
  clock->ambiguous |= stamp.first != stamp.second;
}

/* A date without a year lies within six months of the one before it, unless another region starts
 * again from the first date. */
static void number_year(BroteClock *clock, guint labels, BroteStamp *stamp) {
  const int month =
      stamp->unordered && clock->yearless_order == BROTE_ORDER_MDY ? stamp->first : stamp->second;
  if (!clock->yearless)
    clock->first_yearless = *stamp;
  else if (labels != clock->last_labels && stamp->first == clock->first_yearless.first &&
           stamp->second == clock->first_yearless.second && month != clock->last_month)
    clock->years_on = 0;
  else if (ABS(month - clock->last_month) > 6)
    clock->years_on += month < clock->last_month ? 1 : -1;
  clock->last_month = month;
  clock->last_labels = labels;
  clock->yearless = TRUE;
  stamp->year = (gint16)(BROTE_YEARLESS_BASE + CLAMP(clock->years_on, -900, 900));
}

static gboolean has_no_year(BroteStamp stamp) {
  return stamp.year == 0 && !stamp.short_year;
}

/* Dates that are bare numbers: 202005, 20200301, or 43891 where a cell has lost its format. */
static gboolean read_numeric_date(const BroteColumn *column, const char *text, BroteWhen *when) {
  const double number =
      brote_cell_number(text, strchr(text, ',') ? BROTE_DECIMAL_COMMA : BROTE_DECIMAL_POINT);
  if (number >= 1e5 && number < 1e6)
    return when->open = brote_is_year(floor(number / 100)) &&
                        brote_stamp_from_week((int)number / 100, (int)number % 100,
                                              BROTE_WEEKS_OR_MONTHS, &when->stamp);
  when->time = number >= 1e6 ? brote_day_from_digits(number)
               : column->serial || (number > 30000 && number < 60000)
                   ? brote_day_from_serial(number)
                   : 0;
  return when->time != 0;
}

/* As a number, 1.30 has lost its zero: it is the 30th if it comes next to the 29th or the 31st. */
static gboolean read_dotted(BroteClock *clock, const char *text, BroteStamp *stamp) {
  g_autofree char *slashed = g_strdelimit(g_strdup(text), ".", '/');
  if (!brote_stamp_parse(slashed, FALSE, stamp))
    return FALSE;
  const BroteStamp last = clock->last_dotted;
  const int tens = 10 * stamp->second;
  if (strlen(text) - strcspn(text, ".") == 2 && stamp->first == last.first && tens <= 30 &&
      ABS(tens - last.second) < ABS(stamp->second - last.second))
    stamp->second = (guint8)tens;
  clock->last_dotted = *stamp;
  return TRUE;
}

static gboolean read_date(BroteClock *clock, const BroteColumn *column, const char *text,
                          BroteWhen *when) {
  BroteStamp *stamp = &when->stamp;
  when->open = column->dotted ? read_dotted(clock, text, stamp)
                              : brote_stamp_parse(text, column->word == BROTE_WORD_WEEK, stamp);
  if (!when->open && !read_numeric_date(column, text, when))
    return FALSE;
  if (when->open && clock->short_years && has_no_year(*stamp))
    *stamp = (BroteStamp){.year = (gint16)(stamp->unordered ? stamp->second : stamp->first),
                          .first = 1,
                          .second = stamp->unordered ? stamp->first : stamp->second,
                          .short_year = TRUE,
                          .period = TRUE};
  if (when->open)
    vote(clock, *stamp);
  return TRUE;
}

static char *dup_cell(const BroteClock *clock, const BroteRow *row, int column) {
  return brote_encoding_dup_cell(brote_row_get_cell(row, column), clock->layout->source->legacy);
}

static int read_whole(const BroteClock *clock, const BroteRow *row, int column) {
  g_autofree char *text = dup_cell(clock, row, column);
  return brote_label_number(text);
}

/* 0 where the table gives no year, and −1 where it gives a bad one. */
static int read_year(const BroteClock *clock, const BroteRow *row, int column, gboolean *season) {
  const BroteColumn *header = column >= 0 ? &clock->layout->columns[column] : NULL;
  if (!clock->by_year && clock->year < 0)
    return header ? header->year : 0;
  g_autofree char *text =
      header && clock->by_year ? g_strdup(header->name) : dup_cell(clock, row, clock->year);
  const int year = brote_label_number(text);
  *season = brote_label_parse_season(text) != 0;
  return year >= 1000 && year <= 2999 ? year
         : year >= 0 && year < 100    ? brote_year_widen(year)
                                      : -1;
}

static gboolean compose(BroteClock *clock, int year, int month, int number, guint labels,
                        BroteWhen *when) {
  const gboolean days = clock->unit == BROTE_WORD_DAY;
  if (days && clock->month < 0 && !clock->by_month) { /* of the year */
    when->time = brote_day_from_ymd(year, 1, 1) + (guint32)number - 1;
    return number >= 1 && when->time <= brote_day_from_ymd(year, 12, 31);
  }
  when->open = TRUE;
  if (clock->unit == BROTE_WORD_WEEK)
    return brote_stamp_from_week(year, number, BROTE_WEEKS_EPIDEMIOLOGICAL, &when->stamp);
  month = days ? month : clock->unit == BROTE_WORD_QUARTER ? 3 * number - 2 : number;
  if (month < 1 || month > 12 || number < 1 || number > 31)
    return FALSE;
  when->stamp = (BroteStamp){
      .year = (gint16)year, .first = (guint8)(days ? number : 1), .second = (guint8)month};
  if (year == 0)
    number_year(clock, labels, &when->stamp);
  return TRUE;
}

/* With a bare number in the unit of the clock. */
static gboolean read_number(BroteClock *clock, const BroteRow *row, int column, double number,
                            guint labels, BroteWhen *when) {
  const gboolean next_year = number < clock->season_start;
  if (!clock->dated)
    return isfinite(when->time = number + (next_year ? clock->season_turn : 0));
  gboolean season = FALSE;
  int year = read_year(clock, row, column, &season);
  if (year < 0 || !(number >= 0 && number < 1000) || number != floor(number))
    return FALSE;
  if (year == 0 && clock->unit == BROTE_WORD_WEEK) {
    year = clock->query->year;
    season = TRUE;
  }
  if (year == 0 && clock->by_month) { /* each row goes through all the months of one year */
    year = BROTE_YEARLESS_BASE;
    clock->yearless = TRUE;
  }
  const int month = clock->by_month     ? brote_label_number(clock->layout->columns[column].name)
                    : clock->month >= 0 ? read_whole(clock, row, clock->month)
                                        : 0;
  return compose(clock, year + (season && next_year), month, (int)number, labels, when);
}

/* A cell as UTF-8; most dates need no copy. */
static const char *get_time_text(const BroteClock *clock, const BroteRow *row, char **owner) {
  const char *raw = brote_row_get_cell(row, clock->time);
  return g_ascii_isdigit(*raw) && g_str_is_ascii(raw)
             ? raw
             : (*owner = dup_cell(clock, row, clock->time));
}

gboolean brote_clock_read(BroteClock *clock, const BroteRow *row, int column, guint labels,
                          BroteWhen *when) {
  const BroteColumn *finest = &clock->layout->columns[clock->time >= 0 ? clock->time : column];
  g_autofree char *copy = NULL;
  const char *text = clock->time >= 0 ? get_time_text(clock, row, &copy) : finest->name;
  *when = (BroteWhen){0};
  if (clock->unit != BROTE_WORD_DATE) {
    double number = brote_cell_number(text, clock->decimal);
    if (isnan(number) && (finest->labelled || finest->kind != BROTE_COLUMN_NUMBER) &&
        brote_label_number(text) >= 0)
      number = brote_label_number(text);
    return read_number(clock, row, column, number, labels, when);
  }
  if (!read_date(clock, finest, text, when))
    return FALSE;
  if (!when->open || !has_no_year(when->stamp))
    return TRUE;
  gboolean season = FALSE;
  const int year = read_year(clock, row, column, &season);
  when->stamp.year = (gint16)year;
  if (year == 0)
    number_year(clock, labels, &when->stamp);
  return year >= 0;
}

void brote_clock_glance(BroteClock *clock, const BroteRow *row) {
  if (clock->unit != BROTE_WORD_DATE || clock->time < 0)
    return;
  g_autofree char *copy = NULL;
  BroteWhen when = {0};
  (void)read_date(clock, &clock->layout->columns[clock->time], get_time_text(clock, row, &copy),
                  &when);
}

gboolean brote_clock_uses(const BroteClock *clock, guint column) {
  return (int)column == clock->time || (int)column == clock->year || (int)column == clock->month;
}
