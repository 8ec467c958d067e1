#include "cases/words.h"

#include <string.h>

#include "base/text.h"
#include "cases/cells.h"

#define OLDEST 200

/* Each list is of words between spaces. */
#define DAYS " day days dia dias tag jour giorno dag den nap hari dzien gun 日 天 день "
#define WEEKS                                                                                      \
  " week weeks wk epiweek epiweeks weeknumber weeknum weekno isoweek yearweek ew semana semanas "  \
  "sem se "                                                                                        \
  "semanaepi woche kw mw meldewoche kalenderwoche semaine settimana vecka uke uge viikko "         \
  "tydzien tyden het saptamana hafta minggu tuan 周 週 週別 周次 неделя "
#define MONTHS                                                                                     \
  " month months mes meses monat mois mese maand manad miesiac mesic bulan 月 月份 месяц "
#define QUARTERS " quarter qtr trimestre quartal "
#define YEARS                                                                                      \
  " year years yr epiyear isoyear ano anos anio anho jahr meldejahr annee anno jaar rok yil yıl " \
  "tahun 年 年份 年度 год "
#define PLACES                                                                                     \
  " country countries countriesandterritories countryregion pais pays location region regions "    \
  "regiao "                                                                                        \
  "regione regionen land bundesland state states estado uf province provincia prov prname "        \
  "provincestate departamento departement department dep depto municipio municipality "            \
  "municipalidad ccaa comunidad entity entidad place lugar city ciudad cidade town ville stadt "   \
  "village county district distrito landkreis kreis canton kanton comuna commune comune gemeente " \
  "provincie parish parroquia prefecture territory area zone zona ward borough barrio bairro "     \
  "localidad locality jurisdiction admin adm subregion continent nation oblast wojewodztwo "       \
  "powiat "                                                                                        \
  "hospital facility site school 地区 省 省份 市 城市 国家 都道府県 縣市 鄉鎮 地域 регион "
#define GROUPS                                                                                     \
  " age ages agegroup ageband edad edades etario etaria idade alter altersgruppe eta sex sexo "    \
  "sexe "                                                                                          \
  "sesso gender genero geschlecht race raza ethnicity etnia 年齢 年代 年龄 年齡層 性別 性别 "
#define COUNTS                                                                                     \
  " cases case casos caso cas casi falle confirmed confirmados confirmado deaths death dead died " \
  "deceased muertes muertos fallecidos defunciones obitos deces decessi deceduti todesfalle "      \
  "recovered recoveries recuperados guariti active activos tests tested pruebas positive "         \
  "positives positivos hospitalized hospitalised hospitalizations hospitalisations "               \
  "hospitalizados "                                                                                \
  "admissions icu uci infected infections infection recovery count counts cantidad 确诊 死亡 " \
  "治愈 "
#define RATES                                                                                      \
  " rate rates tasa taxa taux percent percentage pct porcentaje proportion ratio per inzidenz "    \
  "average mean promedio "

static gboolean is_in(const char *word, const char *list) {
  const size_t length = strlen(word);
  for (const char *p = list; length && (p = strstr(p, word)); p++)
    if (p[-1] == ' ' && p[length] == ' ')
      return TRUE;
  return FALSE;
}

static GStrv split(const char *key) {
  g_autofree char *copy = g_strdup(key);
  for (char *p = copy; *p; p++)
    if ((guchar)*p < 128 && !g_ascii_isalpha(*p))
      *p = ' ';
  return g_strsplit(copy, " ", -1);
}

static gboolean has_any(const char *key, const char *list) {
  g_auto(GStrv) words = split(key);
  for (guint i = 0; words[i]; i++)
    if (is_in(words[i], list))
      return TRUE;
  return FALSE;
}

/* "Semana epidemiológica" is a week, but "Casos semana" is a count. */
static gboolean is_only(const char *key, const char *list) {
  static const char fillers[] =
      " current epi epid epidem epidemiological epidemiologic epidemiologica epidemiologicas "
      "epidemiologico iso mmwr of de do da del the number numero num no n nr calendar report "
      "reporting notificacion notificacao not since start index en in los las ";
  g_auto(GStrv) words = split(key);
  for (guint i = 0; words[i]; i++)
    if (*words[i] && !is_in(words[i], list) && !is_in(words[i], fillers))
      return FALSE;
  return has_any(key, list);
}

