/* Writes a known series in random layouts, and demands that series or a question. */
#include "cases/read.h"

#define TABLES 1200
#define MOST_POINTS 70

typedef enum { DAYS, WEEKS, MONTHS, YEARS, N_UNITS } Unit;
typedef enum { DOWN, DOWN_WITH_YEAR, ACROSS, ROW_PER_YEAR, COLUMN_PER_YEAR, N_SHAPES } Shape;
/* What else the rows of the wanted region are divided by. */
typedef enum { WHOLE, PARTS, PARTS_AND_TOTAL, MEASURES, LEVELS, N_DIVISIONS } Division;

typedef struct {
  int year, number; /* of the week or month; for days, 0 */
  guint32 day;      /* 0 for years */
  int value;
} Point;

typedef struct {
  GRand *random;
  Unit unit;
  Shape shape;
  Division division;
  Point points[MOST_POINTS];
  int n_points, spelling;
  gboolean regions, named, backwards, totals, thousands, footnotes;
  char separator;
  GString *text;
} Table;

static int roll(const Table *t, int sides) {
  return g_rand_int_range(t->random, 0, sides);
}

static void invent_series(Table *t) {
  const int per_year = t->unit == WEEKS ? 52 : t->unit == MONTHS ? 12 : 1;
  const int start = roll(t, per_year), scale = (int[]){9, 300, 40000}[roll(t, 3)];
  const guint32 first_day = brote_day_from_ymd(2017, 1, 1) + (guint32)roll(t, 700);
  t->n_points = t->unit == YEARS ? 4 + roll(t, 12) : 14 + roll(t, MOST_POINTS - 14);
  for (int i = 0; i < t->n_points; i++) {
    Point *p = &t->points[i];
    /* From 2016 to 2019, every year has 52 epidemiological weeks. */
    *p = (Point){(t->unit == WEEKS ? 2016 : 2004) + (start + i) / per_year,
                 1 + (start + i) % per_year, 0, roll(t, scale)};
    p->day = t->unit == DAYS     ? first_day + (guint32)i
             : t->unit == WEEKS  ? brote_day_from_ymd(2016, 1, 3) + 7 * (guint32)(start + i)
             : t->unit == MONTHS ? brote_day_from_ymd(p->year, p->number, 1)
                                 : 0;
  }
}

G_GNUC_PRINTF(2, 3) static void put(Table *t, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *cell = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_string_append_printf(t->text, strchr(cell, t->separator) ? "\"%s\"%c" : "%s%c", cell,
                         t->separator);
}

static void end_row(Table *t) {
  t->text->str[t->text->len - 1] = '\n';
}

static void put_count(Table *t, int count) {
  const char *mark =
      t->footnotes && roll(t, 6) == 0 ? (const char *[]){"[1]", "*", " (+3)"}[roll(t, 3)] : "";
  if (count >= 1000 && t->thousands && roll(t, 3))
    put(t, "%d%c%03d%s", count / 1000, t->separator == ';' ? '.' : ',', count % 1000, mark);
  else
    put(t, "%d%s", count, mark);
}

static const char *name_month(const Table *t, int month) {
  static const char *const names[][12] = {
      {"Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"},
      {"jan", "fev", "mar", "abr", "mai", "jun", "jul", "ago", "set", "out", "nov", "dez"}};
  return names[t->spelling % 2][month - 1];
}

/* A week or a month without its year. */
static void put_part(Table *t, int number) {
  if (t->spelling < 2)
    put(t, "%d", number);
  else if (t->unit == WEEKS)
    put(t, t->spelling == 2 ? "Semana %02d" : "W%d", number);
  else
    put(t, "%s", name_month(t, number));
}

static void put_day(Table *t, guint32 day) {
  GDate date;
  g_date_clear(&date, 1);
  g_date_set_julian(&date, day);
  const int y = g_date_get_year(&date), m = (int)g_date_get_month(&date), d = g_date_get_day(&date);
  switch (t->spelling) {
  case 0:
    put(t, "%d-%02d-%02d", y, m, d);
    break;
  case 1:
    put(t, "%d/%d/%d", d, m, y);
    break;
  case 2:
    put(t, "%d/%d/%02d", m, d, y % 100);
    break;
  case 3:
    put(t, "%d年%d月%d日", y, m, d);
    break;
  default:
    put(t, "%d %s %d", d, name_month(t, m), y);
  }
}

