#include "cases/parts.h"

#include <string.h>

#include "cases/encoding.h"

#define MAX_VALUES 5000
#define VALUES_LISTED 60
#define MAX_MET 400000
#define LONGEST_TOTAL 40 /* bytes */

/* Whether most of the first values are ages or sexes. */
static gboolean holds_groups(const BroteLayout *layout, guint c) {
  guint groups = 0, rows = MIN(layout->sample->len, 60);
  for (guint row = 0; row < rows; row++) {
    g_autofree char *key = brote_cell_dup_key(brote_layout_get_cell(layout, row, c));
    groups += brote_word_classify_value(key) == BROTE_WORD_GROUP;
  }
  return groups * 2 > rows;
}

/* Provinces each belong to one country, whereas cases and deaths come with every one. */
static gboolean is_nested(const BroteLayout *layout, guint inner, guint outer) {
  g_autoptr(GHashTable) owners = g_hash_table_new(g_str_hash, g_str_equal);
  gboolean several = FALSE;
  const char *first = NULL;
  for (guint row = 0; row < layout->sample->len; row++) {
    const char *own = brote_layout_get_cell(layout, row, inner),
               *owner = brote_layout_get_cell(layout, row, outer);
    const char *known = g_hash_table_lookup(owners, own);
    if (known && !g_str_equal(known, owner))
      return FALSE;
    if (!*own)
      continue;
    g_hash_table_insert(owners, (gpointer)own, (gpointer)owner);
    first = first ? first : owner;
    several |= !g_str_equal(first, owner);
  }
  return several && (layout->wide || g_hash_table_size(owners) * 2 <= layout->sample->len);
}

static gboolean names_parts(const BroteLayout *layout, const BroteAccount *account, guint c) {
  const BroteColumn *column = &layout->columns[c];
  g_autofree char *key = brote_word_dup_key(column->name);
  if (column->word != BROTE_WORD_OTHER && column->word != BROTE_WORD_MEASURE)
    return column->word == BROTE_WORD_PLACE || column->word == BROTE_WORD_GROUP ||
           (column->word == BROTE_WORD_CODE && brote_word_is_part(key));
  for (guint outer = 0; outer < layout->n_columns && column->word == BROTE_WORD_OTHER; outer++)
    if (account->columns[outer] == BROTE_USE_FILTER && outer != c && is_nested(layout, c, outer))
      return TRUE;
  return holds_groups(layout, c);
}

static gboolean is_label(const BroteLayout *layout, const BroteColumn *column) {
  if (column->series)
    return column->word >= BROTE_WORD_PLACE && !brote_word_is_count(column->key) &&
           !strpbrk(column->key, "0123456789");
  if (column->kind != BROTE_COLUMN_NUMBER)
    return !layout->wide || column->kind != BROTE_COLUMN_DATE;
  /* Neither the numbers of the rows nor a wide table's totals tell anything apart. */
  return column->word != BROTE_WORD_OTHER && (column->word != BROTE_WORD_CODE || layout->wide ||
                                              column->distinct < layout->sample->len);
}

static int find_label(const BroteParts *parts, guint column) {
  for (guint i = 0; i < parts->n_labels; i++)
    if (parts->labels[i].column == column)
      return (int)i;
  return -1;
}

static int add_label(BroteParts *parts, guint column) {
  if (find_label(parts, column) < 0 && parts->n_labels < BROTE_MAX_LABELS)
    parts->labels[parts->n_labels++] =
        (BroteLabelColumn){column, g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                           g_ptr_array_new_with_free_func(g_free), 0};
  return find_label(parts, column);
}

static void allow(BroteParts *parts, guint column) {
  const int label = brote_clock_uses(parts->clock, column) ? -1 : add_label(parts, column);
  parts->add_repeats |= label < 0;
  parts->allowed |= label < 0 ? 0 : 1U << label;
}

/* Whoever keeps two values of a column wants both. */
static void allow_alternatives(BroteParts *parts) {
  const BroteLayout *layout = parts->clock->layout;
  g_autofree guint *conditions = g_new0(guint, layout->n_columns);
  for (GStrv where = parts->clock->query->where; where && *where; where++) {
    g_autofree char *name = g_strndup(*where, strcspn(*where, "="));
    const int column = brote_layout_find(layout, name, NULL);
    if (column >= 0 && conditions[column]++ > 0 && !brote_clock_uses(parts->clock, (guint)column))
      allow(parts, (guint)column);
  }
}

static int find_end(const BroteClock *clock) {
  const BroteLayout *layout = clock->layout;
  for (guint c = 0; c < layout->n_columns && !layout->wide && clock->unit == BROTE_WORD_DATE; c++) {
    g_autofree char *own = brote_word_dup_key(layout->columns[c].name);
    g_autofree char *time = brote_word_dup_key(layout->columns[clock->time].name);
    if (layout->columns[c].kind == BROTE_COLUMN_DATE &&
        brote_word_is_end(own) != brote_word_is_end(time) && layout->columns[c].distinct > 1 &&
        (brote_word_is_end(own) || (int)c + 1 == clock->time))
      return (int)c;
  }
  return -1;
}

