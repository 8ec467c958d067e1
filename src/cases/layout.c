#include "cases/layout.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "cases/dates.h"
#include "cases/encoding.h"
#include "cases/words.h"

#define SAMPLE_ROWS 1000
#define SAMPLE_CELLS 40000
#define LEAST_SAMPLE_ROWS 40
#define LONGEST_VALUE 100 /* bytes; more is a footnote, not a region */
#define TITLE_ROWS 60
#define MAX_VALUES 20000
#define FIRST_SERIAL 20000 /* 1954 */
#define LAST_SERIAL 60000  /* 2064 */

typedef struct {
  GStrv cells;
  guint8 *kinds;
  guint n, filled;
  guint64 line;
} Line;

typedef struct {
  BroteLayout *layout;
  GArray *lines;
  gsize cells;
} Sample;

static void line_clear(gpointer data) {
  g_strfreev(((Line *)data)->cells);
  g_free(((Line *)data)->kinds);
}

static const Line *line_at(const Sample *s, guint index) {
  return &g_array_index(s->lines, Line, index);
}
static BroteColumnKind kind_at(const Line *line, guint c) {
  return c < line->n ? line->kinds[c] : BROTE_COLUMN_EMPTY;
}
static const char *cell_at(const Line *line, guint c) {
  return c < line->n ? line->cells[c] : "";
}

static double number_of(const char *cell) {
  double value[2];
  BroteEvidence unused = {0};
  return brote_cell_parse(cell, value, &unused) == BROTE_CELL_NUMBER ? value[0] : NAN;
}

static BroteColumnKind classify(const char *cell, BroteEvidence *evidence) {
  double value[2];
  BroteStamp stamp;
  const BroteCellKind kind = brote_cell_parse(cell, value, evidence);
  if (kind != BROTE_CELL_TEXT)
    return kind == BROTE_CELL_GAP ? BROTE_COLUMN_EMPTY : BROTE_COLUMN_NUMBER;
  return brote_stamp_parse(cell, TRUE, &stamp) || brote_stamp_parse(cell, FALSE, &stamp)
             ? BROTE_COLUMN_DATE
             : BROTE_COLUMN_TEXT;
}

static gboolean take_row(const BroteRow *row, gpointer data) {
  Sample *s = data;
  Line line = {g_new0(char *, row->n_cells + 1), g_new0(guint8, row->n_cells + 1), 0, 0, row->line};
  for (guint c = 0; c < row->n_cells; c++) {
    line.cells[c] = brote_encoding_dup_cell(row->cells[c], s->layout->source->legacy);
    line.kinds[c] = (guint8)classify(line.cells[c], &s->layout->evidence);
    if (*line.cells[c]) {
      line.n = c + 1;
      line.filled++;
    }
  }
  s->cells += line.n;
  if (line.filled)
    g_array_append_val(s->lines, line);
  else
    line_clear(&line);
  return s->lines->len < LEAST_SAMPLE_ROWS ||
         (s->lines->len < SAMPLE_ROWS && s->cells < SAMPLE_CELLS);
}

static void find_kinds(const Sample *s, guint first) {
  for (guint c = 0; c < s->layout->n_columns; c++) {
    guint count[4] = {0};
    for (guint i = first; i < s->lines->len; i++) {
      const Line *line = line_at(s, i);
      const gboolean note =
          line->filled == 1 && kind_at(line, c) == BROTE_COLUMN_TEXT && s->layout->n_columns > 1;
      count[kind_at(line, c)] += !note;
    }
    const BroteColumnKind typed = count[BROTE_COLUMN_DATE] >= count[BROTE_COLUMN_NUMBER]
                                      ? BROTE_COLUMN_DATE
                                      : BROTE_COLUMN_NUMBER;
    s->layout->columns[c].kind = count[typed] > 0 && 2 * count[typed] >= count[BROTE_COLUMN_TEXT]
                                     ? typed
                                 : count[BROTE_COLUMN_TEXT] ? BROTE_COLUMN_TEXT
                                                            : BROTE_COLUMN_EMPTY;
  }
}

