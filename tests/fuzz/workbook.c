/* The input as each part of an .xlsx, as the content of an .ods and as the records of an .xls.
 * Packing it here spares the fuzzer from guessing checksums and sector tables. */
#include "cases/pack.h"
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_set_up();
  if (size == 0)
    return 0;
  const Packed xlsx[] = {{"xl/workbook.xml", data, size},
                         {"xl/_rels/workbook.xml.rels", data, size},
                         {"xl/sheet.xml", data, size},
                         {0}};
  const Packed ods[] = {{"mimetype", "sheet", 0}, {"content.xml", data, size}, {0}};
  if (data[0] == '<') {
    g_free(show_rows(pack(xlsx), NULL));
    g_free(show_rows(pack(ods), NULL));
  } else {
    g_free(show_rows(pack_compound("Workbook", data, size), NULL));
  }
  return 0;
}
