#include "cases/read.h"

#define MARCH "2020-03-13=4 2020-03-14=6"

static void dates(void) {
  static const char *const spellings[][2] = {
      {"2020-03-13T18:00:00+01:00", "2020-03-14 23:59:59Z"},
      {"13/03/2020", "14/3/2020 0:00:00"},
      {"3-13-20", "3-14-20 12:00 AM"},
      {"13.03.2020", "14.3.2020"},
      {"20200313", "20200314"},
      {"2020/03/13", "2020.3.14"},
      {"13-Mar-20", "14MAR2020"},
      {"March 13th, 2020", "Sat, 14 Mar 2020 10:00:00 GMT"},
      {"viernes, 13 de marzo de 2020", "sábado 14 de marzo del 2020"},
      {"43903", "43904.75"},
      {"2020-W11-5", "2020W11-6"},
      {"2020-03-13", "43904"}};
  for (gsize i = 0; i < G_N_ELEMENTS(spellings); i++) {
    g_autofree char *file =
        g_strdup_printf("cases\tdate\n6\t%s\n4\t%s\n", spellings[i][1], spellings[i][0]);
    check(&(Case){file, "", MARCH}, 1);
  }
  static const Case cases[] = {
      {"d,n\n12/3/2020,1\n13/3/2020,4\n14/3/2020,6\n", "--from 13/3/2020", MARCH},
      {"d,n\n2/3/2020,1\n13/3/2020,4\n14/3/2020,6\n", "--from 3/3/20 --to 1/4/2020",
       MARCH " !date-order"},
      {"d,n\n3/2/2020,1\n3/13/2020,4\n3/14/2020,6\n", "--from 3/4/2020", MARCH " !date-order"},
      {"d,n\n13/3/2020,4\n", "--from 31/2/2020", "error: not a date"},
      {"d,r,a,b\n13/3/2020,x,,4\n13/3/2020,y,1,4\n", "--where r=x --series a --series b",
       "error: “a” is empty"},
      {"# From: x\n# To: y\n4\n6\n", "", "0=4 1=6"},
      {"place,3/12/20,3/13/20,3/14/20\n,-,-,-\nx,,4,6\n", "--where place=x", MARCH},
      {"d,n\n1/22/78,3\n", "", "1978-01-22=3"},
      {"d,n\n1/3/2020,4\n2/3/2020,6\n", "", "2020-03-01=4 2020-03-02=6 !date-order"},
      {"d,n\n3/1/2020,4\n3/2/2020,6\n", "", "2020-03-01=4 2020-03-02=6 !date-order"},
      {"d,n\n1/3/2020,4\n2/3/2020,6\n", "--date-order mdy", "2020-01-03=4 2020-02-03=6"},
      {"d,r,n\n1/3/2020,a,4\n1/13/2020,b,6\n", "--where r=a", "2020-01-03=4"},
      {"d,n\n20-03-13,4\n20-03-14,6\n20-03-15,7\n", "", MARCH " 2020-03-15=7 !date-order"},
      {"d,n\n31 dic,4\n1 ene,6\n", "--year 2019", "2019-12-31=4 2020-01-01=6"},
      {"d,n\n1 Jan,6\n31 Dec,4\n", "--year 2019", "2019-12-31=4 2020-01-01=6"},
      {"d,n\n2020-W01,4\n2020-W53,6\n", "", "2019-12-30=4 2020-12-28=6"},
      {"year_week,n\n2020-01,4\n2020-14,6\n", "", "2019-12-30=4 2020-03-30=6"},
      {"mes,n\n2020-01,4\nfeb 2020,6\n", "", "2020-01-01=4 2020-02-01=6"},
      {"Año;Semana epidemiológica;Casos\n2024;52;4\n2025;1;6\n", "", "2024-12-22=4 2024-12-29=6"},
      {"Meldejahr;MW;Fälle\n2020;1;4\n", "", "2019-12-29=4"},
      {"ano,semana,casos\n2021,1,4\n", "", "2021-01-03=4"},
      {"ano,semana,casos\n2021,SE 01,4\n2021,SE 02,6\n", "", "2021-01-03=4 2021-01-10=6"},
      {"año,mes,casos\n2021,enero,4\n2021,febrero,6\n", "", "2021-01-01=4 2021-02-01=6"},
      {"year,month,day,n\n2020,3,13,4\n2020,3,14,6\n", "", MARCH},
      {"d,n\n13/3/2020,4\n14/3/2020,6\n30/2/2020,1\n", "", MARCH " !skipped-rows"},
      {"d,n\n2020-03-12,1\n2020-03-13,4\n2020-03-14,6\n2020-03-15,1\n",
       "--from 2020-03-13 --to 2020-03-14", MARCH}};
  check(cases, G_N_ELEMENTS(cases));
  g_autofree char *leap = read_cases("d,n\n28 Feb,1\n29 Feb,2\n", -1, "");
  assert_mentions(leap, "-02-29=2 !year");
}

