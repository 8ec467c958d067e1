/* Decides which columns a clock reads, and how, from the query and the first rows. */
#include <string.h>

#include "cases/clock.h"
#include "cases/labels.h"

/* The finest parts of the first times, in the order of the file. */
static GPtrArray *list_times(const BroteClock *clock) {
  const BroteLayout *layout = clock->layout;
  GPtrArray *texts = g_ptr_array_new();
  for (guint row = 0; row < layout->sample->len && clock->time >= 0; row++)
    g_ptr_array_add(texts, (gpointer)brote_layout_get_cell(layout, row, (guint)clock->time));
  for (guint c = 0; c < layout->n_columns && clock->time < 0; c++)
    if (brote_layout_is_time_across(layout, c))
      g_ptr_array_add(texts, layout->columns[c].name);
  return texts;
}

/* In "Nov-21" the number is a year if it stays while the months go on, and rises in January. */
static gboolean has_short_years(const GPtrArray *texts) {
  guint days = 0, months = 0, new_years = 0, month_first = 0, yearless = 0, with_year = 0;
  int last_month = 0, last_number = 0;
  for (guint i = 0; i < texts->len; i++) {
    BroteStamp s;
    if (!brote_stamp_parse(texts->pdata[i], FALSE, &s))
      continue;
    with_year += s.short_year && s.first == 1 && !s.unordered; /* Jan-00, Dec-99 */
    if (s.year || s.short_year)
      continue;
    const int month = s.unordered ? s.first : s.second, number = s.unordered ? s.second : s.first;
    if (month > 12)
      return FALSE;
    days += month == last_month && number != last_number;
    months += last_month && month != last_month && number == last_number;
    new_years += ABS(month - last_month) >= 9 && last_month &&
                 number - last_number == (month < last_month ? 1 : -1);
    month_first += s.month_first || (s.unordered && number > 12);
    yearless++;
    last_month = month;
    last_number = number;
  }
  if (with_year)
    return days == 0;
  return months + new_years > days && (month_first == yearless || (new_years > 0 && months > 0));
}

static void study_dates(BroteClock *clock, const GPtrArray *texts) {
  gboolean month_first = FALSE;
  for (guint i = 0; i < texts->len; i++) {
    BroteStamp stamp;
    g_autofree char *text = g_strdelimit(g_strdup(texts->pdata[i]), ".", '/');
    month_first |= brote_stamp_parse(text, FALSE, &stamp) && stamp.unordered && stamp.second > 12;
  }
  clock->yearless_order = clock->query->order ? clock->query->order
                          : month_first       ? BROTE_ORDER_MDY
                                              : BROTE_ORDER_DMY;
  /* Whoever gives a year or an order says that these are days. */
  clock->short_years = !clock->query->year && !clock->query->order && clock->year < 0 &&
                       !clock->by_year && has_short_years(texts);
}

typedef struct {
  double most;
  guint rises, falls;
  gboolean month_names;
} Numbers;

static Numbers study_numbers(BroteClock *clock, const GPtrArray *texts) {
  Numbers numbers = {0};
  BroteEvidence evidence = {0};
  const int year_end = clock->unit == BROTE_WORD_WEEK    ? 52
                       : clock->unit == BROTE_WORD_MONTH ? 12
                                                         : 0;
  int start = -1, before = -1;
  gboolean guessed = FALSE;
  for (guint i = 0; i < texts->len; i++) {
    double value[2];
    const int number = brote_label_number(texts->pdata[i]);
    brote_cell_parse(texts->pdata[i], value, &evidence);
    if (number < 0)
      continue;
    numbers.month_names |= !strpbrk(texts->pdata[i], "0123456789");
    numbers.most = MAX(numbers.most, number);
    start = start < 0 ? number : start;
    /* A season passes the year's end on its way up, and never gets back to where it began. */
    if (year_end && numbers.falls == 0 && before * 10 >= year_end * 9 && number * 6 <= year_end &&
        number < start) {
      clock->season_start = start;
      clock->season_turn = MAX(before, year_end);
    }
    numbers.rises += before >= 0 && number > before;
    numbers.falls += number < before;
    before = number;
  }
  clock->decimal = brote_cell_decide(&evidence, &clock->layout->evidence,
                                     clock->layout->source->separator, &guessed);
  return numbers;
}

