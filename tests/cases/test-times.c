#include "cases/read.h"

#define WEEKS_OF_2021 "2021-01-03=4 2021-01-10=6 2021-01-17=9"
#define NEW_YEAR "2014-11-01=4 2014-12-01=6 2015-01-01=9"

static void labelled(void) {
  static const Case cases[] = {
      {"x,n\nDía 1,4\nDía 2,6\nDía 7,9\n", "", "1=4 2=6 7=9"},
      {"x,n\nWeek 1 (3/1 - 9/1),4\nWeek 2 (10/1 - 16/1),6\n", "", "1=4 2=6"},
      {"x,n\n1st week,4\n2nd week,6\n", "", "1=4 2=6"},
      {"x,n\n第1周,4\n第3周,6\n", "", "1=4 3=6"},
      {"x,n\nW01,4\nW02,6\nW03,9\n", "--year 2021", WEEKS_OF_2021},
      {"town;?;Semana 01;Semana 02;Total\nA;1;4;6;11\nTotal;1;4;6;11\n", "--where town=A",
       "1=4 2=6"},
      {"town,S1,S2,S3,S4\nA,4,6,9,2\n", "", "1=4 2=6 3=9 4=2"},
      {"t,S1,S2,S3,S4\n0,4,6,9,2\n1,3,5,7,8\n", "--series S2", "0=6 1=5"},
      {"x,n\nRegion 1,4\nRegion 2,6\n", "", "error: “x”"},
      {"x,n\nRound 2,4\nRound 5,6\n", "--time x", "2=4 5=6"},
      {"x,Round 2,Round 5\nA,4,6\n", "--direction across", "2=4 5=6"}};
  check(cases, G_N_ELEMENTS(cases));
}

static void months(void) {
  static const Case cases[] = {
      {"m,n\nnov/14,4\ndez/14,6\njan/15,9\n", "", NEW_YEAR},
      {"m,n\nJan-15,9\nDec-14,6\nNov-14,4\n", "", NEW_YEAR},
      {"m,n\n14-Nov,4\n14-Dec,6\n15-Jan,9\n", "", NEW_YEAR},
      {"m,n\n11/14,4\n12/14,6\n01/15,9\n", "", NEW_YEAR},
      {"m,n\n201411,4\n201412,6\n201501,9\n201502,\n", "", NEW_YEAR},
      {"m,n\n2014M11,4\n2014M12,6\n2015M01,9\n", "", NEW_YEAR},
      {"m,n\n2014年11月,4\n2014年12月,6\n2015年1月,9\n", "", NEW_YEAR},
      {"m,n\nNovember,4\nDecember,6\nJanuary,9\n", "--year 2014", NEW_YEAR},
      {"Cases in 2014\nplace,Nov,Dec,Jan\nA,4,6,9\n", "", NEW_YEAR " !year"},
      {"year,Jan,Nov,Dec,Total\n2014,,4,6,10\n2015,9,,,9\nTotal,9,4,6,19\n", "", NEW_YEAR},
      {"mes,2014,2015\nene,,9\nnov,4,\ndic,6,\n", "", NEW_YEAR},
      {",2014,,2015\nplace,Nov,Dec,Jan\nA,4,6,9\n", "", NEW_YEAR},
      {"year,month,n\n2014,Nov,4\n,Dec,6\n2015,Jan,9\n", "", NEW_YEAR},
      {"m,n\nDec-99,4\nJan-00,6\nFeb-00,7\nMar-01,9\n", "",
       "1999-12-01=4 2000-01-01=6 2000-02-01=7 2001-03-01=9"},
      {"d,n\nNov-21,4\nNov-22,6\n", "--year 2020", "2020-11-21=4 2020-11-22=6"},
      {"q,n\n2020-Q4,4\nQ1 2021,6\n", "", "2020-10-01=4 2021-01-01=6"},
      {"id,onset\n1,2020-01\n2,2020-03\n3,2020-03\n", "--count",
       "2020-01-01=1 2020-02-01=0 2020-03-01=2"}};
  check(cases, G_N_ELEMENTS(cases));
  g_autofree char *days = read_cases("d,n\nNov-21,4\nNov-22,6\n", -1, "");
  assert_mentions(days, "-11-22=6 !year");
}

