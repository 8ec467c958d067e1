#include <archive.h>
#include <archive_entry.h>

#include "cases/read.h"

#define HEADER                                                                                     \
  "<row r='2'><c r='B2' t='s'><v>0</v></c><c r='D2' t='inlineStr'><is><t>n</t></is></c></row>"

static char *read_book(const char *settings, const char *rows, gsize cut) {
  g_autofree char *book =
      g_strconcat("<workbook>", settings,
                  "<sheets><sheet r:id='a'/><sheet r:id='b'/></sheets></workbook>", NULL);
  g_autofree char *sheet = g_strconcat("<?xml version='1.0'?><x:worksheet><x:sheetData>", rows,
                                       "</x:sheetData></x:worksheet>", NULL);
  const char *const parts[][2] = {
      {"xl/worksheets/data.xml", sheet},
      {"xl/workbook.xml", book},
      {"xl/worksheets/notes.xml", "<worksheet><row><c t='s'><v>0</v></c></row></worksheet>"},
      {"xl/_rels/workbook.xml.rels",
       "<R><Relationship Id='a' Target='worksheets/notes.xml'/><Relationship Id='b' "
       "Target='/xl/worksheets/data.xml'/></R>"},
      {"xl/styles.xml",
       "<s><numFmt numFmtId='170' formatCode='dd/mm'/><numFmt numFmtId='171' formatCode='0 "
       "\"days\"'/><cellXfs><xf numFmtId='171'/><xf numFmtId='170'/></cellXfs></s>"},
      {"xl/sharedStrings.xml", "<sst><si><r><t>wh</t></r><r><t>en</t></r></si></sst>"}};
  char bytes[8192];
  size_t size = 0;
  struct archive *zip = archive_write_new();
  archive_write_set_format_zip(zip);
  archive_write_open_memory(zip, bytes, sizeof bytes, &size);
  for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, parts[i][0]);
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_write_header(zip, entry);
    archive_write_data(zip, parts[i][1], strlen(parts[i][1]));
    archive_entry_free(entry);
  }
  archive_write_free(zip);
  return read_cases(bytes, (gssize)(cut ? cut : size), "--time when");
}

static void dates_strings_and_sheets(void) {
  static const char rows[] = HEADER
      "<row r='3'><c r='B3' s='1'><v>43903</v></c><c r='D3' s='0'><f>A1</f><v>998</v></c></row>"
      "<row r='4'><c r='B4' s='1'><v>43904</v></c><c r='D4'><v>1.204</v></c></row>";
  g_autofree char *usual = read_book("", rows, 0);
  g_autofree char *macintosh = read_book("<workbookPr date1904='1'/>", rows, 0);
  g_assert_cmpstr(usual, ==, "2020-03-13=998 2020-03-14=1.204");
  g_assert_cmpstr(macintosh, ==, "2024-03-14=998 2024-03-15=1.204");
}

static void damage_and_limits(void) {
  g_autofree char *cut = read_book("", HEADER, 70);
  g_autofree char *wide = read_book("", "<row><c r='ZZZZ1'><v>1</v></c></row>", 0);
  assert_mentions(cut, "workbook");
  assert_mentions(wide, "16384 columns");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/xlsx", dates_strings_and_sheets);
  ADD_TEST("/xlsx", damage_and_limits);
  return g_test_run();
}