static gboolean find_column(const BroteLayout *layout, const char *name, int *column,
                            GError **error) {
  return !name || (*column = brote_layout_find(layout, name, error)) >= 0;
}

static BroteWord unit_of(const BroteColumn *column) {
  /* A column that starts empty, such as the date of death, can only have been chosen for dates. */
  if (column->kind == BROTE_COLUMN_DATE || column->kind == BROTE_COLUMN_EMPTY ||
      (column->kind == BROTE_COLUMN_TEXT && column->word == BROTE_WORD_DATE))
    return BROTE_WORD_DATE;
  return brote_word_is_time(column->word) && column->word != BROTE_WORD_DATE ? column->word
                                                                             : BROTE_WORD_TIME;
}

/* The finest column pointed at is the time; a guessed one stays if it is finer still. */
static gboolean choose_columns(BroteClock *clock, GError **error) {
  const BroteLayout *layout = clock->layout;
  const BroteQuery *query = clock->query;
  int week = -1;
  if (!find_column(layout, query->time, &clock->time, error) ||
      !find_column(layout, query->year_column, &clock->year, error) ||
      !find_column(layout, query->month_column, &clock->month, error) ||
      !find_column(layout, query->week_column, &week, error))
    return FALSE;
  const gboolean days =
      clock->time >= 0 && (query->time || layout->columns[clock->time].word == BROTE_WORD_DAY);
  if (week >= 0 || (query->month_column && !days))
    clock->time = week >= 0 ? week : clock->month;
  if (clock->time < 0 && !layout->wide)
    clock->time = clock->year;
  clock->unit = week >= 0                     ? BROTE_WORD_WEEK
                : clock->time < 0             ? layout->unit
                : clock->time == clock->month ? BROTE_WORD_MONTH
                : clock->time == clock->year  ? BROTE_WORD_YEAR
                                              : unit_of(&layout->columns[clock->time]);
  if (week >= 0 && layout->columns[week].kind == BROTE_COLUMN_DATE && !layout->wide)
    clock->unit = BROTE_WORD_DATE;
  if (clock->unit == BROTE_WORD_TIME && clock->month >= 0 &&
      (query->month_column || (layout->wide && clock->time < 0)))
    clock->unit = BROTE_WORD_DAY;
  const gboolean divisible = layout->unit == BROTE_WORD_YEAR ||
                             (layout->unit == BROTE_WORD_MONTH &&
                              (clock->unit == BROTE_WORD_DAY || clock->unit == BROTE_WORD_TIME));
  /* Pointing at one of the times across gives the unit of them all. */
  if (layout->wide && clock->time >= 0 &&
      (!divisible || brote_layout_is_time_across(layout, (guint)clock->time))) {
    clock->unit = week >= 0 || query->month_column ? clock->unit : layout->unit;
    clock->time = -1;
  }
  if (clock->unit != BROTE_WORD_DAY)
    clock->month = -1;
  if (clock->year == clock->time ||
      (clock->year >= 0 && brote_layout_is_time_across(layout, (guint)clock->year)))
    clock->year = -1;
  clock->by_year = layout->wide && clock->time >= 0 && layout->unit == BROTE_WORD_YEAR;
  clock->by_month = layout->wide && clock->time >= 0 && !clock->by_year;
  if (clock->by_month)
    clock->unit = BROTE_WORD_DAY;
  return TRUE;
}

static gboolean has_years(const BroteClock *clock) {
  gboolean above = FALSE;
  for (guint c = 0; c < clock->layout->n_columns; c++)
    above |= clock->layout->columns[c].year > 0;
  return above || clock->by_year || clock->year >= 0;
}

