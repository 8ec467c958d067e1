#include "cases/read.h"
#include "cases/shape.h"

/* Two rows for each of two days in the country X, told apart by one column. */
#define PAIRS(column, one, other)                                                                  \
  "t,country," column ",n\n1,X," one ",1\n1,X," other ",3\n2,X," one ",2\n2,X," other ",4\n"
#define KINDS "date,Infection/Death\n2020-03-01,I\n2020-03-01,I\n2020-03-02,D\n2020-03-02,I\n"
#define IN_X "--where country=X"
#define ADDED "1=4 2=6 !summed"

static void only_parts_are_added(void) {
  static const Case cases[] = {
      {PAIRS("province", "p", "q"), IN_X, ADDED},
      {PAIRS("q", "0-4", "5-14"), IN_X, ADDED},
      {PAIRS("q", "0-14", "10+"), IN_X, "error: “q” overlap"},
      {PAIRS("q", "<5", "5+"), IN_X, ADDED},
      {PAIRS("q", "F", "M"), "", ADDED},
      {PAIRS("region_code", "11", "12"), IN_X, ADDED},
      {PAIRS("q", "a", "b") "1,Y,c,7\n2,Y,c,7\n", IN_X, ADDED},
      {PAIRS("q", "a", "b") "1,Y,a,7\n2,Y,b,7\n", IN_X, "error: “q” (a, b)"},
      {PAIRS("q", "a", "b"), "--add q", ADDED},
      {PAIRS("q", "a", "b"), "--where q=a --where q=b", ADDED},
      {PAIRS("province", "p", "q"), "", "error: “province” holds several regions"},
      {PAIRS("province", "p", "q"), "--add province", ADDED},
      {KINDS, "--count", "error: “Infection/Death” tells kinds"},
      {KINDS, "--count --where Infection/Death=I", "2020-03-01=2 2020-03-02=1"},
      {"date,n\n2020-01-01,4\n2020-01-08,6\n1 January - 23 June,10\n", "",
       "2020-01-01=4 2020-01-08=6 !skipped-rows"},
      {PAIRS("q", "Cases", "Deaths"), IN_X, "error: “q” tells kinds of measure"},
      {PAIRS("disease", "a", "b"), IN_X, "error: “disease” tells kinds of measure"},
      {PAIRS("areaType", "a", "b"), IN_X, "error: “areaType” lists several levels"},
      {PAIRS("q", "county", "borough"), IN_X, "error: “q” lists several levels"},
      {PAIRS("q", "Year", "Week"), IN_X, "error: “q” mixes spans"},
      {PAIRS("week", "1", "2"), IN_X, "error: “week” is another time"},
      {PAIRS("q", "a", "a"), IN_X, "error: share a time in the column “t”"},
      {PAIRS("q", "a", "a"), "--add t", ADDED},
      {"d,period,n\n2018-01-01,Y,900\n2019-01-06,W,3\n2019-01-13,W,4\n", "",
       "error: “period” mixes spans"},
      {"d,n\n2020-02,600\n2020-03-01,3\n2020-03-02,4\n", "", "error: whole months"},
      {"d,q\n2020-03-01,-72.5\n2020-03-02,-74.1\n", "", "error: no column of counts"},
      {"t,state,rate\n1,a,1.5\n1,b,2.5\n", "--where t=1", "error: Rates"},
      {"from,to,n\n2018-01-01,2018-12-31,900\n2019-01-06,2019-01-12,4\n2019-01-13,2019-01-19,4\n",
       "", "error: “to”, rows span from 7 to 365"}};
  check(cases, G_N_ELEMENTS(cases));
}

static void totals_are_not_added(void) {
  static const char hidden[] =
      "t,c,region,n\n1,X,a,10\n1,X,b,30\n1,X,c,40\n2,X,a,20\n2,X,b,40\n2,X,c,60\n";
  static const Case cases[] = {
      {PAIRS("age", "a", "b") "1,X,All ages,4\n2,X,All ages,6\n", IN_X, ADDED},
      {"t,sex,n\n1,Total,4\n1,F,1\n1,M,3\n2,Total,6\n", "", ADDED},
      {PAIRS("age", "a", "b") "1,X,Total,5\n", IN_X,
       "error: “age” has a total that is not the sum"},
      {PAIRS("age", "a", "b") "1,X,Total,5\n", "--add age", ADDED},
      {"t,age,sex,n\n1,all,F,1\n1,all,M,3\n1,a,all,2\n1,b,all,2\n", "", "error: has a total"},
      {"t,c,city,n\n1,X,,45\n1,X,a,30\n1,X,b,10\n2,X,,60\n2,X,a,40\n2,X,b,12\n", "--where c=X",
       "error: seems to be their total"},
      {hidden, "--where c=X", "error: seems to be their total"},
      {"week,n\n1,4\n2,6\nTotal 2020,10\nSource: the ministry\n", "", "1=4 2=6"}};
  check(cases, G_N_ELEMENTS(cases));
}

