/* Lists the values of a column, for the choice of a region. */
#include <stdlib.h>
#include <string.h>

#include "cases/encoding.h"
#include "cases/layout.h"

#define LONGEST_VALUE 100 /* bytes; more is a footnote, not a region */
#define MAX_VALUES 20000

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