static gboolean is_dated(const BroteClock *clock, const Numbers *numbers) {
  const gboolean years = has_years(clock) || clock->query->year;
  switch (clock->unit) {
  case BROTE_WORD_DAY:
    return clock->month >= 0 ? numbers->most <= 31
                             : clock->by_year || clock->by_month || clock->query->year_column;
  case BROTE_WORD_WEEK:
    return years && (numbers->most <= 53 || numbers->falls > 0);
  case BROTE_WORD_MONTH:
    return numbers->month_names || (years && (numbers->most <= 12 || numbers->falls > 0));
  case BROTE_WORD_QUARTER:
    return years;
  default:
    return FALSE;
  }
}

gboolean brote_clock_ask_for_unit(const BroteClock *clock, int column, BroteAccount *account,
                                  GError **error) {
  for (guint c = 0; column < 0; c++)
    column = brote_layout_is_time_across(clock->layout, c) ? (int)c : -1;
  return brote_account_ask(account, BROTE_ASK_TIME, column, NULL, error,
                           _("The column “%s” divides the year. Say whether into weeks "
                             "(--week-column) or months (--month-column)"),
                           clock->layout->columns[column].name);
}

/* Rows with names and no time are probably places, not days. */
static gboolean check_row_order(const BroteClock *clock, BroteAccount *account, GError **error) {
  const BroteLayout *layout = clock->layout;
  for (guint c = 0; c < layout->n_columns && clock->query->direction != BROTE_DIRECTION_DOWN; c++) {
    const BroteColumn *column = &layout->columns[c];
    if (column->kind == BROTE_COLUMN_TEXT && column->distinct > 1 && layout->n_columns > 1 &&
        (c == 0 || (int)c == layout->region) && !clock->query->count)
      return brote_account_ask(
          account, BROTE_ASK_TIME, (int)c, NULL, error,
          _("No time was found in “%s”, and the column “%s” holds none that Brote can read. Point "
            "at the time (--time), or say which way it runs (--direction)"),
          layout->source->name, column->name);
  }
  return TRUE;
}

static gboolean plan(BroteClock *clock, BroteAccount *account, GError **error) {
  const BroteLayout *layout = clock->layout;
  g_autoptr(GPtrArray) texts = list_times(clock);
  if (clock->unit == BROTE_WORD_DATE) {
    BroteStamp stamp;
    gboolean yearless = FALSE;
    for (guint i = 0; i < texts->len && !yearless; i++)
      yearless =
          brote_stamp_parse(texts->pdata[i], FALSE, &stamp) && !stamp.year && !stamp.short_year;
    clock->year = yearless ? clock->year : -1;
    study_dates(clock, texts);
    return clock->dated = TRUE;
  }
  const Numbers numbers = study_numbers(clock, texts);
  if (clock->time >= 0 && layout->columns[clock->time].kind == BROTE_COLUMN_TEXT &&
      numbers.most == 0)
    return brote_account_ask(account, BROTE_ASK_TIME, clock->time, NULL, error,
                             _("The column “%s” holds neither dates nor numbers"),
                             layout->columns[clock->time].name);
  if ((clock->dated = is_dated(clock, &numbers)))
    return TRUE;
  const gboolean several_years =
      clock->year < 0 ? has_years(clock) : layout->columns[clock->year].distinct > 1;
  if (clock->by_year || (several_years && numbers.most <= 53 && !clock->query->where &&
                         (layout->wide || (numbers.rises && numbers.falls))))
    return brote_clock_ask_for_unit(clock, clock->time, account, error);
  clock->year = clock->month = -1;
  return TRUE;
}

gboolean brote_clock_plan(BroteClock *clock, const BroteLayout *layout, const BroteQuery *query,
                          BroteAccount *account, GError **error) {
  *clock = (BroteClock){.layout = layout,
                        .query = query,
                        .time = layout->time,
                        .year = layout->year,
                        .month = layout->month};
  if (!choose_columns(clock, error))
    return FALSE;
  const gboolean planned = clock->time < 0 && !layout->wide ? check_row_order(clock, account, error)
                                                            : plan(clock, account, error);
  for (guint c = 0; c < layout->n_columns; c++)
    if (brote_clock_uses(clock, c))
      account->columns[c] = BROTE_USE_TIME;
  return planned;
}