BroteParts *brote_parts_new(const BroteClock *clock, const BroteAccount *account, GError **error) {
  const BroteLayout *layout = clock->layout;
  g_autoptr(BroteParts) parts = g_new(BroteParts, 1);
  *parts = (BroteParts){.clock = clock,
                        .end = find_end(clock),
                        .shortest = G_MAXUINT,
                        .store = g_ptr_array_new_with_free_func(g_free),
                        .met = g_hash_table_new(NULL, NULL)};
  for (GStrv name = clock->query->add; name && *name; name++) {
    const int column = brote_layout_find(layout, *name, error);
    if (column < 0)
      return NULL;
    allow(parts, (guint)column);
  }
  allow_alternatives(parts);
  /* Columns that start empty come last, in case there is no room for them all. */
  for (guint i = 0; i < 2 * layout->n_columns; i++) {
    const guint c = i % layout->n_columns;
    const BroteColumn *column = &layout->columns[c];
    if ((column->kind == BROTE_COLUMN_EMPTY) == (i >= layout->n_columns) &&
        (account->columns[c] == BROTE_USE_NONE ||
         (layout->wide && account->columns[c] == BROTE_USE_FILTER)) &&
        is_label(layout, column))
      add_label(parts, c);
  }
  for (guint i = 0; i < parts->n_labels; i++)
    parts->parts |= names_parts(layout, account, parts->labels[i].column) ? 1U << i : 0;
  parts->parts |= parts->allowed;
  parts->row = parts->hashes[0];
  return g_steal_pointer(&parts);
}

void brote_parts_free(BroteParts *parts) {
  for (guint i = 0; i < parts->n_labels; i++) {
    g_hash_table_unref(parts->labels[i].values);
    g_ptr_array_unref(parts->labels[i].first);
  }
  g_ptr_array_unref(parts->store);
  g_hash_table_unref(parts->met);
  g_free(parts);
}

static char *dup_key(const BroteParts *parts, const char *cell) {
  g_autofree char *text = brote_encoding_dup_cell(cell, parts->clock->layout->source->legacy);
  return brote_cell_dup_key(text);
}

static gboolean says_total(const BroteParts *parts, const BroteLabelColumn *label,
                           const char *cell) {
  gpointer known = NULL;
  if (g_hash_table_lookup_extended(label->values, cell, NULL, &known))
    return known != NULL;
  if (g_ascii_isdigit(*cell) || strlen(cell) > LONGEST_TOTAL)
    return FALSE;
  g_autofree char *key = dup_key(parts, cell);
  return brote_word_is_total(key);
}

/* FNV-1a: g_str_hash gives "10" and "0Q" one hash, and region codes are such strings. */
static guint hash_cell(const char *cell) {
  guint hash = 2166136261U;
  for (; *cell; cell++)
    if (*cell != ' ')
      hash = (hash ^ (guchar)*cell) * 16777619U;
  return hash;
}

void brote_parts_take(BroteParts *parts, const BroteRow *row) {
  guint *hashes = parts->hashes[parts->row == parts->hashes[0]];
  parts->row_before = parts->row;
  parts->row = hashes;
  parts->row_totals = parts->row_hash = parts->parts_hash = 0;
  for (guint i = 0; i < parts->n_labels; i++) {
    const char *cell = brote_row_get_cell(row, (int)parts->labels[i].column);
    hashes[i] = hash_cell(cell);
    parts->row_totals |= says_total(parts, &parts->labels[i], cell) ? 1U << i : 0;
    if (parts->clock->layout->columns[parts->labels[i].column].kind == BROTE_COLUMN_TEXT)
      parts->row_hash = parts->row_hash * 1000003 + hashes[i];
    if (parts->parts >> i & 1)
      parts->parts_hash = parts->parts_hash * 1000003 + hashes[i];
  }
  if (memcmp(hashes, parts->row_before, parts->n_labels * sizeof *hashes) != 0)
    parts->stored = NULL;
}

static void note_period(BroteParts *parts, const BroteRow *row) {
  BroteStamp one, other;
  if (!brote_stamp_parse(brote_row_get_cell(row, parts->clock->time), FALSE, &one) ||
      !brote_stamp_parse(brote_row_get_cell(row, parts->end), FALSE, &other))
    return;
  const guint32 a = brote_stamp_resolve(one, parts->clock->yearless_order),
                b = brote_stamp_resolve(other, parts->clock->yearless_order);
  if (!a || !b)
    return;
  parts->shortest = MIN(parts->shortest, MAX(a, b) - MIN(a, b) + 1);
  parts->longest = MAX(parts->longest, MAX(a, b) - MIN(a, b) + 1);
}

void brote_parts_note(BroteParts *parts, const BroteRow *row) {
  parts->rows++;
  for (guint i = 0; i < parts->n_labels; i++) {
    BroteLabelColumn *label = &parts->labels[i];
    const char *cell = brote_row_get_cell(row, (int)label->column);
    label->filled += *cell != '\0';
    if (g_hash_table_size(label->values) == MAX_VALUES ||
        g_hash_table_contains(label->values, cell))
      continue;
    g_hash_table_insert(label->values, g_strdup(cell), parts->row_totals >> i & 1 ? label : NULL);
    g_autofree char *text = brote_encoding_dup_cell(cell, parts->clock->layout->source->legacy);
    if (*text && label->first->len < VALUES_LISTED &&
        !g_ptr_array_find_with_equal_func(label->first, text, g_str_equal, NULL))
      g_ptr_array_add(label->first, g_steal_pointer(&text));
  }
  if (parts->end >= 0)
    note_period(parts, row);
}