static void weeks(void) {
  static const Case cases[] = {
      {"w,n\n2014-W52,4\n2014-W53,6\n2015-W01,9\n", "",
       "2014-12-21=4 2014-12-28=6 2015-01-04=9 !weeks"},
      {"year,week,n\n2015,52,4\n2015,53,6\n2016,1,9\n", "",
       "2015-12-21=4 2015-12-28=6 2016-01-04=9 !weeks"},
      {"year,week,n\n2018,52,4\n2018,53,6\n2019,1,9\n", "",
       "2018-12-24=4 2018-12-31=6 2019-01-01=9 !weeks"},
      {"year,week,n\n2018,52,4\n2018,53,0\n2019,1,9\n", "", "2018-12-23=4 2018-12-30=9"},
      {"a,b,c\n2021,51,7\n2021,52,30\n2022,1,2\n2022,2,11\n", "",
       "2021-12-19=7 2021-12-26=30 2022-01-02=2 2022-01-09=11"},
      {"x,n\n2020-12,4\n2020-13,6\n", "", "2020-03-16=4 2020-03-23=6"},
      {"Woche,n\n2020.53,4\n2021.01,6\n", "", "2020-12-28=4 2021-01-04=6"},
      {"month,year,week,n\nJan 2021,2021,1,4\nJan 2021,2021,2,6\nFeb 2021,2021,5,9\n", "",
       "2021-01-03=4 2021-01-10=6 2021-01-31=9"},
      {"year,q,n\n2022,15,3\n2023,15,1\n2023,26,12\n2024,40,9\n", "--series n",
       "error: “q” divides the year"},
      {"week,n\n51,4\n52,6\n1,9\n", "", "51=4 52=6 53=9 !year"},
      {"week,n\n52,4\n1,6\n", "--year 2021", "2021-12-26=4 2022-01-02=6"},
      {"season,week,n\n2021/2022,52,4\n2021/2022,1,6\n", "", "2021-12-26=4 2022-01-02=6"},
      {"week,2021,2022\n1,4,1\n2,6,\n3,9,\n", "", WEEKS_OF_2021 " 2022-01-02=1"},
      {"week,2021,2022\n1,4,1\n2,6,\n3,9,\n", "--series 2021", WEEKS_OF_2021},
      {"2021,2022,week\n4,1,1\n6,,2\n9,,3\n", "--series 2021", WEEKS_OF_2021},
      {"year,week,n\n2.021e+03,1,4\n2.021,2,6\n2021,3,9\n", "", WEEKS_OF_2021},
      {"year,W1,W2,W3,W4\n2021,4,6,9,\n2022,1,,,\n", "", WEEKS_OF_2021 " 2022-01-02=1"}};
  check(cases, G_N_ELEMENTS(cases));
}

