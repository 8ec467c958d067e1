#include "cases/pack.h"
#include "support/support.h"

#define TABLE "t,n\n1,4\n2,6\n"
#define TABLE_ROWS "1:t|n 2:1|4 3:2|6"

static void quotation_marks(void) {
  static const char *const rows[][2] = {
      {"1,\"a, \"\"b\"\"\",4", "2:1|a, \"b\"|4 3:"},
      {"1,\"a,\nb\",4", "2:1|a,\nb|4 4:"},
      {"1,\"Old\" market,4", "2:1|\"Old\" market|4 3:"},
      {"1,\"Old, or new\" market,4", "2:1|\"Old, or new\" market|4 3:"},
      {"1,\"Old market,4", "2:1|\"Old market|4 3:"},
      {"1,5\" tall,4", "2:1|5\" tall|4 3:"},
      {"1,\"say \"hi\", twice\",4", "2:1|say \"hi\", twice|4 3:"},
      {"1,\"say \\\"hi\\\", twice\",4", "2:1|say \"hi\", twice|4 3:"},
      {"1,\"5\\\", tall\",4", "2:1|5\", tall|4 3:"},
      {"1,\"5\\\"\",4", "2:1|5\"|4 3:"},
      {"1,\"C:\\data\\\",4", "2:1|C:\\data\\|4 3:"},
      {"1,\",4\n2,\",5", "2:1|\"|4 3:2|\"|5 4:"},
      {"1,\"open,4\n2,shut\",5", "2:1|\"open|4 3:2|shut\"|5 4:"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
    g_autofree char *text = g_strconcat("t,note,n\n", rows[i][0], "\n9,\"x\",7\n", NULL);
    g_autofree char *expected = g_strconcat("1:t|note|n ", rows[i][1], "9|x|7", NULL);
    assert_rows(bytes_of(text), NULL, expected);
  }
  assert_refused(bytes_of("t,note,n\n1,\"a, b,4\n2,c,5\n3,d,6\n"), "line 2");
}

/* Long enough for rows to straddle the reader's chunks. */
static void odd_notes_never_move_a_count(void) {
  static const char *const notes[] = {"plain",          "\"a,b\"",    "\"two\nlines\"",
                                      "\"Old\" market", "\"unclosed", "\"a\\\"b\"",
                                      "\"\"\"\"",       "\""};
  g_autoptr(GRand) rand = g_rand_new_with_seed(13);
  g_autoptr(GString) text = g_string_new("t,note,n\n");
  const guint count = 40000;
  for (guint i = 0; i < count; i++)
    g_string_append_printf(text, "%u,%s,%u\r\n", i,
                           notes[g_rand_int_range(rand, 0, G_N_ELEMENTS(notes))], 3 * i);
  g_autofree char *shown = show_rows(bytes_of(text->str), NULL);
  g_auto(GStrv) rows = g_strsplit_set(shown, ":", -1);
  g_assert_cmpuint(g_strv_length(rows), ==, count + 2);
  for (guint i = 0; i < count; i++) {
    g_assert_cmpuint(g_ascii_strtoull(rows[i + 2], NULL, 10), ==, i);
    g_assert_cmpuint(g_ascii_strtoull(strrchr(rows[i + 2], '|') + 1, NULL, 10), ==, (guint64)3 * i);
  }
}

static void code_pages_of_short_files(void) {
  static const char *const headers[][2] = {
      {"CP1250", "Gdańsk|zgony"},      {"CP1250", "Łódź|zakażenia"}, {"CP1250", "śląskie|n"},
      {"ISO-8859-2", "śląskie|Łódź"},  {"CP1250", "Plzeň|případy"},  {"CP1254", "İzmir|vaka"},
      {"CP1254", "Muğla|Ölüm sayısı"}, {"GBK", "日期|确诊"},         {"GBK", "省|女|病例"},
      {"BIG5", "日期|確診|四"},        {"CP932", "日付|陽性者数"},   {"CP949", "날짜|확진"},
      {"CP1252", "Año|Cataluña"},      {"CP1252", "¿Región?|m³"},    {"CP1252", "Tromsø|Forlì"},
      {"CP1252", "Côte|São Tomé"},     {"CP1252", "Ísafjörður|Þór"}, {"CP850", "Año|Región"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(headers); i++) {
    g_autofree char *bytes = g_convert(headers[i][1], -1, headers[i][0], "UTF-8", NULL, NULL, NULL);
    g_autofree char *expected = g_strconcat("1:", headers[i][1], NULL);
    assert_rows(bytes_of(bytes), NULL, expected);
  }
}

static void json(void) {
  assert_rows(
      bytes_of("[{\"t\":1,\"p\":{\"n\":\"\\u00f1\\\"\"},\"l\":[1]},{\"n\":1.204,\"t\":null}]"),
      NULL, "1:t|p.n|l|n 2:1|ñ\" 3:|||1.2040");
  assert_rows(bytes_of("{\"t\":1,\"n\":4}\n{\"t\":2,\"n\":6}\n"), NULL, TABLE_ROWS);
  assert_rows(bytes_of("[[\"t\",\"n\"],[1,4],[2,6]]"), NULL, TABLE_ROWS);
  assert_rows(
      bytes_of("{\"about\":[{\"by\":\"us\"}],\"d\":{\"e\":[{\"t\":1583020800000},{\"t\":5}]}}"),
      NULL, "[about,*d.e] 1:t 2:2020-03-01 3:5");
  assert_rows(bytes_of("{\"1/3\":{\"n\":4},\"2/3\":{\"n\":6}}"), NULL, "1:|n 2:1/3|4 3:2/3|6");
  assert_rows(bytes_of("[t],n\n1,4\n"), NULL, "1:[t]|n 2:1|4");
  assert_refused(bytes_of("[{\"t\":1},\n{\"t\":"), "line 2");
  assert_refused(bytes_of("{\"t\":1}"), "no list of records");
  g_autofree char *deep = g_strnfill(100000, '[');
  assert_refused(bytes_of(deep), "64 levels");
}

static GBytes *ods(const char *rows) {
  g_autofree char *content =
      g_strconcat("<o:d><s:style s:name='h'><s:table-properties t:display='false'/></s:style>"
                  "<t:table t:name='Old' t:style-name='h'><t:table-row "
                  "t:number-rows-repeated='2'><t:table-cell "
                  "o:value='1'/></t:table-row></t:table><t:table t:name='New'>",
                  rows, "</t:table></o:d>", NULL);
  return pack((const Packed[]){{"mimetype", "sheet", 0}, {"content.xml", content, 0}, {0}});
}

static void open_document(void) {
  assert_rows(
      ods("<t:table-row t:number-rows-repeated='2'><t:table-cell "
          "t:number-columns-repeated='16384'/>"
          "</t:table-row><t:table-row><t:table-cell t:number-rows-spanned='2'><o:annotation><x:p>no"
          "</x:p></o:annotation><x:p>La<x:s/><x:span>Paz</x:span></x:p></"
          "t:table-cell><t:table-cell "
          "o:date-value='2021-03-01T10:00:00'><x:p>1/3</x:p></t:table-cell><t:table-cell "
          "o:value='1204' "
          "t:number-columns-repeated='2'><x:p>1.204</x:p></t:table-cell></t:table-row>"
          "<t:table-row><t:covered-table-cell/><t:table-cell o:value='0' c:value-type='error'><x:p>"
          "#N/A</x:p></t:table-cell></t:table-row>"),
      NULL, "[Old,*New] 3:La Paz|2021-03-01|1204|1204 4:La Paz|#N/A");
  assert_refused(ods("<t:table-row t:number-rows-repeated='999999'><t:table-cell o:value='1' "
                     "t:number-columns-repeated='999'/></t:table-row>"),
                 "limit");
}

#define RECORD(stream, kind, ...)                                                                  \
  add_record(stream, kind, (const guint8[]){__VA_ARGS__}, sizeof((const guint8[]){__VA_ARGS__}))

static void add_record(GByteArray *stream, guint kind, const guint8 *data, guint size) {
  g_byte_array_append(stream, (const guint8[]){kind & 0xff, kind >> 8, size, 0}, 4);
  g_byte_array_append(stream, data, size);
}

static GBytes *xls(gboolean locked, guint missing) {
  g_autoptr(GByteArray) s = g_byte_array_new();
  RECORD(s, 0x809, 0, 6);
  const guint sheet_offset = s->len + 4;
  RECORD(s, 0x85, 0, 0, 0, 0, 0, 0, 1, 0, 'S');
  RECORD(s, locked ? 0x2f : 0x22, 0, 0);
  RECORD(s, 0xe0, 0, 0, 0, 0);
  RECORD(s, 0xe0, 0, 0, 14, 0);
  /* "abł", whose last letter is in the next record, in two bytes. */
  RECORD(s, 0xfc, 1, 0, 0, 0, 1, 0, 0, 0, 3, 0, 0, 'a', 'b');
  RECORD(s, 0x3c, 1, 0x42, 0x01);
  RECORD(s, 0x0a, 0);
  put_32(s->data + sheet_offset, s->len);
  RECORD(s, 0x809, 0, 6);
  /* The second row comes first: the serial 43903 as a date, and −150 hundredths. */
  RECORD(s, 0xbd, 1, 0, 1, 0, 1, 0, 0xfe, 0xad, 2, 0, 0, 0, 0xab, 0xfd, 0xff, 0xff, 2, 0);
  RECORD(s, 0xfd, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  RECORD(s, 0x203, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x04, 0x40);
  RECORD(s, 0x06, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xff, 0xff);
  RECORD(s, 0x207, 1, 0, 0, 'f');
  RECORD(s, 0x809, 0, 6); /* a chart, with a number of its own */
  RECORD(s, 0x27e, 0, 0, 0, 0, 0, 0, 6, 0, 0, 0);
  RECORD(s, 0x0a, 0);
  RECORD(s, 0xe5, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0);
  RECORD(s, 0x0a, 0);
  return pack_compound("Workbook", s->data, s->len - missing);
}

static void old_excel(void) {
  assert_rows(xls(FALSE, 0), NULL, "1:abł|2.5|f 2:abł|2020-03-13|-1.5");
  assert_refused(xls(TRUE, 0), "password");
  assert_refused(xls(FALSE, 8), "damaged");
  assert_refused(cut_short(xls(FALSE, 0), 600), "damaged");
  assert_refused(pack_compound("EncryptionInfo", (const guint8 *)"x", 1), "password");
  assert_refused(pack_compound("WordDocument", (const guint8 *)"x", 1), "no table");
}

static void archives(void) {
  g_autoptr(GBytes) book = ods("");
  const Packed files[] = {{"README.txt", "These are the cases that we have counted.", 0},
                          {"__MACOSX/._cases.csv", "Not a table, but longer than one.", 0},
                          {"about.csv", "a,b\n", 0},
                          {"data/cases.csv", TABLE, 0},
                          {0}};
  const Packed books[] = {{"b.ods", g_bytes_get_data(book, NULL), g_bytes_get_size(book)}, {0}};
  assert_rows(pack(files), NULL, "[README.txt,about.csv,*data/cases.csv] " TABLE_ROWS);
  assert_rows(pack(files), "about.csv", "[README.txt,*about.csv,data/cases.csv] 1:a|b");
  assert_rows(pack(books), "b.ods: Old", "[*b.ods: Old,b.ods: New] 1:1 2:1");
  assert_rows(pack((const Packed[]){{NULL, TABLE, 0}, {0}}), NULL, TABLE_ROWS);
  assert_refused(cut_short(pack((const Packed[]){{NULL, TABLE, 0}, {0}}), 12), "damaged");
  assert_refused(cut_short(pack(files), 30), "damaged");
  assert_refused(pack((const Packed[]){{"map.png", "x", 0}, {0}}), "no table");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/source", quotation_marks);
  ADD_TEST("/source", odd_notes_never_move_a_count);
  ADD_TEST("/source", code_pages_of_short_files);
  ADD_TEST("/source", json);
  ADD_TEST("/source", open_document);
  ADD_TEST("/source", old_excel);
  ADD_TEST("/source", archives);
  return g_test_run();
}