char *brote_word_dup_key(const char *name) {
  g_autoptr(GString) spaced = g_string_new(NULL);
  for (const char *p = name; *p; p++) {
    if (p > name && g_ascii_islower(p[-1]) && g_ascii_isupper(*p))
      g_string_append_c(spaced, ' ');
    g_string_append_c(spaced, *p);
  }
  return brote_cell_dup_key(spaced->str);
}

static BroteWord classify_time(const char *key) {
  if (is_only(key, YEARS))
    return BROTE_WORD_YEAR;
  if (is_only(key, WEEKS YEARS))
    return BROTE_WORD_WEEK;
  if (is_only(key, DAYS))
    return BROTE_WORD_DAY;
  if (is_only(key, MONTHS YEARS))
    return BROTE_WORD_MONTH;
  if (is_only(key, QUARTERS))
    return BROTE_WORD_QUARTER;
  if (is_only(key, " t time tiempo tempo zeit temps hour hours hora horas " DAYS WEEKS MONTHS))
    return BROTE_WORD_TIME;
  return has_any(key, " date daterep fecha data datum meldedatum 日期 日付 年月日 дата ")
             ? BROTE_WORD_DATE
             : BROTE_WORD_OTHER;
}

BroteWord brote_word_classify(const char *key) {
  static const char kinds[] = " type tipo kind class category categoria ";
  const BroteWord time = classify_time(key);
  if (time)
    return time;
  if (has_any(key, " source fuente fonte quelle "))
    return BROTE_WORD_SOURCE;
  if (g_str_has_suffix(key, "コート") /* コード, folded */ || g_str_has_suffix(key, "代码") ||
      has_any(key, " geocode ibge id code codigo cod codice fips uid lat long lon lng latitude "
                   "longitude latitud "
                   "longitud popdata pop population poblacion populacao ") ||
      (has_any(key, " medida ") && is_only(key, GROUPS " unidad medida ")))
    return BROTE_WORD_CODE;
  if (has_any(key, GROUPS))
    return BROTE_WORD_GROUP;
  if (has_any(key, " level nivel niveau livello ebene granularite granularity tier ") ||
      (has_any(key, PLACES " geo geography ") && has_any(key, kinds)))
    return BROTE_WORD_LEVEL;
  if (has_any(key,
              " frequency frecuencia periodicity resolution res period periodo span timeframe "))
    return BROTE_WORD_SPAN;
  if (has_any(key, kinds) ||
      has_any(key,
              " measure metric variable indicator indicador indicateur statistic status unit "
              "outcome series disease enfermedad doenca agravo maladie condition event evento "))
    return BROTE_WORD_MEASURE;
  return has_any(key, PLACES) ? BROTE_WORD_PLACE : BROTE_WORD_OTHER;
}

BroteWord brote_word_find_unit(const char *key) {
  return has_any(key, COUNTS RATES " new nuevos total per por ") ? BROTE_WORD_OTHER
         : has_any(key, WEEKS)                                   ? BROTE_WORD_WEEK
         : has_any(key, MONTHS)                                  ? BROTE_WORD_MONTH
         : has_any(key, YEARS)                                   ? BROTE_WORD_YEAR
         : has_any(key, DAYS)                                    ? BROTE_WORD_DAY
                                                                 : BROTE_WORD_OTHER;
}

/* "0-4", "5 a 14 años", "65+" or "<1". */
static gboolean is_age_band(const char *key) {
  const char *digit = strpbrk(key, "0123456789");
  if (!digit || strspn(digit, "0123456789") > 2)
    return FALSE;
  const gboolean marked = strpbrk(key, "-+<>") || strstr(key, "–");
  return (marked && !strpbrk(key, "abcdefghijklmnopqrstuvwxyz")) ||
         is_only(key, " a to y years yrs anos ans jahre and over under mas menor ");
}

