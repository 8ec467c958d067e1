#include "cases/verdict.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "cases/labels.h"

#define VALUES_QUOTED 4

typedef struct {
  const BroteTally *tally;
  const BroteParts *parts;
  const BroteLayout *layout;
  BroteAccount *account;
  GError **error;
} Hearing;

static gboolean has(BroteLabelSet set, guint label) {
  return (set >> label & 1) != 0;
}

static const BroteColumn *column_of(const Hearing *h, guint label) {
  return &h->layout->columns[h->parts->labels[label].column];
}

/* The region if it is in the set, else its first column of text, else its first. */
static guint choose(const Hearing *h, BroteLabelSet set) {
  guint best = 0;
  int best_rank = -1;
  for (guint i = 0; i < h->parts->n_labels; i++) {
    const int rank = 2 * ((int)h->parts->labels[i].column == h->layout->region) +
                     (column_of(h, i)->kind == BROTE_COLUMN_TEXT);
    if (has(set, i) && rank > best_rank) {
      best = i;
      best_rank = rank;
    }
  }
  return best;
}

/* `format` takes the column's name and its first values. */
G_GNUC_PRINTF(3, 0)
static gboolean ask(const Hearing *h, guint label, const char *format) {
  const GPtrArray *values = h->parts->labels[label].first;
  g_autoptr(GString) quoted = g_string_new(NULL);
  GStrv choices = g_new0(char *, values->len + 1);
  for (guint i = 0; i < values->len; i++) {
    g_autofree char *start =
        g_utf8_substring(values->pdata[i], 0, MIN(30, g_utf8_strlen(values->pdata[i], -1)));
    choices[i] = g_strdup(values->pdata[i]);
    if (i <= VALUES_QUOTED)
      brote_text_join(quoted, ", ", i < VALUES_QUOTED ? g_strdelimit(start, "\r\n\033", ' ') : "…");
  }
  return brote_account_ask(h->account, BROTE_ASK_ROWS, (int)h->parts->labels[label].column, choices,
                           h->error, format, column_of(h, label)->name, quoted->str);
}

/* As in “Infection/Death/Recovery”, whose values may be mere letters. */
static gboolean lists_measures(const char *name) {
  g_auto(GStrv) pieces = g_strsplit(name, "/", 8);
  guint measures = 0;
  for (guint i = 0; pieces[i]; i++) {
    g_autofree char *key = brote_word_dup_key(pieces[i]);
    measures += brote_word_classify_value(key) == BROTE_WORD_MEASURE;
  }
  return measures > 1;
}

/* What most values of a label say that it is. A column of remarks says nothing. */
static BroteWord classify_values(const Hearing *h, guint label) {
  const BroteLabelColumn *own = &h->parts->labels[label];
  guint counts[BROTE_WORD_SPAN + 1] = {0};
  for (guint i = 0; i < own->first->len && own->filled * 10 >= h->parts->rows * 9; i++) {
    g_autofree char *key = brote_word_dup_key(own->first->pdata[i]);
    counts[brote_word_classify_value(key)]++;
  }
  for (BroteWord word = BROTE_WORD_MEASURE; word <= BROTE_WORD_SPAN; word++)
    if (counts[word] * 2 >= own->first->len && counts[word] > 0)
      return word;
  return BROTE_WORD_OTHER;
}

/* As in Y for a year and W for a week. */
static gboolean has_only_letters(const BroteLabelColumn *label) {
  for (guint i = 0; i < label->first->len; i++)
    if (strlen(label->first->pdata[i]) > 1 ||
        !g_ascii_isalpha(*(const char *)label->first->pdata[i]))
      return FALSE;
  return TRUE;
}

static gboolean ages_overlap(const BroteLabelColumn *label) {
  g_autoptr(GArray) bands = g_array_new(FALSE, FALSE, sizeof(int[2]));
  for (guint i = 0; i < label->first->len; i++) {
    g_autofree char *key = brote_cell_dup_key(label->first->pdata[i]);
    int ages[2];
    if (!brote_word_read_ages(key, ages))
      continue;
    for (guint k = 0; k < 2 * bands->len; k += 2)
      if (ages[0] < g_array_index(bands, int, k + 1) && g_array_index(bands, int, k) < ages[1])
        return TRUE;
    g_array_append_vals(bands, ages, 1);
  }
  return FALSE;
}

