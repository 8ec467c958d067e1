#include "cases/words.h"

#include <string.h>

#include "base/text.h"

/* Each list is of words between spaces. */
static gboolean is_in(const char *word, const char *list) {
  g_autofree char *padded = g_strconcat(" ", word, " ", NULL);
  return *word && strstr(list, padded);
}

static GStrv split(const char *key) {
  g_autofree char *copy = g_strdup(key);
  return g_strsplit(g_strcanon(copy, "abcdefghijklmnopqrstuvwxyz", ' '), " ", -1);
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
      " current epi epidemiological epidemiologica epidemiologico iso mmwr of de "
      "do da del the number numero num no n nr calendar report reporting "
      "notificacion notificacao not since start index en in ";
  g_auto(GStrv) words = split(key);
  for (guint i = 0; words[i]; i++)
    if (*words[i] && !is_in(words[i], list) && !is_in(words[i], fillers))
      return FALSE;
  return has_any(key, list);
}

#define WEEKS                                                                                      \
  " week weeks wk epiweek weeknumber weeknum isoweek yearweek semana semanas sem se semanaepi "    \
  "woche kw mw "                                                                                   \
  "meldewoche "                                                                                    \
  "kalenderwoche semaine settimana "
#define YEARS " year yr epiyear isoyear ano anio anho jahr meldejahr annee anno "

BroteWord brote_word_classify(const char *key) {
  if (is_only(key, YEARS))
    return BROTE_WORD_YEAR;
  if (is_only(key, WEEKS YEARS))
    return BROTE_WORD_WEEK;
  if (is_only(key, " day days dia dias tag jour giorno "))
    return BROTE_WORD_DAY;
  if (is_only(key, " month months mes meses monat mois mese "))
    return BROTE_WORD_MONTH;
  if (is_only(key, " t time tiempo tempo zeit temps day days dias weeks semanas months meses "))
    return BROTE_WORD_TIME;
  if (has_any(key, " date daterep fecha data datum meldedatum "))
    return BROTE_WORD_DATE;
  if (has_any(key, " source fuente fonte quelle "))
    return BROTE_WORD_SOURCE;
  if (has_any(key, " id code codigo cod codice fips uid lat long lon latitude longitude latitud "
                   "longitud popdata population poblacion populacao ") ||
      is_only(key, " age edad idade alter unidad medida "))
    return BROTE_WORD_CODE;
  if (has_any(key,
              " country countries countriesandterritories pais location region regione land "
              "bundesland state estado province provincia departamento municipio ccaa entity "))
    return BROTE_WORD_PLACE;
  return BROTE_WORD_OTHER;
}

gboolean brote_word_is_total(const char *key) {
  return is_only(key, " total totals totales totale sum suma summe gesamt grand general ");
}

const char *brote_word_guess_meaning(const char *name) {
  g_autofree char *key = brote_text_fold(name);
  if (has_any(key, " variazione "))
    return NULL;
  if (has_any(
          key,
          " new nuevos nuevas novos nuovi neue daily diarios dailyconfirmed incidence incidencia "))
    return "new";
  if (has_any(key, " i active activos ativos infected infectados positivi bed prevalence "))
    return "I";
  if (has_any(key, " r recovered recuperados removed guariti "))
    return "R";
  if (has_any(key, " s susceptible susceptibles "))
    return "S";
  return has_any(key, " cumulative acumulados acumulado confirmed confirmados totalconfirmed ")
             ? "cumulative"
             : NULL;
}