static void put_time(Table *t, const Point *p) {
  if (t->unit == YEARS)
    put(t, "%d", p->year);
  else if (t->unit != MONTHS || t->spelling == 0)
    put_day(t, p->day);
  else if (t->spelling < 3)
    put(t, "%s%c%02d", name_month(t, p->number), "/-"[t->spelling % 2], p -> year % 100);
  else
    put(t, t->spelling == 3 ? "%d-%02d" : "%d%02d", p->year, p->number);
}

static int count_kinds(const Table *t) {
  return t->division == WHOLE ? 1 : t->division == PARTS_AND_TOTAL ? 3 : 2;
}

/* Region 0 is the wanted one. Its parts add up to the series; measures and levels do not. */
static int count_of(const Table *t, const Point *p, int region, int kind) {
  const int value = region ? p->value * 2 + 5 : p->value;
  if (t->division == PARTS || t->division == PARTS_AND_TOTAL)
    return kind == 0 ? value / 3 : kind == 1 ? value - value / 3 : value;
  return kind == 1 && t->division == MEASURES ? value / 10 : value;
}

static void put_label_names(Table *t) {
  if (t->regions)
    put(t, "place");
  if (t->division != WHOLE)
    put(t, "%s",
        !t->named                 ? "q"
        : t->division == MEASURES ? "type"
        : t->division == LEVELS   ? "level"
                                  : "age");
}

static void put_labels(Table *t, int region, int kind) {
  static const char *const kinds[][3] = {
      {""}, {"young", "old"}, {"young", "old", "Total"}, {"ill", "gone"}, {"upper", "lower"}};
  if (t->regions)
    put(t, "%s", region ? "South" : "North");
  if (t->division != WHOLE)
    put(t, "%s", kinds[t->division][kind]);
}

static const char *name_unit(const Table *t) {
  return !t->named ? "z" : (const char *[]){"date", "week", "month", "year"}[t->unit];
}

static void write_down(Table *t) {
  const int regions = 1 + t->regions, kinds = count_kinds(t), by_region = roll(t, 2);
  put_label_names(t);
  if (t->shape == DOWN_WITH_YEAR)
    put(t, t->named ? "year" : "j");
  put(t, "%s", name_unit(t));
  put(t, "cases");
  end_row(t);
  for (int row = 0; row < t->n_points * regions * kinds; row++) {
    const int i = by_region ? row % t->n_points : row / (regions * kinds),
              rest = by_region ? row / t->n_points : row % (regions * kinds);
    const Point *p = &t->points[t->backwards ? t->n_points - 1 - i : i];
    put_labels(t, rest / kinds, rest % kinds);
    if (t->shape == DOWN_WITH_YEAR) {
      put(t, "%d", p->year);
      put_part(t, p->number);
    } else {
      put_time(t, p);
    }
    put_count(t, count_of(t, p, rest / kinds, rest % kinds));
    end_row(t);
  }
}

static const Point *find_point(const Table *t, int row, int column) {
  if (t->shape == ACROSS)
    return &t->points[t->backwards ? t->n_points - 1 - column : column];
  const int year = t->points[0].year + (t->shape == ROW_PER_YEAR ? row : column),
            number = 1 + (t->shape == ROW_PER_YEAR ? column : row);
  for (int i = 0; i < t->n_points; i++)
    if (t->points[i].year == year && t->points[i].number == number)
      return &t->points[i];
  return NULL;
}

static void put_axis(Table *t, gboolean years, int index) {
  if (years)
    put(t, "%d", t->points[0].year + index);
  else
    put_part(t, 1 + index);
}