/* Numbers that rise evenly to the end of the row, after at least one word: a time axis. */
static guint find_numeric_axis(const Line *line) {
  guint first = line->n;
  while (first > 0 && kind_at(line, first - 1) == BROTE_COLUMN_NUMBER)
    first--;
  if (first == 0 || line->n - first < 3)
    return 0;
  const double start = number_of(line->cells[first]),
               step = number_of(line->cells[first + 1]) - start;
  const gboolean digits = brote_day_from_digits(start) != 0;
  for (guint c = first + 1; c < line->n; c++) {
    const double value = number_of(line->cells[c]);
    if (digits ? !brote_day_from_digits(value)
               : step <= 0 || fabs(value - start - step * (c - first)) > 1e-9)
      return 0;
  }
  g_autofree char *key = brote_text_fold(line->cells[first - 1]);
  const BroteWord word = brote_word_classify(key);
  const gboolean timed = word >= BROTE_WORD_DATE && word <= BROTE_WORD_TIME;
  return timed || digits ||
                 (start >= FIRST_SERIAL && start <= LAST_SERIAL && (step == 1 || step == 7))
             ? first
             : 0;
}

static gboolean is_all_text(const Line *line) {
  for (guint c = 0; c < line->n; c++)
    if (kind_at(line, c) >= BROTE_COLUMN_NUMBER)
      return FALSE;
  return TRUE;
}

/* A row of times above a row of numbers. */
static gboolean try_wide(const Sample *s, guint index) {
  BroteLayout *layout = s->layout;
  const Line *line = line_at(s, index), *below = line_at(s, index + 1);
  if (is_all_text(below) && index + 2 < s->lines->len && line->n > 3 && below->n == line->n)
    below = line_at(s, index + 2); /* past a row of units */
  const guint axis = find_numeric_axis(line);
  guint times = 0, numbers = 0, clashes = 0;
  for (guint c = 0; c < line->n; c++) {
    if (axis ? c < axis : kind_at(line, c) != BROTE_COLUMN_DATE)
      continue;
    times++;
    numbers += kind_at(below, c) == BROTE_COLUMN_NUMBER;
    clashes += kind_at(below, c) == BROTE_COLUMN_DATE;
  }
  if (times < 2 || clashes || numbers == 0 || (times < 3 && line->n < below->n))
    return FALSE;
  find_kinds(s, index + 1);
  for (guint c = 0; c < layout->n_columns; c++) {
    BroteColumn *column = &layout->columns[c];
    const double number = axis ? number_of(cell_at(line, c)) : NAN;
    if (axis ? c >= axis && c < line->n : kind_at(line, c) == BROTE_COLUMN_DATE)
      column->kind = BROTE_COLUMN_DATE;
    else if (column->kind == BROTE_COLUMN_DATE)
      column->kind = BROTE_COLUMN_TEXT;
    column->digits = brote_day_from_digits(number) != 0;
    column->serial = number >= FIRST_SERIAL && number <= LAST_SERIAL;
    layout->numeric_header |= isfinite(number) && !column->digits && !column->serial;
  }
  return layout->wide = TRUE;
}

/* Positive for a row of data, negative for a header. */
static int fit_of(const Sample *s, guint index) {
  int fit = 0;
  for (guint c = 0; c < s->layout->n_columns && index < s->lines->len; c++) {
    const BroteColumnKind wanted = s->layout->columns[c].kind, kind = kind_at(line_at(s, index), c);
    if (wanted >= BROTE_COLUMN_NUMBER && kind != BROTE_COLUMN_EMPTY)
      fit += (kind == wanted ? 1 : -1) * (wanted == BROTE_COLUMN_DATE || c == 0 ? 3 : 2);
  }
  return fit;
}

/* Returns the first row of data. `header` is −1 if there is none. */
static guint find_header(const Sample *s, int *header) {
  const guint last = MIN(s->lines->len, TITLE_ROWS);
  for (guint i = 0; i + 1 < s->lines->len && i < last; i++) {
    *header = (int)i;
    if (try_wide(s, i))
      return i + 1;
  }
  find_kinds(s, 0);
  *header = -1;
  guint first = 0;
  for (; first < last; first++) {
    const Line *line = line_at(s, first);
    /* A year or a date in a title is no data if a fuller row of words follows. */
    const gboolean title =
        first + 1 < s->lines->len && is_all_text(line_at(s, first + 1)) &&
        line_at(s, first + 1)->filled > line->filled &&
        (*header < 0 || line_at(s, (guint)*header)->filled < line_at(s, first + 1)->filled);
    if (fit_of(s, first) > 0 && !title)
      break;
    const gboolean tags = *header >= 0 && strchr("#([", line->cells[line->n - 1][0]);
    /* A first row of data with a bad cell must not be taken for a second header. */
    const gboolean better =
        *header >= 0 && (line->filled > line_at(s, (guint)*header)->filled ||
                         (line->filled == line_at(s, (guint)*header)->filled && is_all_text(line)));
    if (*header < 0 || (!tags && better))
      *header = (int)first;
  }
  /* A lone title above columns without names. */
  if (*header >= 0 && first < s->lines->len && line_at(s, (guint)*header)->n == 1 &&
      line_at(s, first)->filled > 1)
    *header = -1;
  if (*header >= 0)
    find_kinds(s, (guint)*header + 1);
  return *header >= 0 ? (guint)*header + 1 : first;
}

