#include "cases/across.h"

#include <math.h>
#include <string.h>

#include "cases/dates.h"
#include "cases/labels.h"

typedef struct {
  const GPtrArray *grid;
  guint index;
  const BroteGridRow *row;
  gboolean *times; /* per cell of the row */
  guint first;     /* of those */
} Trial;

static double number_at(const BroteGridRow *row, guint c) {
  return brote_cell_number(brote_grid_cell(row, c), BROTE_DECIMAL_POINT);
}

static guint mark_dates(const Trial *t) {
  guint count = 0, seasons = 0;
  for (guint c = 0; c < t->row->n_cells; c++) {
    BroteStamp stamp;
    t->times[c] = t->row->kinds[c] == BROTE_COLUMN_DATE &&
                  (brote_stamp_parse(t->row->cells[c], TRUE, &stamp) ||
                   brote_stamp_parse(t->row->cells[c], FALSE, &stamp));
    count += t->times[c] != FALSE;
    seasons += t->times[c] && brote_label_parse_season(t->row->cells[c]);
  }
  return seasons == count ? 0 : count;
}

/* The labels of the unit that most cells have. "S1" and "S2" alone are not weeks. */
static guint mark_labels(const Trial *t, gboolean pointed, BroteWord *unit) {
  guint counts[BROTE_WORD_TIME + 1] = {0}, terse = 0;
  g_autofree int *units = g_new(int, t->row->n_cells);
  *unit = BROTE_WORD_TIME;
  for (guint c = 0; c < t->row->n_cells; c++) {
    BroteLabel label;
    units[c] = -1;
    if (t->row->kinds[c] == BROTE_COLUMN_NUMBER || !brote_label_parse(t->row->cells[c], &label) ||
        (!label.unit && !pointed))
      continue;
    const BroteWord own = label.unit ? label.unit : BROTE_WORD_TIME;
    units[c] = (int)own;
    terse += label.terse != FALSE;
    if (++counts[own] > counts[*unit])
      *unit = own;
  }
  for (guint c = 0; c < t->row->n_cells; c++)
    t->times[c] = units[c] == (int)*unit;
  return terse && counts[*unit] < 4 && !pointed ? 0 : counts[*unit];
}

/* Whether a row higher up has given these columns names of their own. */
static gboolean is_named_above(const Trial *t, guint c) {
  for (guint i = 0; i < t->index; i++) {
    const BroteGridRow *row = t->grid->pdata[i];
    if (brote_grid_kind(row, c) && brote_grid_kind(row, c + 1) &&
        !g_str_equal(row->cells[c], row->cells[c + 1]) && !brote_is_year(number_at(row, c)))
      return TRUE;
  }
  return FALSE;
}

/* What the corner, or a title over the numbers, calls them. */
static BroteWord find_named_unit(const Trial *t, guint first) {
  const BroteGridRow *above = t->index ? t->grid->pdata[t->index - 1] : NULL;
  const BroteGridRow *below = t->grid->pdata[t->index + 1];
  g_autofree char *over = brote_word_dup_key(above ? brote_grid_cell(above, first) : "");
  g_autofree char *corner = brote_word_dup_key(first ? t->row->cells[first - 1] : "");
  if (brote_word_find_unit(over))
    return brote_word_find_unit(over);
  /* Over numbers, the corner names its own column. */
  if (first && brote_grid_kind(below, first - 1) >= BROTE_COLUMN_NUMBER)
    return BROTE_WORD_OTHER;
  const BroteWord word = brote_word_classify(corner);
  return brote_word_is_time(word) ? word : brote_word_find_unit(corner);
}

typedef struct {
  guint count, years, digits, periods, serials, even, by_one, rises, wraps;
  double start, largest;
} Run;

static Run measure_run(const BroteGridRow *row, guint first) {
  Run run = {.start = number_at(row, first)};
  const double pace = number_at(row, first + 1) - run.start;
  double before = NAN;
  for (guint c = first; c < row->n_cells; c++) {
    const double value = number_at(row, c), step = value - before;
    if (isnan(value))
      continue;
    run.count++;
    run.years += brote_is_year(value) && (isnan(step) || (step != 0 && fabs(step) <= 10));
    run.digits += brote_day_from_digits(value) != 0;
    run.periods += brote_is_year_and_period(value) && (isnan(step) || brote_is_period_step(step));
    run.serials += brote_is_serial(value) && (isnan(step) || step == 1 || step == 7);
    run.even += pace > 0 && fabs(step - pace) < 1e-9;
    run.by_one += step == 1;
    run.rises += step > 0;
    run.wraps += value == 1 && (before == 12 || before == 52 || before == 53);
    run.largest = MAX(run.largest, value);
    before = value;
  }
  return run;
}

