#include "cases/time-columns.h"

#include <math.h>

#include "cases/labels.h"

/* How the numbers of a column follow each other. */
typedef struct {
  guint count, whole;
  double least, most;
  guint steps;             /* changes from one row to the next */
  guint by_one, restarts;  /* of those: by ±1; back to where the column began or to 1 */
  guint even, onward;      /* as large as the first; in its direction */
  double first_step, turn; /* `turn` is the largest number after which it went back to 1 */
} Course;

static Course follow(const BroteLayout *layout, guint c) {
  Course course = {.least = INFINITY, .most = -INFINITY};
  double before = NAN, start = NAN;
  for (guint row = 0; row < layout->sample->len; row++) {
    const char *cell = brote_layout_get_cell(layout, row, c);
    const double value = layout->columns[c].labelled ? brote_label_number(cell)
                                                     : brote_cell_number(cell, BROTE_DECIMAL_POINT);
    const double step = value - before;
    if (isnan(value) || (value < 0 && layout->columns[c].labelled))
      continue;
    if (course.count++ == 0)
      start = value;
    course.whole += value == floor(value);
    course.least = MIN(course.least, value);
    course.most = MAX(course.most, value);
    if (fabs(step) > 0) {
      if (course.steps++ == 0)
        course.first_step = step;
      course.by_one += fabs(step) == 1;
      course.restarts += fabs(step) > 1 && (value == start || MIN(value, before) == 1);
      course.even += fabs(step - course.first_step) <= 1e-6 * fabs(step);
      course.onward += step * course.first_step > 0;
      if (MIN(value, before) == 1 && fabs(step) > 1)
        course.turn = MAX(course.turn, MAX(value, before));
    }
    before = value;
  }
  return course;
}

static gboolean is_within(const Course *course, double least, double most) {
  return course->count > 0 && course->whole == course->count && course->least >= least &&
         course->most <= most;
}

/* Counting up or down, and starting again now and then. */
static gboolean is_counting(const Course *course) {
  return course->by_one >= 2 && course->by_one > course->restarts &&
         (course->by_one + course->restarts) * 10 >= course->steps * 8 &&
         course->onward + course->restarts + course->steps / 5 >= course->steps;
}

static int find_word(const BroteLayout *layout, BroteWord word) {
  for (guint c = 0; c < layout->n_columns; c++)
    if (layout->columns[c].word == word && layout->columns[c].kind == BROTE_COLUMN_NUMBER)
      return (int)c;
  return -1;
}

/* The only numbers of a table are its counts, however evenly they rise. */
static gboolean is_only_series(const BroteLayout *layout, guint c) {
  for (guint other = 0; other < layout->n_columns; other++)
    if (other != c && layout->columns[other].series)
      return FALSE;
  return layout->columns[c].series;
}

static gboolean is_unnamed_number(const BroteLayout *layout, guint c) {
  const BroteColumn *column = &layout->columns[c];
  return !is_only_series(layout, c) && column->kind == BROTE_COLUMN_NUMBER &&
         !brote_word_is_count(column->key) &&
         (column->word == BROTE_WORD_OTHER || column->word == BROTE_WORD_TIME ||
          column->word == BROTE_WORD_DATE || column->word == BROTE_WORD_SPAN);
}

static void give_word(BroteLayout *layout, guint c, BroteWord word) {
  layout->columns[c].word = word;
  layout->columns[c].series = FALSE;
}

/* A name such as "semana_inicio_sintomas" counts if the values bear it out. */
static void follow_hints(BroteLayout *layout) {
  for (guint c = 0; c < layout->n_columns; c++) {
    g_autofree char *key = brote_word_dup_key(layout->columns[c].name);
    const BroteWord unit = layout->columns[c].kind == BROTE_COLUMN_NUMBER &&
                                   !brote_word_is_time(layout->columns[c].word)
                               ? brote_word_find_unit(key)
                               : BROTE_WORD_OTHER;
    if (!unit || find_word(layout, unit) >= 0 || is_only_series(layout, c))
      continue;
    const Course course = follow(layout, c);
    if (unit == BROTE_WORD_YEAR  ? is_within(&course, 1500, 2100)
        : unit == BROTE_WORD_DAY ? is_counting(&course)
                                 : is_within(&course, 1, unit == BROTE_WORD_WEEK ? 53 : 12))
      give_word(layout, c, unit);
  }
}

static void find_unnamed_year(BroteLayout *layout) {
  for (guint c = 0; c < layout->n_columns && find_word(layout, BROTE_WORD_YEAR) < 0; c++) {
    const Course course = is_unnamed_number(layout, c) ? follow(layout, c) : (Course){0};
    if (is_within(&course, 1800, 2100) && course.count > 1 &&
        (course.by_one + course.restarts) * 10 >= course.steps * 8 &&
        course.by_one >= course.restarts)
      give_word(layout, c, BROTE_WORD_YEAR);
  }
}

/* TIME where the numbers could be weeks as well as months. */
static BroteWord unit_within_year(const BroteLayout *layout, const Course *course) {
  if (course->most > 31)
    return BROTE_WORD_WEEK;
  if (find_word(layout, BROTE_WORD_MONTH) >= 0)
    return course->turn >= 28 || course->most > 12 ? BROTE_WORD_DAY : BROTE_WORD_TIME;
  if (course->most > 12)
    return course->turn >= 28 ? BROTE_WORD_DAY : BROTE_WORD_WEEK;
  return course->most == 12 ? BROTE_WORD_MONTH : BROTE_WORD_TIME;
}