static void forms(void) {
  static const Case cases[] = {
      {"\xef\xbb\xbf"
       "date,n\r\n2020-03-13,4\r\n\r\n2020-03-14,6",
       "", MARCH},
      {"date;n\r2020-03-13; 4 \r2020-03-14;\xc2\xa0"
       "6\r",
       "", MARCH},
      {"sep=|\ndate|n\n2020-03-13|4\n2020-03-14|6\n", "", MARCH},
      {"Report, 2020\nUpdated;2020-04-01;\n\nFecha;A\xf1"
       "adidos;Tasa\n13/03/2020;4;1,5\n14/03/2020;6;2\nTotal;10;\nFuente: x",
       "--series añadidos", MARCH},
      {"d,a\xa4"
       "adidos,x\n2020-03-13,4,1\n2020-03-14,6,1\n",
       "--series AÑADIDOS", MARCH},
      {"d,note,n\n2020-03-13,\"a,\nb\",4\n2020-03-14,\"\"\"\",6\n", "", MARCH},
      {"t  n\n0  4\n1.5 6\n", "", "0=4 1.5=6"},
      {"4\n6e0\n\n", "", "0=4 1=6"},
      {"2020-03-13,4\n2020-03-14,6\n", "", MARCH},
      {"t;n\n1;998\n2;1.204\n", "", "1=998 2=1204 !number-format"},
      {"t,n\n1,0.125\n2,1.204\n", "", "1=0.125 2=1.204"},
      {"t,n\n1,\"1,204\"\n2,\"1,204,000.5\"\n", "", "1=1204 2=1204000.5"},
      {"t;n\n0,5;1 204,5\n1;−2\n", "", "0.5=1204.5 1=-2"},
      {"t,n\n1,4\n2,NA\n3,\n4,-\n5,0\n", "", "1=4 5=0"},
      {"t,n\n1,4\n2,1O\n3,<5\n4,7\n5,8\n", "", "1=4 4=7 5=8 !skipped-rows"},
      {"t,n\n1,4\n2,1,204\n3,6\n", "", "1=4 3=6 !skipped-rows"},
      {"t,n\noops,4\n2,5\n3,6\n", "--series n", "2=5 3=6 !skipped-rows"},
      {"t,n\n1,4\n2,5\n2,6\n", "", "1=4 2=6 !skipped-rows"}};
  check(cases, G_N_ELEMENTS(cases));
  static const char *const wide[] = {"UTF-16", "UTF-16BE", "UTF-16LE", "UTF-32"};
  for (gsize i = 0; i < G_N_ELEMENTS(wide); i++) {
    gsize size = 0;
    g_autofree char *bytes = g_convert("día\tn\r\n13 mar 2020\t4\r\n14 mar 2020\t6\r\n", -1,
                                       wide[i], "UTF-8", NULL, &size, NULL);
    g_autofree char *result = read_cases(bytes, (gssize)size, "");
    g_assert_cmpstr(result, ==, MARCH);
  }
}

