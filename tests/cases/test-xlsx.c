#include "cases/pack.h"
#include "support/support.h"

#define TEXT(at, text) "<c r='" at "' t='inlineStr'><is><t>" text "</t></is></c>"
#define NUMBER(at, value) "<c r='" at "'><v>" #value "</v></c>"
#define STYLED(style, value) "<c s='" #style "'><v>" #value "</v></c>"
#define ROW(cells) "<row>" cells "</row>"
#define TWO_ROWS ROW(NUMBER("A1", 1)) ROW(NUMBER("A2", 2))

/* No part has its usual name, and no name is in the letter case of its relationship. */
static GBytes *book(const char *settings, const char *rows, const char *after) {
  g_autofree char *workbook = g_strconcat(
      "<workbook>", settings,
      "<sheets><sheet name='Old' state='hidden' r:id='h'/><sheet name='Notes' r:id='a'/>"
      "<sheet name='Año' r:id='b'/></sheets></workbook>",
      NULL);
  g_autofree char *sheet = g_strconcat("<?xml version='1.0'?><x:worksheet><x:sheetData>", rows,
                                       "</x:sheetData>", after, "</x:worksheet>", NULL);
  return pack((const Packed[]){
      {"_rels/.rels", "<R><Relationship Type='x/officeDocument' Target='b/main.xml'/></R>", 0},
      {"B/Main.xml", workbook, 0},
      {"B/_rels/Main.xml.rels",
       "<R><Relationship Id='a' Target='s/notes.xml'/><Relationship Id='b' Target='/b/data.xml'/>"
       "<Relationship Id='h' Target='s/old.xml'/><Relationship Type='x/styles' "
       "Target='../looks.xml'/><Relationship Type='x/sharedStrings' Target='my%20words.xml'/></R>",
       0},
      {"B/Data.xml", sheet, 0},
      {"B/S/Old.xml", "<worksheet>" TWO_ROWS "</worksheet>", 0},
      {"B/S/Notes.xml", "<worksheet><row><c t='s'><v>0</v></c></row></worksheet>", 0},
      {"Looks.xml",
       "<s><numFmt numFmtId='170' formatCode='dd/mm'/><numFmt numFmtId='171' formatCode='0 "
       "\"days\"'/><numFmt numFmtId='172' formatCode='_-* #,##0\\ _D_M_-'/><numFmt numFmtId='173' "
       "formatCode='[$-411]m\"月\"d\"日\"'/><cellXfs><xf numFmtId='171'/><xf numFmtId='170'/><xf "
       "numFmtId='172'/><xf numFmtId='58'/><xf numFmtId='173'/></cellXfs></s>",
       0},
      {"B/My Words.xml",
       "<sst><si><r><t>wh</t></r><r><t>en</t></r><rPh><t>x</t></rPh></si>"
       "<si><t>New_x000D_\ncases_x005F_x0041_</t></si></sst>",
       0},
      {0}});
}

static void sheets(void) {
  assert_rows(book("", TWO_ROWS, ""), NULL, "[Old,Notes,*Año] 1:1 2:2");
  assert_rows(book("", TWO_ROWS, ""), "notes", "[Old,*Notes,Año] 1:when");
  assert_rows(book("", TWO_ROWS, ""), "x",
              "error: “file” has no sheet “x”. It has: Old, Notes, Año");
}

static void cells(void) {
  static const char rows[] =
      "<row r='3'><c r='B3' t='s'><v>1</v></c><c "
      "t='b'><v>1</v></c><c><f>A1</f><v>1.204</v></c></row>" ROW(
          STYLED(0, 43903) STYLED(1, 43903) STYLED(2, 43903) STYLED(3, 43903) STYLED(4, 43903));
  assert_rows(book("", rows, ""), "ano",
              "[Old,Notes,*Año] 3:|New\ncases_x0041_|TRUE|1.2040 "
              "4:43903|2020-03-13|43903|2020-03-13|2020-03-13");
  assert_rows(book("", ROW(STYLED(1, 43903.9999999) STYLED(1, 43903.999)), ""), "ano",
              "[Old,Notes,*Año] 1:2020-03-14|2020-03-13");
  assert_rows(book("<workbookPr date1904='1'/>", ROW(STYLED(1, 43903)), ""), "ano",
              "[Old,Notes,*Año] 1:2024-03-14");
}

static void merged_labels_repeat_and_counts_do_not(void) {
  static const char rows[] = ROW(TEXT("A1", "Title")) ROW(TEXT("A2", "Place") NUMBER("C2", 2020))
      ROW(TEXT("A3", "South") NUMBER("B3", 7) TEXT("C3", "men") NUMBER("D3", 50))
          ROW(TEXT("C4", "women")) ROW(TEXT("C5", "all"));
  static const char merges[] =
      "<x:mergeCells><x:mergeCell ref='D3:D4'/><x:mergeCell ref='A3:A4'/><x:mergeCell ref='B3:B4'/>"
      "<x:mergeCell ref=\"C2:D2\"/><x:mergeCell ref='A1:D1'/></x:mergeCells>";
  assert_rows(
      book("", rows, merges), "ano",
      "[Old,Notes,*Año] 1:Title 2:Place||2020|2020 3:South|7|men|50 4:South|7|women 5:||all");
}

static void damage_and_limits(void) {
  assert_refused(cut_short(book("", TWO_ROWS, ""), 70), "damaged");
  assert_refused(book("", TWO_ROWS "<row>", ""), "damaged");
  assert_refused(book("", TWO_ROWS ROW(NUMBER("ZZZZ3", 1)), ""), "16384 columns");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/xlsx", sheets);
  ADD_TEST("/xlsx", cells);
  ADD_TEST("/xlsx", merged_labels_repeat_and_counts_do_not);
  ADD_TEST("/xlsx", damage_and_limits);
  return g_test_run();
}