static gboolean check_label(const Hearing *h, guint label) {
  const BroteParts *parts = h->parts;
  const BroteColumn *column = column_of(h, label);
  const guint values = parts->labels[label].first->len;
  const BroteWord seen = classify_values(h, label), word = seen ? seen
                                                           : has(parts->parts, label)
                                                               ? BROTE_WORD_OTHER
                                                               : column->word;
  const gboolean varying = has(parts->varying, label), telling = has(parts->telling, label);
  /* Spans and measures spoil a series even if they never share a date. */
  const gboolean mixed =
      varying || (values > 1 && values < parts->rows &&
                  (seen || (word == BROTE_WORD_SPAN && has_only_letters(&parts->labels[label]))));
  if (word == BROTE_WORD_SPAN && mixed)
    return ask(h, label,
               _("The column “%s” mixes spans of time (%s), which do not make one series. Choose "
                 "one (--where)"));
  if (word == BROTE_WORD_MEASURE && mixed)
    return ask(h, label,
               _("The column “%s” tells kinds of measure apart (%s). Choose one (--where), or add "
                 "them up (--add)"));
  if (word == BROTE_WORD_LEVEL && varying)
    return ask(h, label,
               _("The column “%s” lists several levels (%s), so adding would count cases twice. "
                 "Choose one (--where)"));
  if (varying && column->word != BROTE_WORD_PLACE && column->word != BROTE_WORD_CODE &&
      has(parts->parts, label) && ages_overlap(&parts->labels[label]))
    return ask(h, label,
               _("The ages in the column “%s” overlap (%s), so adding would count cases twice. "
                 "Choose some (--where)"));
  if (word == BROTE_WORD_SOURCE && telling)
    return ask(h, label,
               _("The column “%s” gives the same date from several sources (%s), which must not be "
                 "added. Choose one (--where)"));
  if ((brote_word_is_time(word) || column->kind == BROTE_COLUMN_DATE) && telling)
    return ask(h, label,
               _("The column “%s” is another time (%s), which tells rows of one time apart. Make "
                 "it the time (--time), choose one (--where), or add them up (--add)"));
  return TRUE;
}

/* Whether a total is not the sum of its parts. */
static gboolean totals_disagree(const BroteTally *tally) {
  for (guint i = 0; i < tally->buckets->len; i++) {
    for (guint k = 0; k < tally->terms.len; k++) {
      const BroteSum *sum = &brote_tally_get(tally, i)->sums[k];
      const BroteDecimal mark = tally->decimals[k];
      if (sum->total_depth > sum->depth &&
          fabs(sum->total[mark] - sum->sum[mark]) > 1e-9 * fabs(sum->sum[mark]))
        return TRUE;
    }
  }
  return FALSE;
}

/* A country among its regions doubles the sum, and one at three levels triples it. Two rows must be
 * equal to be one listed twice. */
static gboolean hides_a_total(const BroteTally *tally, guint k, gboolean pairs, gboolean unnamed) {
  guint sums = 0, doubled = 0;
  double most = 0;
  for (guint i = 0; i < tally->buckets->len; i++) {
    const BroteSum *sum = &brote_tally_get(tally, i)->sums[k];
    const double all = sum->sum[tally->decimals[k]], times = all / sum->largest[tally->decimals[k]];
    if (sum->nonzero < 2)
      continue;
    sums++;
    most = MAX(most, all);
    /* A row without a name may also hold the cases of no known place. */
    doubled += unnamed && times > 1.75 && times <= 2 ? TRUE
               : sum->nonzero == 2
                   ? pairs && times == 2
                   : fabs(times - 2) < 0.04 || (sum->nonzero > 4 && fabs(times - 3) < 0.01);
  }
  return doubled * 10 >= sums * 8 && doubled >= (most >= 20 ? 2 : 4);
}

