#include "fuzz/fuzz.h"

#define VARIANTS 8

/* The names come from the input itself, so that most queries get as far as the rows. */
static void fill_query(BroteQuery *query, const BroteLayout *layout, guint variant, guint column) {
  const char *name = layout->columns[column].name, *first = layout->columns[0].name;
  query->count = variant == 1;
  if (variant == 2 || variant == 3)
    brote_query_add(query, (const char *const[]){layout->columns[layout->n_columns - 1].name, NULL},
                    NULL, NULL);
  if (variant == 3 && layout->sample->len) {
    query->time = g_strdup(first);
    query->where = g_new0(char *, 2);
    query->where[0] = g_strconcat(name, "=", brote_layout_get_cell(layout, 0, column), NULL);
  }
  if (variant == 4 || variant == 5) {
    query->year_column = g_strdup(first);
    *(variant == 4 ? &query->week_column : &query->month_column) = g_strdup(name);
  }
  if (variant == 6)
    query->add = g_strdupv((char *[]){layout->columns[column].name, NULL});
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_set_up();
  g_autoptr(GBytes) bytes = g_bytes_new(data, size);
  g_autoptr(BroteLayout) guessed =
      brote_layout_guess(brote_source_new_from_bytes(bytes, "input", NULL), NULL);
  const BroteQuery pointing = {.header_line = (int)(size % 4),
                               .no_header = size % 7 == 0,
                               .direction = (BroteDirection)(size % 3)};
  g_autoptr(BroteLayout) pointed = guessed ? brote_layout_point(guessed, &pointing, NULL) : NULL;
  for (guint variant = 0; guessed && variant < VARIANTS; variant++) {
    const BroteLayout *layout = pointed && variant > 4 ? pointed : guessed;
    const guint column = (guint)size % layout->n_columns;
    g_autoptr(BroteQuery) query = brote_query_new();
    fill_query(query, layout, variant, column);
    g_autoptr(BroteCases) cases = brote_cases_extract(layout, query, NULL, NULL);
    if (cases)
      brote_data_unref(brote_data_from_cases(layout, query, cases));
    else if (variant == 0)
      g_strfreev(brote_layout_list_values(layout, column, NULL, NULL));
  }
  return 0;
}