gboolean brote_word_read_ages(const char *key, int ages[2]) {
  if (!is_age_band(key))
    return FALSE;
  char *rest = NULL;
  const int first = (int)g_ascii_strtoll(strpbrk(key, "0123456789"), &rest, 10);
  const char *second = strpbrk(rest, "0123456789");
  const gboolean below = strchr(key, '<') || has_any(key, " under menor "),
                 above = strpbrk(key, "+>") || has_any(key, " over mas ");
  ages[0] = below ? 0 : first;
  ages[1] = second ? (int)MIN(g_ascii_strtoull(second, NULL, 10), OLDEST) : above ? OLDEST : first;
  return TRUE;
}

BroteWord brote_word_classify_value(const char *key) {
  if (is_age_band(key) || is_only(key, " m f male female males females men women hombre mujer "
                                       "hombres mujeres masculino femenino feminino 男 女 "))
    return BROTE_WORD_GROUP;
  if (strpbrk(key, "0123456789"))
    return has_any(key, COUNTS RATES) ? BROTE_WORD_MEASURE : BROTE_WORD_OTHER;
  if (is_only(key, DAYS WEEKS MONTHS QUARTERS YEARS
              " daily weekly monthly quarterly yearly annual diario semanal mensual anual total "))
    return brote_word_is_total(key) ? BROTE_WORD_OTHER : BROTE_WORD_SPAN;
  if (is_only(key, PLACES " national nacional regional provincial municipal local authority upper "
                          "lower tier utla ltla "))
    return BROTE_WORD_LEVEL;
  return has_any(key, COUNTS RATES " cumulative acumulados ") ? BROTE_WORD_MEASURE
                                                              : BROTE_WORD_OTHER;
}

gboolean brote_word_is_total(const char *key) {
  static const char totals[] =
      " total totals totales totale totaal subtotal sum suma soma summe gesamt insgesamt all todos "
      "todas tous tutti alle both ambos overall world mundo nationwide 合计 合計 总计 總計 総数 計 "
      "全国 всего итого razem toplam ";
  static const char beside[] = " grand general geral ages edades sexes sexos persons regions "
                               "national nacional pais year ano ";
  g_autofree char *both = g_strconcat(totals, beside, NULL);
  return has_any(key, totals) && is_only(key, both);
}

gboolean brote_word_starts_total(const char *key) {
  g_autofree char *first = g_strndup(key, strcspn(key, " "));
  return brote_word_is_total(key) || brote_word_is_total(first);
}

gboolean brote_word_is_count(const char *key) {
  return has_any(key, COUNTS);
}

gboolean brote_word_is_age(const char *key) {
  return !strpbrk(key, "0123456789") && has_any(key, GROUPS) &&
         is_only(key, GROUPS YEARS " group grupo band ");
}

gboolean brote_word_is_part(const char *key) {
  return has_any(key, PLACES GROUPS " fips ");
}

gboolean brote_word_is_rate(const char *key) {
  return strchr(key, '%') || has_any(key, RATES " incidence incidencia ");
}

gboolean brote_word_is_end(const char *key) {
  return has_any(key, " end ending enddate to until stop fin final fim hasta bis ende ");
}

const char *brote_word_guess_meaning(const char *name) {
  g_autofree char *key = brote_word_dup_key(name);
  if (has_any(key, " variazione "))
    return NULL;
  if (has_any(key, " new nuevos nuevas novos nuovi neue nouveaux daily diarios dailyconfirmed "
                   "incidence incidencia 新增 新增确诊 "))
    return "new";
  if (has_any(key, " i active activos ativos infected infectados positivi bed prevalence "))
    return "I";
  if (has_any(key, " r recovered recuperados removed guariti "))
    return "R";
  if (has_any(key, " s susceptible susceptibles "))
    return "S";
  return has_any(key, " cumulative cum acumulados acumulado confirmed confirmados totalconfirmed "
                      "累计 累计确诊 ")
             ? "cumulative"
             : NULL;
}
