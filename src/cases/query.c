#include "cases/query.h"

#include "base/text.h"

const char *const brote_direction_names[] = {"guess", "down", "across", NULL};

BroteQuery *brote_query_new(void) {
  return g_new0(BroteQuery, 1);
}

gboolean brote_query_add(BroteQuery *query, const char *const *plus, const char *const *minus,
                         const char *meaning) {
  if (query->n_recipes == BROTE_MAX_SERIES)
    return FALSE;
  query->recipes[query->n_recipes++] =
      (BroteRecipe){plus && *plus ? g_strdupv((GStrv)plus) : NULL,
                    minus && *minus ? g_strdupv((GStrv)minus) : NULL, g_strdup(meaning)};
  return TRUE;
}

BroteQuery *brote_query_copy(const BroteQuery *query) {
  BroteQuery *copy = brote_query_new();
  *copy = (BroteQuery){.sheet = g_strdup(query->sheet),
                       .header_line = query->header_line,
                       .no_header = query->no_header,
                       .direction = query->direction,
                       .time = g_strdup(query->time),
                       .year_column = g_strdup(query->year_column),
                       .month_column = g_strdup(query->month_column),
                       .week_column = g_strdup(query->week_column),
                       .add = g_strdupv(query->add),
                       .where = g_strdupv(query->where),
                       .count = query->count,
                       .order = query->order,
                       .year = query->year,
                       .from = g_strdup(query->from),
                       .to = g_strdup(query->to)};
  for (guint i = 0; i < query->n_recipes; i++) {
    const BroteRecipe *recipe = &query->recipes[i];
    brote_query_add(copy, (const char *const *)recipe->plus, (const char *const *)recipe->minus,
                    recipe->meaning);
  }
  return copy;
}

void brote_query_free(BroteQuery *query) {
  for (guint i = 0; i < query->n_recipes; i++) {
    g_strfreev(query->recipes[i].plus);
    g_strfreev(query->recipes[i].minus);
    g_free(query->recipes[i].meaning);
  }
  g_free(query->sheet);
  g_free(query->time);
  g_free(query->year_column);
  g_free(query->month_column);
  g_free(query->week_column);
  g_strfreev(query->add);
  g_strfreev(query->where);
  g_free(query->from);
  g_free(query->to);
  g_free(query);
}

char *brote_recipe_dup_name(const BroteRecipe *recipe) {
  GString *name = g_string_new(NULL);
  for (guint i = 0; recipe->plus && recipe->plus[i]; i++)
    brote_text_join(name, " + ", recipe->plus[i]);
  for (guint i = 0; recipe->minus && recipe->minus[i]; i++)
    g_string_append_printf(name, " − %s", recipe->minus[i]);
  return g_string_free(name, FALSE);
}
