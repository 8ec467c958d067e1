#include "cases/columns.h"

#include <math.h>
#include <string.h>

#include "cases/dates.h"
#include "cases/labels.h"

#define CELLS_JUDGED 200

/* Times with a label are numbers, in the unit that most of the labels name. */
static void find_labels(const BroteLayout *layout, guint c, BroteColumn *column) {
  guint units[BROTE_WORD_TIME + 1] = {0}, filled = 0, dates = 0, terse = 0, seasons = 0,
                                periods = 0;
  BroteWord unit = BROTE_WORD_TIME;
  for (guint row = 0; row < layout->sample->len && filled < CELLS_JUDGED; row++) {
    const char *cell = brote_layout_get_cell(layout, row, c);
    BroteLabel label;
    BroteStamp stamp;
    filled += *cell != '\0';
    seasons += brote_label_parse_season(cell) != 0;
    if (brote_stamp_parse(cell, TRUE, &stamp) || brote_stamp_parse(cell, FALSE, &stamp)) {
      dates++;
      periods += brote_stamp_parse(cell, FALSE, &stamp) && stamp.period;
    } else if (*cell && brote_label_parse(cell, &label)) {
      const BroteWord own = label.unit && !label.terse ? label.unit
                            : brote_word_is_time(column->word) && column->word != BROTE_WORD_DATE
                                ? column->word
                                : label.unit;
      terse += label.terse && !brote_word_is_time(column->word) && own != BROTE_WORD_WEEK;
      if (++units[own] > units[unit] && own)
        unit = own;
    }
  }
  column->periods = periods > 0 && periods == dates;
  column->seasons = seasons > 0 && seasons >= dates && seasons * 2 > filled &&
                    (column->distinct > 1 || dates == 0 || !brote_word_is_time(column->word));
  /* "S1" is a week unless the header says that it is a site. */
  const gboolean named_otherwise =
      column->word >= BROTE_WORD_CODE && column->word <= BROTE_WORD_GROUP;
  if (column->seasons ||
      (units[unit] * 3 >= filled * 2 && units[unit] > dates && !terse && !named_otherwise)) {
    column->labelled = TRUE;
    column->kind = BROTE_COLUMN_NUMBER;
    column->word = column->seasons ? BROTE_WORD_YEAR : unit;
  } else if (dates == 0) {
    column->kind = BROTE_COLUMN_TEXT;
  } else if (layout->wide && dates * 2 > filled) {
    column->word = BROTE_WORD_DATE;
  }
}

/* 202005 is a week or a month, if the column moves on as those do. */
static gboolean is_year_and_period(const BroteLayout *layout, guint c, BroteWord word) {
  guint steps = 0, next = 0;
  double before = NAN;
  for (guint row = 0; row < layout->sample->len; row++) {
    const double value =
        brote_cell_number(brote_layout_get_cell(layout, row, c), BROTE_DECIMAL_POINT);
    const double step = fabs(value - before);
    if (isnan(value))
      continue;
    if (!brote_is_year_and_period(value))
      return FALSE;
    steps += step > 0;
    next += brote_is_period_step(step);
    before = value;
  }
  return brote_word_is_time(word) || (steps > 2 && next * 10 >= steps * 8);
}

static gboolean is_dotted(const char *cell) {
  g_autofree char *slashed = g_strdelimit(g_strdup(cell), ".", '/');
  BroteStamp stamp;
  return strchr(cell, '.') && brote_stamp_parse(slashed, FALSE, &stamp) && stamp.unordered;
}

static void find_numeric_dates(const BroteLayout *layout, guint c, BroteColumn *column) {
  guint numbers = 0, serials = 0, digits = 0, dotted = 0, weeks = 0, negative = 0;
  for (guint row = 0; row < layout->sample->len; row++) {
    const double value =
        brote_cell_number(brote_layout_get_cell(layout, row, c), BROTE_DECIMAL_POINT);
    numbers += isfinite(value) != 0;
    serials += brote_is_serial(value) ||
               (column->word == BROTE_WORD_DATE && value > 2100 && value < 60000);
    digits += brote_day_from_digits(value) != 0;
    dotted += isfinite(value) && is_dotted(brote_layout_get_cell(layout, row, c));
    weeks += brote_is_year(floor(value)) &&
             strlen(brote_layout_get_cell(layout, row, c)) == strlen("2020.05");
    negative += value < 0 && value != floor(value);
  }
  /* No count is mostly a negative fraction, as a longitude can be. */
  if (negative * 10 > numbers * 9)
    column->word = BROTE_WORD_CODE;
  column->dotted =
      column->word == BROTE_WORD_DATE && dotted == numbers && layout->n_columns > 1 && c == 0;
  column->digits = digits * 10 >= numbers * 9 && (numbers > 2 || column->word == BROTE_WORD_DATE);
  column->serial = serials == numbers;
  if (column->digits || column->dotted || (column->word == BROTE_WORD_WEEK && weeks == numbers) ||
      (column->serial && brote_word_is_time(column->word)) ||
      (column->word != BROTE_WORD_CODE && is_year_and_period(layout, c, column->word)))
    column->kind = BROTE_COLUMN_DATE;
}

