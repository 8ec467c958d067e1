/* The input as a whole file: text with its quotation marks and code pages, JSON, a .zip, a .gz or
 * a compound file. */
#include "cases/pack.h"
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_set_up();
  g_free(show_rows(g_bytes_new(data, size), NULL));
  g_free(show_rows(g_bytes_new(data, size), "2"));
  return 0;
}