gboolean brote_parts_row_is_total(const BroteParts *parts) {
  for (guint i = 0; i < parts->n_labels; i++)
    if (parts->row_totals >> i & 1 &&
        parts->clock->layout->columns[parts->labels[i].column].distinct > 1)
      return TRUE;
  return FALSE;
}

gboolean brote_parts_row_has(const BroteParts *parts, const BroteRow *row, const char *key) {
  for (guint i = 0; i < parts->n_labels; i++) {
    g_autofree char *own = dup_key(parts, brote_row_get_cell(row, (int)parts->labels[i].column));
    if (g_str_equal(own, key))
      return TRUE;
  }
  g_autofree char *year = dup_key(parts, brote_row_get_cell(row, parts->clock->year));
  return parts->clock->year >= 0 && g_str_equal(year, key);
}

static BroteLabelSet compare(const BroteParts *parts, const guint *other) {
  BroteLabelSet different = 0;
  for (guint i = 0; i < parts->n_labels; i++)
    different |= parts->row[i] != other[i] ? 1U << i : 0;
  return different;
}

/* Whether the sum already has a row with the same known parts. */
static gboolean was_met(BroteParts *parts, const BroteSum *sum) {
  const guint64 mixed = (GPOINTER_TO_SIZE(sum) * 0x9e3779b97f4a7c15U) ^ parts->parts_hash;
  /* NOLINTNEXTLINE(performance-no-int-to-ptr): a set of numbers */
  gpointer key = GSIZE_TO_POINTER((gsize)mixed);
  return g_hash_table_size(parts->met) < MAX_MET ? !g_hash_table_add(parts->met, key)
                                                 : g_hash_table_contains(parts->met, key);
}

/* Records what tells the row in hand from the others of the sum. FALSE if nothing does. */
static gboolean tell_apart(BroteParts *parts, const BroteSum *sum) {
  const BroteLabelSet different = compare(parts, sum->labels);
  parts->varying |= different;
  if (!(different & parts->parts)) {
    parts->telling |= different;
    return different != 0;
  }
  if (!was_met(parts, sum))
    return TRUE;
  const BroteLabelSet recent = compare(parts, parts->row_before);
  const BroteLabelSet others = recent & parts->parts ? different & ~parts->parts : recent;
  parts->telling |= others;
  return others != 0;
}

static void start(BroteParts *parts, BroteSum *sum, guint8 depth, guint64 line) {
  if (!parts->stored) {
    guint *copy = g_memdup2(parts->row, MAX(parts->n_labels, 1) * sizeof(guint));
    g_ptr_array_add(parts->store, copy);
    parts->stored = copy;
  }
  *sum = (BroteSum){.total = {sum->total[0], sum->total[1]},
                    .labels = parts->stored,
                    .line = line,
                    .totals = parts->row_totals,
                    .depth = depth,
                    .total_depth = MAX(sum->total_depth, depth)};
}

/* The finest rows make the sum; the one that says "all" most often is kept to check it. */
static gboolean set_total_aside(BroteParts *parts, BroteSum *sum, const double value[2],
                                guint8 depth, guint64 line) {
  parts->with_totals |= sum->totals ^ parts->row_totals;
  parts->varying |= compare(parts, sum->labels);
  if (depth > sum->total_depth) {
    memcpy(sum->total, value, sizeof sum->total);
    sum->total_depth = depth;
  }
  if (depth > sum->depth)
    return TRUE;
  if (sum->total_depth == sum->depth)
    memcpy(sum->total, sum->sum, sizeof sum->total);
  start(parts, sum, depth, line);
  return FALSE;
}

guint64 brote_parts_add(BroteParts *parts, BroteSum *sum, const double value[2], guint64 line) {
  guint8 depth = 0;
  guint64 replaced = 0;
  for (BroteLabelSet rest = parts->row_totals; rest; rest &= rest - 1)
    depth++;
  if (sum->count == 0) {
    start(parts, sum, depth, line);
  } else if (depth != sum->depth) {
    if (set_total_aside(parts, sum, value, depth, line))
      return 0;
  } else if (tell_apart(parts, sum) || parts->add_repeats) {
    parts->crossed_totals |= sum->totals ^ parts->row_totals;
    parts->added++;
  } else {
    parts->repeats++;
    parts->repeats_added |= sum->count > 1;
    replaced = sum->line;
    start(parts, sum, depth, line);
  }
  for (guint mark = 0; mark < 2; mark++) {
    sum->sum[mark] += value[mark];
    sum->largest[mark] = MAX(sum->largest[mark], value[mark]);
  }
  sum->nonzero += value[0] != 0;
  sum->count++;
  return replaced;
}