static void headers_of_two_rows(void) {
  static const char across[] =
      ",2020-03-13,,2020-03-14,\nplace,Cases,Deaths,Cases,Deaths\nA,4,0,6,1\n";
  static const Case cases[] = {
      {across, "--series cases", "2020-03-13=4 2020-03-14=6"},
      {across, "--series deaths", "2020-03-13=0 2020-03-14=1"},
      {across, "", "error: Cases, Deaths"},
      {",North,,South,\nday,ill,dead,ill,dead\n1,9,0,4,0\n2,9,1,6,1\n", "--series 'South ill'",
       "1=4 2=6"},
      {"place,2020-03-13,2020-03-13,2020-03-14\nA,4,0,6\n", "", "error: more than once"},
      {"region,day,n\nA,1,9\n,2,9\n,3,9\nB,1,4\n,2,6\n,3,7\n", "--where region=B", "1=4 2=6 3=7"}};
  check(cases, G_N_ELEMENTS(cases));
}

static void too_little_is_no_result(void) {
  g_autoptr(GString) file = g_string_new("date,place,n\n");
  for (int i = 0; i < 200; i++)
    g_string_append_printf(file, "2020-03-13,p%d,%d\n", i, i);
  const Case cases[] = {{file->str, "--where place=p7", "error: single point"},
                        {file->str, "--where place=p7 --from 2020-03-13", "2020-03-13=7"},
                        {"t,n\n1,1\n2,1\n3,1\n4,1\nv,1\nvi,1\nvii,1\nviii,1\n", "",
                         "error: 4 rows could not be placed"}};
  check(cases, G_N_ELEMENTS(cases));
}

static void every_row_and_column_has_a_fate(void) {
  static const char file[] = "A "
                             "title\n\nday,land,q,n,other\n1,X,a,1,0\n1,X,b,3,0\n1,Y,a,9,0\n?!,X,a,"
                             "2,0\nTotal,X,a,4,0\nA note,X\n";
  g_autoptr(BroteLayout) layout =
      brote_layout_guess(brote_source_open(test_write("a", file, -1), NULL), NULL);
  g_autoptr(BroteQuery) query = brote_query_new();
  query->where = g_strsplit("land=X", " ", -1);
  brote_query_add(query, (const char *const[]){"n", NULL}, NULL, NULL);
  g_autoptr(BroteAccount) asked = brote_account_new(layout);
  g_assert_null(brote_cases_read(layout, query, asked, NULL, NULL));
  g_assert_true(asked->asking == BROTE_ASK_ROWS && asked->column == 2);
  g_assert_cmpstrv(asked->choices, ((const char *const[]){"a", "b", NULL}));

  query->add = g_strsplit("q", " ", -1);
  g_autoptr(BroteAccount) account = brote_account_new(layout);
  g_autoptr(BroteCases) cases = brote_cases_read(layout, query, account, NULL, NULL);
  static const BroteRowFate rows[] = {BROTE_ROW_NOTE,  BROTE_ROW_HEADER,   BROTE_ROW_USED,
                                      BROTE_ROW_USED,  BROTE_ROW_FILTERED, BROTE_ROW_NOT_UNDERSTOOD,
                                      BROTE_ROW_TOTAL, BROTE_ROW_NOTE};
  static const BroteColumnUse columns[] = {BROTE_USE_TIME, BROTE_USE_FILTER, BROTE_USE_ADDED,
                                           BROTE_USE_COUNTS, BROTE_USE_NONE};
  g_assert_true(cases && account->asking == BROTE_ASK_NOTHING);
  g_assert_cmpmem(account->rows, layout->grid->len * sizeof *rows, rows, sizeof rows);
  g_assert_cmpmem(account->columns, layout->n_columns * sizeof *columns, columns, sizeof columns);
  g_assert_cmpuint(account->n_rows[BROTE_ROW_NOTE], ==, 2);
}

static void assert_meaning(const char *name, const char *values, const char *meaning) {
  g_autoptr(BroteCases) cases = brote_cases_new();
  g_auto(GStrv) words = g_strsplit(values, " ", -1);
  cases->n_series = 1;
  cases->names[0] = g_strdup(name);
  cases->series[0] = g_array_new(FALSE, FALSE, sizeof(BrotePoint));
  for (guint i = 0; words[i]; i++)
    g_array_append_vals(cases->series[0], &(BrotePoint){i, g_ascii_strtod(words[i], NULL)}, 1);
  g_assert_cmpstr(brote_shape_guess_meaning(cases, 0), ==, meaning);
}

static void the_shape_says_what_is_counted(void) {
  assert_meaning("Cases_Guinea", "49 86 103 99 127 158 151 208 248 281 344 340 410", "cumulative");
  assert_meaning("Cases", "1 4 2 9 6 14 11 19 8 12 5 7 1", "new");
  assert_meaning("Confirmed", "1 4 2 9 6 14 11 19 8 12 5 7 1", "new");
  assert_meaning("Cases", "3 8 26 76 225 298 258 233 189 128 68 29 14", "I");
  assert_meaning("newCases", "1 2 4 8 16", "new");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/account", only_parts_are_added);
  ADD_TEST("/account", totals_are_not_added);
  ADD_TEST("/account", headers_of_two_rows);
  ADD_TEST("/account", too_little_is_no_result);
  ADD_TEST("/account", every_row_and_column_has_a_fate);
  ADD_TEST("/account", the_shape_says_what_is_counted);
  return g_test_run();
}
