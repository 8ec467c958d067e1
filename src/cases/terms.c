#include "cases/terms.h"

#include <string.h>

static gboolean is_headed(const BroteColumn *column, const char *key) {
  g_autofree char *measure = column->measure ? brote_cell_dup_key(column->measure) : NULL;
  return g_str_equal(column->key, key) || g_strcmp0(measure, key) == 0;
}

gboolean brote_term_takes(const BroteTerm *term, const BroteLayout *layout, guint column) {
  return layout->wide ? brote_layout_is_time_across(layout, column) &&
                            (!term->in_header || is_headed(&layout->columns[column], term->key))
                      : (int)column == term->column;
}

static gboolean add_term(BroteTerms *terms, const BroteClock *clock, BroteTerm term,
                         GError **error) {
  const BroteLayout *layout = clock->layout;
  if (terms->len == BROTE_MAX_TERMS)
    return brote_fail(error, _("At most %d columns can be combined"), BROTE_MAX_TERMS);
  term.key = term.name ? brote_cell_dup_key(term.name) : NULL;
  for (guint c = 0; c < layout->n_columns && term.key &&
                    (clock->by_year || clock->by_month || layout->across_series);
       c++)
    term.in_header |=
        brote_layout_is_time_across(layout, c) && is_headed(&layout->columns[c], term.key);
  terms->items[terms->len++] = term;
  return TRUE;
}

static gboolean add_named(BroteTerms *terms, const BroteClock *clock, GStrv names, guint recipe,
                          double sign, GError **error) {
  for (; names && *names; names++) {
    const int column = clock->layout->wide ? -1 : brote_layout_find(clock->layout, *names, error);
    if ((column < 0 && !clock->layout->wide) ||
        !add_term(terms, clock,
                  (BroteTerm){.name = *names, .column = column, .recipe = recipe, .sign = sign},
                  error))
      return FALSE;
  }
  return TRUE;
}

static gboolean ask_for_series(const BroteLayout *layout, GStrv names, BroteAccount *account,
                               GError **error) {
  g_autofree char *list = g_strjoinv(", ", names);
  if (layout->is_list)
    return brote_account_ask(
        account, BROTE_ASK_SERIES, -1, names, error,
        _("“%s” looks like a list with one row per case. Count its rows (--count)"),
        layout->source->name);
  return brote_account_ask(account, BROTE_ASK_SERIES, -1, names, error,
                           _("“%s” has several series. Choose one (--series): %s"),
                           layout->source->name, list);
}

static gboolean is_named_in(GStrv list, const BroteLayout *layout, guint column) {
  for (; list && *list; list++) {
    g_autofree char *name = g_strndup(*list, strcspn(*list, "="));
    if (brote_layout_find(layout, name, NULL) == (int)column)
      return TRUE;
  }
  return FALSE;
}

static gboolean add_only_series(BroteTerms *terms, const BroteClock *clock, guint recipe,
                                BroteAccount *account, GError **error) {
  const BroteLayout *layout = clock->layout;
  if (layout->across_series && layout->across_series[1])
    return ask_for_series(layout, g_strdupv(layout->across_series), account, error);
  g_autoptr(GStrvBuilder) names = g_strv_builder_new();
  guint count = 0;
  int only = -1;
  for (guint c = 0; c < layout->n_columns; c++) {
    if (!layout->columns[c].series || brote_clock_uses(clock, c) ||
        is_named_in(clock->query->where, layout, c) || is_named_in(clock->query->add, layout, c))
      continue;
    g_strv_builder_add(names, layout->columns[c].name);
    only = (int)c;
    count++;
  }
  if (count > 1)
    return ask_for_series(layout, g_strv_builder_end(names), account, error);
  if (count == 1 || layout->wide)
    return add_term(terms, clock,
                    (BroteTerm){.name = count ? layout->columns[only].name : NULL,
                                .column = only,
                                .recipe = recipe,
                                .sign = 1},
                    error);
  if (clock->time < 0 || layout->columns[clock->time].distinct == layout->sample->len)
    return brote_account_ask(
        account, BROTE_ASK_SERIES, -1, NULL, error,
        _("“%s” has no column of counts. If each row is one case, count them (--count)"),
        layout->source->name);
  return terms->counts = TRUE;
}

gboolean brote_terms_plan(BroteTerms *terms, const BroteClock *clock, BroteAccount *account,
                          GError **error) {
  const BroteQuery *query = clock->query;
  const BroteLayout *layout = clock->layout;
  terms->counts = query->count;
  if (query->count && layout->wide)
    return brote_fail(error, _("Rows cannot be counted in a file with dates as columns"));
  for (guint i = 0; i < MAX(query->n_recipes, 1) && !terms->counts; i++) {
    const BroteRecipe *recipe = &query->recipes[i];
    if (!(recipe->plus ? add_named(terms, clock, recipe->plus, i, 1, error)
                       : add_only_series(terms, clock, i, account, error)) ||
        !add_named(terms, clock, recipe->minus, i, -1, error))
      return FALSE;
  }
  for (guint k = 0; k < terms->len; k++) {
    if (layout->across_series && layout->across_series[1] && !terms->items[k].in_header)
      return ask_for_series(layout, g_strdupv(layout->across_series), account, error);
    for (guint c = 0; c < layout->n_columns; c++)
      if (brote_term_takes(&terms->items[k], layout, c))
        account->columns[c] = BROTE_USE_COUNTS;
  }
  return !terms->counts || clock->time >= 0 ||
         brote_account_ask(account, BROTE_ASK_TIME, -1, NULL, error,
                           _("Counting rows needs a column of dates (--time)"));
}

void brote_terms_clear(BroteTerms *terms) {
  for (guint k = 0; k < terms->len; k++)
    g_free(terms->items[k].key);
}