static void describe(BroteLayout *layout, guint c) {
  BroteColumn *column = &layout->columns[c];
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint row = 0; row < layout->sample->len; row++)
    g_hash_table_add(seen, (gpointer)brote_layout_get_cell(layout, row, c));
  column->distinct = g_hash_table_size(seen);
  if (column->kind == BROTE_COLUMN_DATE || column->kind == BROTE_COLUMN_TEXT)
    find_labels(layout, c, column);
  if (column->kind != BROTE_COLUMN_NUMBER || column->labelled || layout->wide)
    return;
  find_numeric_dates(layout, c, column);
  /* Without a date in it, a column called "data" is data. */
  if (column->kind == BROTE_COLUMN_NUMBER && column->word == BROTE_WORD_DATE &&
      (c > 0 || layout->n_columns == 1))
    column->word = BROTE_WORD_OTHER;
  column->series = column->kind == BROTE_COLUMN_NUMBER && !brote_word_is_age(column->key) &&
                   (column->word == BROTE_WORD_OTHER || column->word >= BROTE_WORD_PLACE);
}

void brote_columns_describe(BroteLayout *layout) {
  for (guint c = 0; c < layout->n_columns; c++)
    if (!brote_layout_is_time_across(layout, c))
      describe(layout, c);
}

/* Where times repeat, a few numbers under the name of a place or an age are its codes. */
static void find_codes(BroteLayout *layout) {
  for (guint c = 0; c < layout->n_columns; c++) {
    BroteColumn *column = &layout->columns[c];
    if (column->word >= BROTE_WORD_PLACE && column->distinct * 3 <= layout->sample->len * 2 &&
        !brote_word_is_count(column->key) && !strpbrk(column->key, "0123456789"))
      column->series = FALSE;
  }
}

static gboolean find_list(const BroteLayout *layout, gboolean repeats) {
  gboolean series = FALSE, numbered = FALSE;
  for (guint c = 0; c < layout->n_columns; c++) {
    const BroteColumn *column = &layout->columns[c];
    series |= column->series;
    numbered |= column->word == BROTE_WORD_CODE && column->distinct == layout->sample->len &&
                strstr(column->key, "id");
  }
  /* A list repeats its dates, and some column numbers its rows. */
  return !series || (repeats && numbered);
}

/* Printed tables name a year or a region only on the first of its rows. A region is known by the
 * times, which start again beside each name. */
static gboolean fills_down(const BroteLayout *layout, guint c) {
  const gboolean coarser = (int)c == layout->year || (int)c == layout->month;
  if (layout->time < 0 || (int)c == layout->time || !layout->sample->len ||
      (!coarser && layout->columns[c].kind != BROTE_COLUMN_TEXT))
    return FALSE;
  g_autoptr(GHashTable) times = g_hash_table_new(g_str_hash, g_str_equal);
  guint empty = 0, restarts = 0;
  for (guint row = 0; row < layout->sample->len && !coarser; row++) {
    const gboolean filled = *brote_layout_get_cell(layout, row, c) != '\0';
    const char *time = brote_layout_get_cell(layout, row, (guint)layout->time);
    if (filled) {
      restarts += g_hash_table_contains(times, time) != FALSE;
      g_hash_table_remove_all(times);
    }
    if (!g_hash_table_add(times, (gpointer)time) && layout->year < 0)
      return FALSE;
    empty += !filled;
  }
  return *brote_layout_get_cell(layout, 0, c) &&
         (coarser ||
          (restarts > 0 && empty * 3 >= layout->sample->len * 2 - 1 && (int)c < layout->time));
}

void brote_columns_find_region(BroteLayout *layout) {
  const guint rows = layout->sample->len;
  for (guint c = 0; c < layout->n_columns; c++)
    layout->columns[c].fills_down = fills_down(layout, c);
  int best_score = 0;
  for (guint c = 0; c < layout->n_columns; c++) {
    const BroteColumn *column = &layout->columns[c];
    guint filled = 0;
    for (guint row = 0; row < rows && column->kind == BROTE_COLUMN_TEXT && (int)c != layout->time;
         row++)
      filled += *brote_layout_get_cell(layout, row, c) || column->fills_down;
    const gboolean place = column->word == BROTE_WORD_PLACE;
    /* A long file may spend all its first rows on one region. */
    if (filled * 10 < rows * 8 ||
        (column->distinct < 2 && !(place && rows + 60 >= BROTE_GRID_ROWS)))
      continue;
    if (1 + place > best_score) {
      best_score = 1 + place;
      layout->region = (int)c;
    }
  }
  if (layout->wide || layout->time < 0)
    return;
  const gboolean repeats = layout->columns[layout->time].distinct * 10 < rows * 9;
  if (repeats && layout->year < 0)
    find_codes(layout);
  layout->is_list = find_list(layout, repeats);
}