static void layouts(void) {
  static const char regions[] = "date,country,province,a,b\n2020-03-13,X,p,1,1\n2020-03-13,X,q,3,"
                                "1\n2020-03-14,X,p,6,\n2020-03-13,Y,r,50,1\n";
  static const char wide[] =
      "Province,Country,Lat,3/13/20,3/14/20\np,X,1.5,1,2\nq,X,2.5,3,4\n,Y,3,9,9\n";
  static const Case cases[] = {
      {regions, "--where COUNTRY=x --series a", MARCH " !summed"},
      {regions, "--where province=p --where province=r --where country=Y --series a --minus b",
       "2020-03-13=49"},
      {regions, "--where province=p --series a --series b", "2020-03-13=2"},
      {regions, "--series a", "error: country"},
      {regions, "--where country=Z --series a", "error: “Z”"},
      {regions, "--where country=X", "error: a, b"},
      {"date,place,age_band,n\n2020-03-13,X,1,1\n2020-03-13,X,2,3\n2020-03-14,X,1,6\n",
       "--where place=X --series n", MARCH " !summed"},
      {"date,place,source,n\n2020-03-13,X,a,4\n2020-03-13,X,b,5\n", "--where place=X",
       "error: source"},
      {wide, "--where Country=X", MARCH " !summed"},
      {wide, "", "error: Country"},
      {"Fecha,2020-03-13,2020-03-14\nNuevos,4,6\nTotales,4,10\n", "--series nuevos", MARCH},
      {"day,1,2,3\ncases,4,6,9\n", "", "1=4 2=6 3=9"},
      {"id,sex,onset\n1,F,13/3/2020\n2,M,15/3/2020\n3,F,13/3/2020\n4,F,\n", "--count",
       "2020-03-13=2 2020-03-14=0 2020-03-15=1 !skipped-rows"},
      {"S,I\n99,1\n97,3\n91,8\n", "--series I", "0=1 1=3 2=8 !time-column"}};
  check(cases, G_N_ELEMENTS(cases));
}

static void refusals(void) {
  static const Case cases[] = {
      {"", "", "error: empty"},
      {"date,n\n", "", "error: empty"},
      {"date,n\n2020-03-13,\n2020-03-14,\n", "", "error: no column of counts"},
      {"<!DOCTYPE html>\n1,2\n", "", "error: web page"},
      {"t,n,note\n1,2,\"a, b\n2,3,x\n", "", "error: line 2 is never closed"},
      {"t,n\n1,2\n", "--series m", "error: “m”"}};
  check(cases, G_N_ELEMENTS(cases));
  g_autofree char *commas = g_strnfill(BROTE_MAX_COLUMNS, ',');
  g_autofree char *endless = g_strnfill((gsize)2 * BROTE_MAX_ROW_BYTES, '1');
  check((Case[]){{commas, "", "error: 16384 columns"}, {endless, "", "error: 4 MiB"}}, 2);
}

static void skipped_rows_have_their_lines(void) {
  g_autoptr(BroteLayout) layout = brote_layout_guess(
      brote_source_open(test_write("a", "t,n,x\r\n1,4,\"a\r\nb\"\r\n\r\n2,oops,c\r\n3,5,d\r\n", -1),
                        NULL),
      NULL);
  g_autoptr(BroteQuery) query = brote_query_new();
  g_autoptr(BroteCases) cases = brote_cases_extract(layout, query, NULL, NULL);
  g_assert_cmpstr(cases->skipped->pdata[0], ==, "Line 5: “oops” is not a number");
  g_autoptr(GError) error = NULL;
  g_assert_null(brote_cases_extract(layout, query, &(BroteProgress){.stopped = TRUE}, &error));
  g_assert_error(error, BROTE_ERROR, BROTE_ERROR_STOPPED);
}

static void rows_across_chunks(void) {
  g_autoptr(GString) file = g_string_new("onset,note\n");
  for (int i = 0; i < 60000; i++)
    g_string_append_printf(file, i % 7 ? "%d/3/2020,plain\n" : "%d/3/2020,\"two\nlines\"\n",
                           13 + i % 2);
  check(&(Case){file->str, "--count", "2020-03-13=30000 2020-03-14=30000"}, 1);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/cases", dates);
  ADD_TEST("/cases", forms);
  ADD_TEST("/cases", layouts);
  ADD_TEST("/cases", refusals);
  ADD_TEST("/cases", skipped_rows_have_their_lines);
  ADD_TEST("/cases", rows_across_chunks);
  return g_test_run();
}
