#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_set_up();
  g_autoptr(GBytes) bytes = g_bytes_new(data, size);
  g_autoptr(BroteLayout) layout =
      brote_layout_guess(brote_source_new_from_bytes(bytes, "input", NULL), NULL);
  for (guint variant = 0; layout && variant < 4; variant++) {
    g_autoptr(BroteQuery) query = brote_query_new();
    const guint column = (guint)size % layout->n_columns;
    query->count = variant == 1;
    if (variant >= 2)
      brote_query_add(query,
                      (const char *const[]){layout->columns[layout->n_columns - 1].name, NULL},
                      NULL, NULL);
    if (variant == 3 && layout->sample->len) {
      query->time = g_strdup(layout->columns[0].name);
      query->where = g_new0(char *, 2);
      query->where[0] = g_strconcat(layout->columns[column].name, "=",
                                    ((GStrv)layout->sample->pdata[0])[column], NULL);
    }
    g_autoptr(BroteCases) cases = brote_cases_extract(layout, query, NULL, NULL);
    if (cases)
      brote_data_unref(brote_data_from_cases(layout, query, cases));
    else
      g_strfreev(brote_layout_list_values(layout, column, NULL, NULL));
  }
  return 0;
}