static void years_and_days(void) {
  static const Case cases[] = {
      {"country,2016,2017,2018,Total\nA,4,,9,13\nB,1,1,1,3\n", "--where country=A",
       "2016=4 2018=9"},
      {"place,a,b,c\nA,2016,2017,2018\nB,1,1,1\n", "--series a", "error: “place”"},
      {"d,n\n2020年3月13日,4\n2020년 3월 14일,6\n令和2年3月15日(日),7\n", "",
       "2020-03-13=4 2020-03-14=6 2020-03-15=7"},
      {"d,n\n１２月３１日,4\n1月1日,6\n", "--year 2019", "2019-12-31=4 2020-01-01=6"},
      {"d,n\nR2.3.13,4\n109/03/14,6\n", "", "2020-03-13=4 2020-03-14=6"},
      {"日期,n\n1.29,4\n1.3,6\n2.1,7\n", "--year 2020", "2020-01-29=4 2020-01-30=6 2020-02-01=7"},
      {"d;n\n13.03.;4\n14.03.;6\n", "--year 2020", "2020-03-13=4 2020-03-14=6"},
      {"day,Jan,Dec\n1,4,7\n2,6,9\n", "--year 2020",
       "2020-01-01=4 2020-01-02=6 2020-12-01=7 2020-12-02=9"},
      {"year,Jan,Feb\n2019,1,2\n2020,4,6\n", "--series 2020", "2020-01-01=4 2020-02-01=6"},
      {"week,I\n1,2000\n2,2001\n3,2002\n", "", "1=2000 2=2001 3=2002"},
      {"x,n\nDay -1,9\nDay 0,4\nDay 2,6\n", "", "0=4 2=6 !skipped-rows"},
      {"day,2020,2021\n28 Feb,1,3\n29 Feb,2,\n", "", "2020-02-28=1 2020-02-29=2 2021-02-28=3"},
      {"region,d,n\nA,1 Jan,1\nA,1 Jun,2\nA,1 Dec,3\nB,1 Jan,7\nB,1 Jun,8\nB,1 Dec,9\n",
       "--year 2020 --add region", "2020-01-01=8 2020-06-01=10 2020-12-01=12 !summed"}};
  check(cases, G_N_ELEMENTS(cases));
}

static void marks(void) {
  static const Case cases[] = {
      {"t\tn\n1\t12[1]\n2\t1,204 (+12%)\n3\t1,300*\n4\t1,420²\n5\t—[a]\n", "",
       "1=12 2=1204 3=1300 4=1420 !number-format"},
      {"d\tplace\tn[b]\n13 May 2021[a]\tPeru[2]\t4\n", "--where place=Peru --series n",
       "2021-05-13=4"},
      {"t,place,n\n1,Peru.,4\n2,Peru,6\n", "--where place=Peru", "1=4 2=6"},
      {"t,n\n1,8420\n2,\"9,135\"\n", "", "1=8420 2=9135 !number-format"},
      {"t,n\n1,0\n2,4.210\n", "", "1=0 2=4.21 !number-format"}};
  check(cases, G_N_ELEMENTS(cases));
}

static void pointing(void) {
  static const char unnamed[] = "a,b,c\n2021,1,4\n2021,2,6\n2021,3,9\n2022,1,7\n2022,2,1\n";
  static const Case cases[] = {
      {unnamed, "", "error: “b” divides the year"},
      {unnamed, "--week-column b", WEEKS_OF_2021 " 2022-01-02=7 2022-01-09=1"},
      {unnamed, "--month-column b --where a=2022", "2022-01-01=7 2022-02-01=1"},
      {"a,b,c\n21,1,4\n21,2,6\n21,3,9\n", "--year-column a --week-column b", WEEKS_OF_2021},
      {"year,1,2,3,4,5\n2021,4,6,9,,\n2022,,,,,\n", "--week-column 1", WEEKS_OF_2021},
      {"5,5\n7,8\n1,4\n2,6\n", "--header 2 --time 7", "1=4 2=6"},
      {"x,3\n1,4\n2,6\n", "--header none --time 1", "1=4 2=6 !skipped-rows"},
      {"x,0,3,10\nill,4,6,9\n", "--direction across", "0=4 3=6 10=9"},
      {"x,n\nMonday,4\nTuesday,6\n", "--direction down", "0=4 1=6 !time-column"},
      {"t,2020,2021\n1,4,5\n2,6,7\n", "--direction down --series 2021", "1=5 2=7"},
      {"t,n\n1,4\n", "--header 2", "error: Line 2"},
      {"t,n\n1,4\n", "--direction across", "error: across"},
      {"t,n\n1,4\n", "--sheet a", "error: sheets"}};
  check(cases, G_N_ELEMENTS(cases));
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/times", labelled);
  ADD_TEST("/times", months);
  ADD_TEST("/times", weeks);
  ADD_TEST("/times", years_and_days);
  ADD_TEST("/times", marks);
  ADD_TEST("/times", pointing);
  return g_test_run();
}