static const char *sample_cell(const BroteLayout *layout, guint row, guint c) {
  return ((GStrv)layout->sample->pdata[row])[c];
}

static void describe(BroteLayout *layout, guint c, const char *header) {
  BroteColumn *column = &layout->columns[c];
  column->name =
      *header ? g_strdelimit(g_strdup(header), "\r\n\t", ' ') : g_strdup_printf("%u", c + 1);
  for (guint before = 0; before < MIN(c, 256); before++) {
    if (!g_str_equal(layout->columns[before].name, column->name) || layout->wide)
      continue;
    g_free(column->name);
    column->name = g_strdup_printf("%s (%u)", header, c + 1);
  }
  column->key = brote_text_fold(column->name);
  if (layout->wide && column->kind == BROTE_COLUMN_DATE)
    return;
  column->word = *header || !layout->has_header || c > 0 ? brote_word_classify(column->key)
                                                         : BROTE_WORD_CODE; /* a row index */

  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  guint numbers = 0, serials = 0, digits = 0, weeks = 0;
  for (guint row = 0; row < layout->sample->len; row++) {
    const char *cell = sample_cell(layout, row, c);
    const double value = column->kind == BROTE_COLUMN_NUMBER ? number_of(cell) : NAN;
    g_hash_table_add(seen, (gpointer)cell);
    numbers += isfinite(value) != 0;
    serials +=
        value >= (column->word == BROTE_WORD_DATE ? 1000 : FIRST_SERIAL) && value <= LAST_SERIAL;
    digits += brote_day_from_digits(value) != 0;
    weeks += value > 100000 && value < 300000 && column->word == BROTE_WORD_WEEK;
  }
  column->distinct = g_hash_table_size(seen);
  if (column->kind != BROTE_COLUMN_NUMBER || layout->wide)
    return;
  column->digits = digits * 10 >= numbers * 9 && (numbers > 2 || column->word == BROTE_WORD_DATE);
  column->serial = serials == numbers;
  if (column->digits || weeks == numbers ||
      (column->serial && column->word >= BROTE_WORD_DATE && column->word <= BROTE_WORD_TIME))
    column->kind = BROTE_COLUMN_DATE;
  /* Without a date in it, a column called "data" is data. */
  if (column->kind == BROTE_COLUMN_NUMBER && column->word == BROTE_WORD_DATE &&
      (c > 0 || layout->n_columns == 1))
    column->word = BROTE_WORD_OTHER;
  column->series = column->kind == BROTE_COLUMN_NUMBER &&
                   (column->word == BROTE_WORD_OTHER || column->word >= BROTE_WORD_PLACE);
}

/* Whether a column of numbers moves one way, and in even steps if `evenly`. */
static gboolean is_axis(const BroteLayout *layout, guint c, gboolean evenly) {
  double before = NAN, step = NAN;
  guint steps = 0, even = 0;
  for (guint row = 0; row < layout->sample->len; row++) {
    const double value = number_of(sample_cell(layout, row, c));
    if (isnan(value))
      continue;
    if (!isnan(before)) {
      if (steps++ == 0)
        step = value - before;
      if ((value - before) * step <= 0)
        return FALSE;
      even += fabs(value - before - step) <= 1e-6 * fabs(step);
    }
    before = value;
  }
  return steps > 0 && (evenly ? even * 10 >= steps * 7 : step > 0);
}