static gboolean check_totals(const Hearing *h) {
  const BroteParts *parts = h->parts;
  const BroteLabelSet open = parts->varying & ~parts->allowed,
                      totals = parts->with_totals & ~parts->allowed;
  if (parts->crossed_totals || (totals && totals_disagree(h->tally)))
    return ask(h, choose(h, parts->crossed_totals ? parts->crossed_totals : totals),
               _("The column “%s” has a total that is not the sum of its other rows (%s). Choose "
                 "one (--where), or add up the others (--add)"));
  const BroteLabelSet suspects = open & parts->parts;
  const guint label = choose(h, suspects);
  for (guint k = 0; k < h->tally->terms.len && suspects && parts->added; k++) {
    const BroteTerm *term = &h->tally->terms.items[k];
    if (!parts->with_totals &&
        hides_a_total(h->tally, k, column_of(h, label)->word != BROTE_WORD_GROUP,
                      parts->labels[label].filled < parts->rows))
      return ask(h, label,
                 _("One row in the column “%s” (%s) is as large as the others together, so it "
                   "seems to be their total. Choose one (--where), or add them up (--add)"));
    if (term->fractions && term->key && brote_word_is_rate(term->key))
      return ask(h, label,
                 _("Rates cannot be added up over the column “%s” (%s). Choose one (--where)"));
  }
  return TRUE;
}

/* Without a choice of rows, nothing says that the places of a file make one whole. */
static gboolean check_regions(const Hearing *h) {
  const BroteParts *parts = h->parts;
  const BroteTerm *term = &h->tally->terms.items[0];
  if (h->tally->clock.query->where || (h->layout->wide && term->name && !term->in_header))
    return TRUE;
  BroteLabelSet regions = 0;
  gboolean answered = FALSE;
  for (guint i = 0; i < parts->n_labels; i++) {
    const BroteColumn *column = column_of(h, i);
    const gboolean place =
        column->word == BROTE_WORD_PLACE ||
        (column->word == BROTE_WORD_CODE && has(parts->parts & parts->varying, i));
    const gboolean several =
        has(parts->varying, i) ||
        (parts->labels[i].first->len > 1 && (int)parts->labels[i].column == h->layout->region);
    regions |=
        several && (place || (h->layout->wide && !has(parts->parts, i) && has(parts->telling, i)))
            ? 1U << i
            : 0;
    answered |= has(parts->allowed, i) && column->word != BROTE_WORD_GROUP;
  }
  return !regions || answered || parts->add_repeats ||
         ask(h, choose(h, regions),
             _("The column “%s” holds several regions or series (%s). Choose one (--where), or add "
               "them up (--add)"));
}

/* An unused column that could hold weeks or months, or −1. */
static int find_small_numbers(const Hearing *h) {
  for (guint c = 0; c < h->layout->n_columns; c++) {
    gboolean small = h->layout->columns[c].series && h->account->columns[c] == BROTE_USE_NONE &&
                     h->layout->columns[c].distinct > 1;
    for (guint row = 0; row < h->layout->sample->len && small; row++)
      small = brote_label_number(brote_layout_get_cell(h->layout, row, c)) <= 53;
    if (small)
      return (int)c;
  }
  return -1;
}

/* A row that comes twice is a correction; many are something that no column explains. */
static gboolean check_repeats(const Hearing *h) {
  const BroteParts *parts = h->parts;
  const guint64 repeats = parts->repeats / MAX(h->tally->terms.len, 1);
  const BroteClock *clock = &h->tally->clock;
  const gboolean years = clock->unit == BROTE_WORD_YEAR;
  const int finer = years && parts->repeats ? find_small_numbers(h) : -1;
  if (finer >= 0)
    return brote_clock_ask_for_unit(clock, finer, h->account, h->error);
  const gboolean few =
      !h->layout->wide && !years && !parts->repeats_added && !parts->added &&
      (repeats == 1 ? h->tally->buckets->len > 1 : repeats * 10 <= h->tally->buckets->len);
  if (parts->repeats == 0 || few)
    return TRUE;
  const int time = clock->time;
  if (time < 0 || h->layout->wide)
    return brote_account_ask(
        h->account, BROTE_ASK_TIME, -1, NULL, h->error,
        _("“%s” gives some times more than once, and nothing tells them apart. Point at the header "
          "(--header) or the years (--year-column), or choose rows (--where)"),
        h->layout->source->name);
  return brote_account_ask(
      h->account, BROTE_ASK_ROWS, time, NULL, h->error,
      _("Many rows share a time in the column “%s”. If each is one case, count them (--count); "
        "otherwise choose rows (--where), or add them up (--add)"),
      h->layout->columns[time].name);
}