/* Beside a year that repeats, or a column for each year, a column that counts divides the year. */
static void find_unnamed_parts(BroteLayout *layout) {
  for (guint c = 0; c < layout->n_columns; c++) {
    const Course course = is_unnamed_number(layout, c) ? follow(layout, c) : (Course){0};
    const int month = find_word(layout, BROTE_WORD_MONTH);
    if (!is_within(&course, 1, 53) || !is_counting(&course) ||
        (month >= 0 && follow(layout, (guint)month).steps * 2 > course.steps))
      continue;
    const BroteWord unit = unit_within_year(layout, &course);
    if (find_word(layout, unit) < 0 && find_word(layout, BROTE_WORD_WEEK) < 0 &&
        find_word(layout, BROTE_WORD_DAY) < 0)
      give_word(layout, c, unit);
  }
}

static void find_row_numbers(BroteLayout *layout) {
  if (!layout->columns[0].series || brote_word_is_count(layout->columns[0].key) ||
      layout->n_columns < 3)
    return;
  const Course course = follow(layout, 0);
  if (course.count > 10 && course.by_one * 10 >= course.count * 9 && course.onward == course.steps)
    give_word(layout, 0, BROTE_WORD_CODE);
}

static int find_dates(const BroteLayout *layout) {
  int best = -1;
  for (guint c = 0; c < layout->n_columns; c++) {
    const BroteColumn *column = &layout->columns[c];
    /* A date that never changes says when the file was made. */
    if (column->kind == BROTE_COLUMN_DATE &&
        (best < 0 || (layout->columns[best].distinct <= 2 &&
                      column->distinct > layout->columns[best].distinct)))
      best = (int)c;
  }
  return best;
}

static int find_finest(const BroteLayout *layout) {
  static const BroteWord words[] = {BROTE_WORD_TIME,  BROTE_WORD_DAY,     BROTE_WORD_WEEK,
                                    BROTE_WORD_MONTH, BROTE_WORD_QUARTER, BROTE_WORD_YEAR,
                                    BROTE_WORD_DATE};
  for (gsize i = 0; i < G_N_ELEMENTS(words); i++)
    if (find_word(layout, words[i]) >= 0)
      return find_word(layout, words[i]);
  return -1;
}

/* A column that moves one way; in even steps, unless it leads a table without names. */
static int find_axis(BroteLayout *layout) {
  guint series = 0;
  for (guint c = 0; c < layout->n_columns; c++)
    series += layout->columns[c].series != FALSE;
  for (guint c = 0; c < layout->n_columns && series > 1; c++) {
    BroteColumn *column = &layout->columns[c];
    const Course course =
        column->series && !brote_word_is_count(column->key) ? follow(layout, c) : (Course){0};
    const gboolean one_way =
        course.steps > 0 && course.steps + 1 == course.count && course.onward == course.steps;
    const gboolean regular =
        layout->has_header || c > 0 ? course.even * 10 >= course.steps * 7 : course.first_step > 0;
    if (!(one_way && regular) && !(is_counting(&course) && course.by_one > 3))
      continue;
    column->series = FALSE;
    if (column->serial)
      column->kind = BROTE_COLUMN_DATE;
    else if (course.turn >= 52 && course.most <= 53)
      column->word = BROTE_WORD_WEEK;
    return (int)c;
  }
  return -1;
}

static void complete_headers(BroteLayout *layout) {
  if (layout->unit == BROTE_WORD_YEAR) {
    find_unnamed_parts(layout);
    layout->month = find_word(layout, BROTE_WORD_MONTH);
    layout->time = find_finest(layout);
    for (guint c = 0; c < layout->n_columns && layout->time < 0; c++)
      if (layout->columns[c].word == BROTE_WORD_DATE && layout->columns[c].distinct > 1)
        layout->time = (int)c;
    return;
  }
  find_unnamed_year(layout);
  layout->year = find_word(layout, BROTE_WORD_YEAR);
  layout->time = layout->unit == BROTE_WORD_MONTH ? find_word(layout, BROTE_WORD_DAY) : -1;
  layout->month = layout->unit == BROTE_WORD_DAY || layout->unit == BROTE_WORD_TIME
                      ? find_word(layout, BROTE_WORD_MONTH)
                      : -1;
}

void brote_time_columns_find(BroteLayout *layout) {
  follow_hints(layout);
  if (layout->wide) {
    complete_headers(layout);
    return;
  }
  const int dates = find_dates(layout);
  const gboolean coarse = dates >= 0 && layout->columns[dates].periods &&
                          find_word(layout, BROTE_WORD_WEEK) >= 0 &&
                          find_word(layout, BROTE_WORD_YEAR) >= 0;
  const gboolean dated =
      dates >= 0 && !coarse && (layout->columns[dates].distinct > 1 || layout->sample->len == 1);
  if (dated)
    find_row_numbers(layout);
  if (!dated && layout->n_columns > 1)
    find_unnamed_year(layout);
  layout->year = find_word(layout, BROTE_WORD_YEAR);
  if (!dated && layout->year >= 0 && layout->columns[layout->year].distinct < layout->sample->len)
    find_unnamed_parts(layout);
  layout->month = find_word(layout, BROTE_WORD_MONTH);
  layout->time = dated ? dates : find_finest(layout);
  if (layout->time < 0)
    layout->time = dates >= 0 ? dates : find_axis(layout);
}