static int find_time(BroteLayout *layout) {
  static const BroteWord words[] = {BROTE_WORD_TIME,  BROTE_WORD_DAY,  BROTE_WORD_WEEK,
                                    BROTE_WORD_MONTH, BROTE_WORD_YEAR, BROTE_WORD_DATE};
  int best = -1;
  guint numeric = 0;
  for (guint c = 0; c < layout->n_columns; c++) {
    const BroteColumn *column = &layout->columns[c];
    numeric += column->series != FALSE;
    /* A date that never changes says when the file was made. */
    if (column->kind == BROTE_COLUMN_DATE &&
        (best < 0 || (layout->columns[best].distinct <= 2 &&
                      column->distinct > layout->columns[best].distinct)))
      best = (int)c;
  }
  if (best >= 0 && (layout->columns[best].distinct > 1 || layout->sample->len == 1))
    return best;
  for (gsize i = 0; i < G_N_ELEMENTS(words); i++) {
    const int c = brote_layout_find_word(layout, words[i]);
    if (c >= 0 && (layout->columns[c].kind == BROTE_COLUMN_NUMBER ||
                   ((words[i] == BROTE_WORD_MONTH || words[i] == BROTE_WORD_WEEK) &&
                    brote_layout_find_word(layout, BROTE_WORD_YEAR) >= 0)))
      return c;
  }
  for (guint c = 0; c < layout->n_columns && numeric > 1 && best < 0; c++) {
    BroteColumn *column = &layout->columns[c];
    if (!column->series || !is_axis(layout, c, layout->has_header || c > 0))
      continue;
    column->series = FALSE;
    if (column->serial)
      column->kind = BROTE_COLUMN_DATE;
    return (int)c;
  }
  return best;
}

static void find_region(BroteLayout *layout) {
  const guint rows = layout->sample->len;
  guint series = 0;
  int best_score = 0;
  for (guint c = 0; c < layout->n_columns; c++) {
    const BroteColumn *column = &layout->columns[c];
    series += column->series != FALSE;
    guint filled = 0;
    for (guint row = 0; row < rows && column->kind == BROTE_COLUMN_TEXT; row++)
      filled += *sample_cell(layout, row, c) != '\0';
    const gboolean place = column->word == BROTE_WORD_PLACE;
    /* A long file may spend all its first rows on one region. */
    if (filled * 10 < rows * 8 || (column->distinct < 2 && !(place && rows >= SAMPLE_ROWS)))
      continue;
    if (1 + place > best_score) {
      best_score = 1 + place;
      layout->region = (int)c;
    }
  }
  if (layout->wide || layout->time < 0)
    return;
  /* A list repeats its dates, and some column numbers its rows. */
  const gboolean repeats = layout->columns[layout->time].distinct * 10 < rows * 9;
  gboolean numbered = FALSE;
  for (guint c = 0; c < layout->n_columns; c++)
    numbered |= layout->columns[c].word == BROTE_WORD_CODE && layout->columns[c].distinct == rows &&
                strstr(layout->columns[c].key, "id");
  layout->is_list = series == 0 || (repeats && numbered);
}

static void adopt_sample(Sample *s, int header, guint first) {
  BroteLayout *layout = s->layout;
  layout->has_header = header >= 0;
  layout->header_line = line_at(s, first)->line - 1;
  guint width = header >= 0 ? line_at(s, (guint)header)->n : 0, wider = 0;
  for (guint i = first; i < s->lines->len; i++)
    wider += line_at(s, i)->n > width;
  /* A few rows wider than the header are damaged; if most are, the header is short. */
  if (header < 0 || wider == s->lines->len - first)
    width = MAX(width, line_at(s, first)->n);
  /* R leaves the header of its row names out. */
  const guint shift = header >= 0 && width == line_at(s, (guint)header)->n + 1 &&
                      g_str_equal(line_at(s, first)->cells[0], "1") && !layout->wide;
  layout->n_columns = header < 0 ? layout->n_columns : width;
  for (guint i = first; i < s->lines->len; i++) {
    if (line_at(s, i)->filled == 1 && layout->n_columns > 1 && is_all_text(line_at(s, i)))
      continue;
    GStrv cells = g_new0(char *, layout->n_columns + 1);
    for (guint c = 0; c < layout->n_columns; c++)
      cells[c] = g_strdup(cell_at(line_at(s, i), c));
    g_ptr_array_add(layout->sample, cells);
  }
  for (guint c = 0; c < layout->n_columns; c++)
    describe(layout, c,
             header >= 0 && c >= shift ? cell_at(line_at(s, (guint)header), c - shift) : "");
}