static gboolean check_periods(const Hearing *h) {
  const BroteParts *parts = h->parts;
  for (guint i = 0; i < parts->n_labels; i++)
    if ((int)parts->labels[i].column == parts->end && !has(parts->allowed, i) &&
        parts->longest >= 28 && parts->longest / 3 > parts->shortest)
      return brote_account_ask(
          h->account, BROTE_ASK_ROWS, parts->end, NULL, h->error,
          _("By the column “%s”, rows span from %u to %u days, which do not make one series. "
            "Choose rows (--where), or take them all (--add)"),
          column_of(h, i)->name, parts->shortest, parts->longest);
  return TRUE;
}

static gboolean check_untimed(const Hearing *h, const BroteCases *cases) {
  const guint64 lost = h->tally->untimed;
  if (lost <= 3 || lost * 3 <= h->account->n_rows[BROTE_ROW_USED])
    return TRUE;
  return brote_account_ask(h->account, BROTE_ASK_TIME, h->tally->clock.time, NULL, h->error,
                           _("%s rows could not be placed in time. %s. Point at the time (--time) "
                             "or the header (--header)"),
                           brote_show((double)lost, 1).text,
                           (const char *)cases->skipped->pdata[0]);
}

static void say_what_was_added(const Hearing *h, BroteCases *cases) {
  const BroteParts *parts = h->parts;
  const BroteLabelSet added = parts->varying & parts->parts;
  g_autoptr(GString) names = g_string_new(NULL);
  for (guint i = 0; i < parts->n_labels && parts->added; i++) {
    if (!has(added, i))
      continue;
    h->account->columns[parts->labels[i].column] = BROTE_USE_ADDED;
    brote_text_join(names, ", ", column_of(h, i)->name);
  }
  if (parts->added)
    brote_notices_add(cases->notices, "summed", _("Rows of the same time were added up, over: %s."),
                      names->len ? names->str
                                 : h->layout->columns[MAX(h->tally->clock.time, 0)].name);
}

/* A list may have a row for each infection, and another when that person dies or recovers. */
static gboolean check_kinds_listed(const Hearing *h) {
  for (guint i = 0; i < h->parts->n_labels; i++) {
    const BroteColumn *column = column_of(h, i);
    if (!has(h->parts->allowed, i) && lists_measures(column->name))
      return brote_account_ask(h->account, BROTE_ASK_ROWS, (int)h->parts->labels[i].column,
                               g_new0(char *, 1), h->error,
                               _("The column “%s” tells kinds of measure apart. Choose one "
                                 "(--where), or add them up (--add)"),
                               column->name);
  }
  return TRUE;
}

gboolean brote_verdict_reach(const BroteTally *tally, BroteCases *cases, BroteAccount *account,
                             GError **error) {
  const BroteParts *parts = tally->parts;
  const Hearing h = {tally, parts, tally->clock.layout, account, error};
  for (guint k = 0; k < tally->terms.len && h.layout->wide; k++)
    if (tally->terms.items[k].name && !tally->terms.items[k].found)
      return brote_fail(error, _("“%s” has no row “%s”"), h.layout->source->name,
                        tally->terms.items[k].name);
  if (!check_untimed(&h, cases))
    return FALSE;
  if (tally->terms.counts)
    return check_kinds_listed(&h);
  if (!check_regions(&h))
    return FALSE;
  for (guint i = 0; i < parts->n_labels; i++)
    if (!has(parts->allowed, i) && !check_label(&h, i))
      return FALSE;
  if (parts->telling && !parts->add_repeats)
    return ask(&h, choose(&h, parts->telling),
               _("Rows of one time differ in the column “%s” (%s). Choose one (--where), or add "
                 "them up if they are parts of one whole (--add)"));
  if (!check_repeats(&h) || !check_periods(&h) || !check_totals(&h))
    return FALSE;
  say_what_was_added(&h, cases);
  return TRUE;
}