static void write_across(Table *t) {
  const int years = 2 + t->points[t->n_points - 1].year - t->points[0].year,
            parts = t->unit == WEEKS ? 52 : 12;
  const int rows = t->shape == ACROSS         ? 1
                   : t->shape == ROW_PER_YEAR ? years
                                              : parts,
            columns = t->shape == ACROSS         ? t->n_points
                      : t->shape == ROW_PER_YEAR ? parts
                                                 : years;
  put_label_names(t);
  put(t, "%s",
      t->shape == ACROSS            ? "remark"
      : t->shape == COLUMN_PER_YEAR ? name_unit(t)
      : t->named                    ? "year"
                                    : "j");
  for (int c = 0; c < columns; c++) {
    if (t->shape == ACROSS)
      put_time(t, find_point(t, 0, c));
    else
      put_axis(t, t->shape == COLUMN_PER_YEAR, c);
  }
  if (t->totals)
    put(t, "Total");
  end_row(t);
  for (int line = 0; line < rows * (1 + t->regions) * count_kinds(t); line++) {
    const int row = line % rows, region = line / rows / count_kinds(t),
              kind = line / rows % count_kinds(t);
    int total = 0;
    put_labels(t, region, kind);
    if (t->shape == ACROSS)
      put(t, "none given");
    else
      put_axis(t, t->shape == ROW_PER_YEAR, row);
    for (int c = 0; c < columns; c++) {
      const Point *p = find_point(t, row, c);
      total += p ? count_of(t, p, region, kind) : 0;
      if (p)
        put_count(t, count_of(t, p, region, kind));
      else
        put(t, "-");
    }
    if (t->totals)
      put(t, "%d", total);
    end_row(t);
  }
}

static void invent_table(Table *t) {
  t->unit = (Unit)roll(t, N_UNITS);
  t->shape = t->unit == WEEKS || t->unit == MONTHS ? (Shape)roll(t, N_SHAPES)
             : roll(t, 2)                          ? DOWN
                                                   : ACROSS;
  t->division = roll(t, 2) ? WHOLE : (Division)roll(t, N_DIVISIONS);
  t->spelling = roll(t, 5);
  t->separator = ",;\t"[roll(t, 3)];
  gboolean *const choices[] = {&t->regions, &t->named,     &t->backwards,
                               &t->totals,  &t->thousands, &t->footnotes};
  for (gsize i = 0; i < G_N_ELEMENTS(choices); i++)
    *choices[i] = roll(t, 2);
  invent_series(t);
  if (roll(t, 3) == 0)
    g_string_append(t->text, "Bulletin 12 of the ministry\n\n");
  (t->shape < ACROSS ? write_down : write_across)(t);
  if (roll(t, 3) == 0)
    g_string_append(t->text, "Source: invented\n");
}

static gboolean is_the_series(const Table *t, const BroteCases *cases) {
  gboolean same = cases->series[0]->len == (guint)t->n_points;
  for (int i = 0; same && i < t->n_points; i++) {
    const BrotePoint *point = &g_array_index(cases->series[0], BrotePoint, i);
    same = point->value == t->points[i].value &&
           point->time == (t->unit == YEARS ? (guint32)t->points[i].year : t->points[i].day);
  }
  return same;
}

static void the_series_or_a_question(void) {
  guint plain = 0, asked = 0;
  for (guint32 seed = 0; seed < TABLES; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new(NULL);
    Table t = {.random = random, .text = text};
    invent_table(&t);
    g_autoptr(GBytes) bytes = g_bytes_new(text->str, text->len);
    g_autoptr(BroteLayout) layout =
        brote_layout_guess(brote_source_new_from_bytes(bytes, "table", NULL), NULL);
    g_assert_nonnull(layout);
    g_autoptr(BroteQuery) query = brote_query_new();
    query->where = t.regions ? g_strsplit("place=North", " ", -1) : NULL;
    g_autoptr(BroteAccount) account = brote_account_new(layout);
    g_autoptr(GError) error = NULL;
    g_autoptr(BroteCases) cases = brote_cases_read(layout, query, account, NULL, &error);
    /* A table that names its columns, and has only parts to add, needs no question. */
    const gboolean clear = t.named && t.division < MEASURES;
    plain += clear;
    asked += !cases;
    if (cases ? is_the_series(&t, cases) && t.division < MEASURES : account->asking && !clear)
      continue;
    g_printerr("Seed %u: %s\n%.200s\n\n", seed, cases ? "another series" : error->message,
               text->str);
    g_test_fail();
  }
  g_test_message("%u of %d tables were asked about", asked, TABLES);
  g_assert_cmpuint(plain, >, TABLES / 3);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/layouts", the_series_or_a_question);
  return g_test_run();
}