BroteLayout *brote_layout_guess(BroteSource *source, GError **error) {
  if (!source)
    return NULL;
  g_autoptr(BroteLayout) layout = g_atomic_rc_box_new0(BroteLayout);
  g_autoptr(GArray) lines = g_array_new(FALSE, FALSE, sizeof(Line));
  g_array_set_clear_func(lines, line_clear);
  *layout = (BroteLayout){.source = source,
                          .sample = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev),
                          .time = -1,
                          .region = -1};
  Sample s = {layout, lines, 0};
  if (!brote_source_read(source, take_row, &s, NULL, error))
    return NULL;
  for (guint i = 0; i < lines->len; i++)
    layout->n_columns = MAX(layout->n_columns, line_at(&s, i)->n);
  layout->columns = g_new0(BroteColumn, layout->n_columns + 1);

  int header = -1;
  const guint first = lines->len ? find_header(&s, &header) : 0;
  gboolean typed = FALSE;
  for (guint c = 0; c < layout->n_columns; c++)
    typed |= layout->columns[c].kind >= BROTE_COLUMN_NUMBER;
  if (first >= lines->len || !typed) {
    if (lines->len == 0)
      (void)brote_fail(error, _("“%s” is empty"), source->name);
    else
      (void)brote_fail(error, _("“%s” is empty of data: no row has a date or a number"),
                       source->name);
    return NULL;
  }
  adopt_sample(&s, header, first);
  if (!layout->wide)
    layout->time = find_time(layout);
  find_region(layout);
  return g_steal_pointer(&layout);
}

BroteLayout *brote_layout_ref(BroteLayout *layout) {
  return g_atomic_rc_box_acquire(layout);
}

static void layout_clear(gpointer data) {
  BroteLayout *layout = data;
  for (guint c = 0; c < layout->n_columns; c++) {
    g_free(layout->columns[c].name);
    g_free(layout->columns[c].key);
  }
  g_free(layout->columns);
  g_ptr_array_unref(layout->sample);
  brote_source_free(layout->source);
}

void brote_layout_unref(BroteLayout *layout) {
  g_atomic_rc_box_release_full(layout, layout_clear);
}

int brote_layout_find(const BroteLayout *layout, const char *name, GError **error) {
  g_autofree char *key = brote_text_fold(name);
  g_autoptr(GString) known = g_string_new(NULL);
  int found = -1;
  for (guint c = 0; c < layout->n_columns; c++) {
    const BroteColumn *column = &layout->columns[c];
    if (g_str_equal(column->name, name))
      return (int)c;
    if (found < 0 && g_str_equal(column->key, key))
      found = (int)c;
    if (known->len < 600 && !(layout->wide && column->kind == BROTE_COLUMN_DATE))
      brote_text_join(known, ", ", column->name);
  }
  if (found < 0)
    (void)brote_fail(error, _("“%s” has no column “%s”. It has: %s"), layout->source->name, name,
                     known->str);
  return found;
}

int brote_layout_find_word(const BroteLayout *layout, BroteWord word) {
  for (guint c = 0; c < layout->n_columns; c++)
    if (layout->columns[c].word == word && layout->columns[c].kind != BROTE_COLUMN_EMPTY)
      return (int)c;
  return -1;
}

typedef struct {
  const BroteLayout *layout;
  guint column;
  GHashTable *seen;
} Listing;

static gboolean list_row(const BroteRow *row, gpointer data) {
  const Listing *listing = data;
  guint filled = 0;
  for (guint c = 0; c < row->n_cells && filled < 2; c++)
    filled += *row->cells[c] != '\0';
  if (filled > 1 && row->line > listing->layout->header_line && listing->column < row->n_cells &&
      strlen(row->cells[listing->column]) <= LONGEST_VALUE &&
      !g_hash_table_contains(listing->seen, row->cells[listing->column]))
    g_hash_table_add(listing->seen, g_strdup(row->cells[listing->column]));
  return g_hash_table_size(listing->seen) < MAX_VALUES;
}

static int collate(const void *a, const void *b) {
  return g_utf8_collate(*(const char *const *)a, *(const char *const *)b);
}

GStrv brote_layout_list_values(const BroteLayout *layout, guint column, BroteProgress *progress,
                               GError **error) {
  g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  Listing listing = {layout, column, seen};
  if (!brote_source_read(layout->source, list_row, &listing, progress, error))
    return NULL;
  guint count = 0, kept = 0;
  GStrv values = (GStrv)g_hash_table_get_keys_as_array(seen, &count);
  for (guint i = 0; i < count; i++)
    values[i] = brote_encoding_dup_cell(values[i], layout->source->legacy);
  qsort(values, count, sizeof *values, collate);
  for (guint i = 0; i < count; i++) {
    if (*values[i] && (kept == 0 || !g_str_equal(values[i], values[kept - 1])))
      values[kept++] = values[i];
    else
      g_free(values[i]);
  }
  values[kept] = NULL;
  return values;
}