/* Bare numbers are times if they run like them. */
static guint mark_numbers(const Trial *t, gboolean pointed, BroteWord *unit) {
  guint first = t->row->n_cells;
  for (guint c = t->row->n_cells; c-- > 0;)
    if ((t->times[c] = t->row->kinds[c] == BROTE_COLUMN_NUMBER))
      first = c;
  const Run run = measure_run(t->row, first);
  if (run.count < 2 || (!pointed && is_named_above(t, first)))
    return 0;
  const BroteWord named = find_named_unit(t, first);
  const gboolean counting = run.by_one + run.wraps == run.count - 1;
  const gboolean dates =
      run.digits == run.count || (MAX(run.serials, run.periods) == run.count && run.count > 2);
  *unit = dates                                      ? BROTE_WORD_DATE
          : run.years == run.count                   ? BROTE_WORD_YEAR
          : named && named != BROTE_WORD_DATE        ? named
          : counting && run.largest == 12            ? BROTE_WORD_MONTH
          : counting && fabs(run.largest - 52.5) < 1 ? BROTE_WORD_WEEK
                                                     : BROTE_WORD_TIME;
  if (pointed || dates)
    return run.count;
  /* A header has a name too: before the times, or after years. */
  if (first ? t->row->kinds[first - 1] == BROTE_COLUMN_DATE
            : *unit != BROTE_WORD_YEAR || t->row->kinds[t->row->n_cells - 1] != BROTE_COLUMN_TEXT ||
                  run.by_one == 0)
    return 0;
  if (*unit == BROTE_WORD_YEAR)
    return run.count;
  if (named)
    return run.count > 2 && (counting || run.even == run.count - 1 || run.rises == run.count - 1)
               ? run.count
               : 0;
  return counting && run.count >= (run.start <= 1 ? 5 : 8) ? run.count : 0;
}

/* Rows with dates of their own run down, whatever their columns are called. */
static gboolean has_times_down(const Trial *t, guint first_row, BroteWord unit) {
  for (guint c = 0; c < t->first && first_row + 1 < t->grid->len; c++) {
    const char *one = brote_grid_cell(t->grid->pdata[first_row], c),
               *next = brote_grid_cell(t->grid->pdata[first_row + 1], c);
    BroteStamp stamp;
    if (brote_stamp_parse(one, FALSE, &stamp) && (stamp.year || unit != BROTE_WORD_YEAR) &&
        !brote_label_parse_season(one) && !g_str_equal(one, next) &&
        brote_stamp_parse(next, FALSE, &stamp))
      return TRUE;
    g_autofree char *key = brote_word_dup_key(t->row->cells[c]);
    if (brote_word_classify(key) == BROTE_WORD_TIME && unit != BROTE_WORD_YEAR &&
        isfinite(brote_cell_number(one, BROTE_DECIMAL_POINT)))
      return TRUE;
  }
  return FALSE;
}

static guint count_below(const Trial *t, guint index, BroteColumnKind kind) {
  guint count = 0;
  for (guint c = 0; c < t->row->n_cells && index < t->grid->len; c++)
    count += t->times[c] && brote_grid_kind(t->grid->pdata[index], c) == kind;
  return count;
}

static gboolean has_years_above(const Trial *t) {
  const BroteGridRow *above = t->index ? t->grid->pdata[t->index - 1] : NULL;
  return above && brote_is_year(brote_label_number(brote_grid_cell(above, t->first)));
}

/* Whether the next row divides the times of this one, as months do years. */
static gboolean is_divided_below(const Trial *t) {
  g_auto(BroteHeader) finer = {0};
  return t->index + 2 < t->grid->len &&
         (!t->times[MIN(t->first + 1, t->row->n_cells - 1)] ||
          g_str_equal(t->row->cells[t->first], brote_grid_cell(t->row, t->first + 1))) &&
         brote_across_try(t->grid, t->index + 1, FALSE, &finer);
}

gboolean brote_across_try(const GPtrArray *grid, guint index, gboolean pointed,
                          BroteHeader *header) {
  if (index + 1 >= grid->len)
    return FALSE;
  const BroteGridRow *row = grid->pdata[index], *next = grid->pdata[index + 1];
  g_autofree gboolean *times = g_new0(gboolean, row->n_cells);
  Trial t = {grid, index, row, times, 0};
  BroteWord unit = BROTE_WORD_DATE;
  guint count = mark_dates(&t);
  if (count < 2)
    count = mark_labels(&t, FALSE, &unit);
  if (count < 2)
    count = mark_numbers(&t, pointed, &unit);
  if (count < 2 && pointed)
    count = mark_labels(&t, TRUE, &unit);
  if (count < 2)
    return FALSE;
  while (!times[t.first])
    t.first++;
  const gboolean second = brote_grid_is_all_text(next) && index + 2 < grid->len &&
                          count_below(&t, index + 1, BROTE_COLUMN_TEXT) == count;
  const guint first = index + 1 + (second != FALSE);
  guint numbers = 0;
  for (guint i = first; i < grid->len && numbers == 0; i++)
    numbers += count_below(&t, i, BROTE_COLUMN_NUMBER);
  if (!pointed && (numbers == 0 || count_below(&t, first, BROTE_COLUMN_DATE) ||
                   count_below(&t, first, BROTE_COLUMN_TEXT) * 2 > count ||
                   (count < 3 && row->n_cells < next->n_cells && !second) ||
                   (unit != BROTE_WORD_DATE && has_times_down(&t, first, unit)) ||
                   (unit == BROTE_WORD_YEAR && is_divided_below(&t))))
    return FALSE;
  *header =
      (BroteHeader){.names = (int)index,
                    .above = unit != BROTE_WORD_YEAR && has_years_above(&t) ? (int)index - 1 : -1,
                    .below = second ? (int)index + 1 : -1,
                    .first = first,
                    .across = TRUE,
                    .unit = unit,
                    .times = g_array_new(FALSE, TRUE, sizeof(gboolean))};
  g_array_append_vals(header->times, times, row->n_cells);
  return TRUE;
}
