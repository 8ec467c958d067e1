#include "cases/filter.h"

#include <string.h>

#include "base/text.h"
#include "cases/encoding.h"

#define MAX_REMEMBERED 20000

typedef struct {
  guint column;
  char *value, *key;
  gboolean met;
  GHashTable *verdicts; /* cell → this condition if it matches, else NULL: folding is slow */
} Condition;

struct BroteFilter {
  const BroteLayout *layout;
  GArray *conditions; /* sorted by column */
};

/* "Peru." is Peru. */
static char *dup_key(const char *text) {
  char *key = brote_cell_dup_key(text);
  if (strlen(key) > 1 && g_str_has_suffix(key, "."))
    key[strlen(key) - 1] = '\0';
  return key;
}

static void condition_clear(gpointer data) {
  Condition *condition = data;
  g_free(condition->value);
  g_free(condition->key);
  g_hash_table_unref(condition->verdicts);
}

static int by_column(gconstpointer a, gconstpointer b) {
  return (int)((const Condition *)a)->column - (int)((const Condition *)b)->column;
}

BroteFilter *brote_filter_new(const BroteLayout *layout, const char *const *where,
                              BroteAccount *account, GError **error) {
  g_autoptr(BroteFilter) filter = g_new(BroteFilter, 1);
  *filter = (BroteFilter){layout, g_array_new(FALSE, FALSE, sizeof(Condition))};
  g_array_set_clear_func(filter->conditions, condition_clear);
  for (; where && *where; where++) {
    const char *equals = strchr(*where, '=');
    if (!equals) {
      (void)brote_fail_usage(error, _("“%s” should have the form %s"), *where, "COLUMN=VALUE");
      return NULL;
    }
    g_autofree char *name = g_strndup(*where, (gsize)(equals - *where));
    const int column = brote_layout_find(layout, name, error);
    if (column < 0)
      return NULL;
    const Condition condition = {(guint)column, g_strdup(equals + 1), dup_key(equals + 1), FALSE,
                                 g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    g_array_append_val(filter->conditions, condition);
    if (account->columns[column] == BROTE_USE_NONE)
      account->columns[column] = BROTE_USE_FILTER;
  }
  g_array_sort(filter->conditions, by_column);
  return g_steal_pointer(&filter);
}

void brote_filter_free(BroteFilter *filter) {
  g_array_unref(filter->conditions);
  g_free(filter);
}

static gboolean matches(const BroteFilter *filter, Condition *condition, const char *cell) {
  gpointer verdict = NULL;
  if (!g_hash_table_lookup_extended(condition->verdicts, cell, NULL, &verdict)) {
    g_autofree char *text = brote_encoding_dup_cell(cell, filter->layout->source->legacy);
    g_autofree char *key = dup_key(text);
    verdict = g_str_equal(key, condition->key) ? condition : NULL;
    if (g_hash_table_size(condition->verdicts) < MAX_REMEMBERED)
      g_hash_table_insert(condition->verdicts, g_strdup(cell), verdict);
  }
  condition->met |= verdict != NULL;
  return verdict != NULL;
}

gboolean brote_filter_keeps(BroteFilter *filter, const BroteRow *row) {
  gboolean all = TRUE, any = FALSE;
  for (guint i = 0; i < filter->conditions->len; i++) {
    Condition *condition = &g_array_index(filter->conditions, Condition, i);
    any |= matches(filter, condition,
                   condition->column < row->n_cells ? row->cells[condition->column] : "");
    if (i + 1 == filter->conditions->len || condition[1].column != condition->column) {
      all &= any;
      any = FALSE;
    }
  }
  return all;
}

gboolean brote_filter_check(const BroteFilter *filter, GError **error) {
  for (guint i = 0; i < filter->conditions->len; i++) {
    const Condition *condition = &g_array_index(filter->conditions, Condition, i);
    if (condition->met)
      continue;
    const char *column = filter->layout->columns[condition->column].name;
    g_autofree const char **seen =
        (const char **)g_hash_table_get_keys_as_array(condition->verdicts, NULL);
    const char *nearest = brote_text_nearest(condition->value, seen);
    if (!nearest)
      return brote_fail(error, _("No row has “%s” in the column “%s”"), condition->value, column);
    g_autofree char *text = brote_encoding_dup_cell(nearest, filter->layout->source->legacy);
    return brote_fail(error, _("No row has “%s” in the column “%s”. Did you mean “%s”?"),
                      condition->value, column, text);
  }
  return TRUE;
}
