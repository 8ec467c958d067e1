#include "cases/dates.h"

#include <math.h>
#include <string.h>
#include <time.h>

#include "base/text.h"

#define LONGEST_DATE 64

int brote_month_parse(const char *word) {
  static const char *const names[][5] = {
      {"january", "enero", "janeiro", "januar", "janvier"},
      {"february", "febrero", "fevereiro", "februar", "fevrier"},
      {"march", "marzo", "marco", "marz", "mars"},
      {"april", "abril", "avril"},
      {"may", "mayo", "maio", "mai"},
      {"june", "junio", "junho", "juni", "juin"},
      {"july", "julio", "julho", "juli", "juillet"},
      {"august", "agosto", "aout"},
      {"september", "septiembre", "setiembre", "setembro", "septembre"},
      {"october", "octubre", "outubro", "oktober", "octobre"},
      {"november", "noviembre", "novembro", "novembre"},
      {"december", "diciembre", "dezembro", "dezember", "decembre"}};
  for (int month = 0; month < 12 && strlen(word) >= 3; month++)
    for (gsize i = 0; i < G_N_ELEMENTS(names[0]) && names[month][i]; i++)
      if (g_str_has_prefix(names[month][i], word))
        return month + 1;
  return 0;
}

static gboolean is_filler(const char *word) {
  static const char *const exact[] = {"de", "del", "of", "st", "nd", "rd", "th", "o", "x", NULL};
  static const char *const weekdays[] = {
      "monday", "tuesday", "wednesday", "thursday", "friday",  "saturday", "sunday",
      "lunes",  "martes",  "miercoles", "jueves",   "viernes", "sabado",   "domingo"};
  for (gsize i = 0; i < G_N_ELEMENTS(weekdays) && strlen(word) >= 3; i++)
    if (g_str_has_prefix(weekdays[i], word))
      return TRUE;
  return brote_text_index(word, exact) >= 0;
}

typedef struct {
  int number[3], digits[3], count;
  int month;     /* if named */
  gboolean week; /* a W stands before a number */
  char mark;     /* between the first two numbers */
} Parts;

static gboolean read_word(const char **cursor, Parts *parts) {
  static const char *const week_words[] = {"w",    "s",   "se",     "kw", "wk",
                                           "week", "sem", "semana", NULL};
  char word[LONGEST_DATE];
  gsize length = 0;
  for (; g_ascii_isalpha(**cursor) && length + 1 < sizeof word; (*cursor)++)
    word[length++] = g_ascii_tolower(**cursor);
  word[length] = '\0';
  const int month = brote_month_parse(word);
  /* Of two month words the later counts: in "mar, 3 mar" the first is Tuesday. */
  if (month)
    parts->month = month;
  else if (brote_text_index(word, week_words) >= 0)
    parts->week = TRUE;
  else
    return is_filler(word);
  return TRUE;
}

static gboolean split(const char *p, Parts *parts) {
  while (*p) {
    if (g_ascii_isdigit(*p)) {
      int number = 0, digits = 0;
      for (; g_ascii_isdigit(*p) && digits < 9; p++, digits++)
        number = number * 10 + (*p - '0');
      if (*p == ':' && digits <= 2) { /* a time of day: only a year can follow, as in C's ctime */
        const char *last = strrchr(p, ' ');
        if (parts->month && parts->count == 1 && last && strlen(last) == 5)
          return split(last, parts);
        return TRUE;
      }
      if (parts->count == 3)
        return FALSE;
      if (parts->count == 0)
        parts->mark = *p;
      parts->digits[parts->count] = digits;
      parts->number[parts->count++] = number;
    } else if ((*p == 'T' || *p == 't' || *p == 'Z' || *p == 'z' || *p == '+') &&
               (parts->count == 3 || parts->digits[0] == 8)) {
      if (parts->count == 1)
        parts->mark = 'T';
      return TRUE;
    } else if (g_ascii_isalpha(*p)) {
      if (!read_word(&p, parts))
        return FALSE;
    } else if (!strchr(" /-.,_'", *p++)) {
      return FALSE;
    }
  }
  return TRUE;
}

static gboolean stamp_of_day(guint32 day, BroteStamp *stamp) {
  if (!day)
    return FALSE;
  GDate date;
  g_date_clear(&date, 1);
  g_date_set_julian(&date, day);
  *stamp = (BroteStamp){.year = (gint16)g_date_get_year(&date),
                        .first = g_date_get_day(&date),
                        .second = (guint8)g_date_get_month(&date)};
  return TRUE;
}

/* `year` is an index into the parts, or −1. */
static gboolean assemble(const Parts *parts, int year, int first, int second, gboolean unordered,
                         BroteStamp *stamp) {
  const int digits = year < 0 ? 0 : parts->digits[year];
  if (first < 1 || second < 1 || MAX(first, second) > 31 ||
      (unordered ? MIN(first, second) : second) > 12)
    return FALSE;
  if (digits != 0 && digits != 2 &&
      (digits != 4 || parts->number[year] < 1000 || parts->number[year] > 2999))
    return FALSE;
  *stamp = (BroteStamp){(gint16)(year < 0 ? 0 : parts->number[year]), (guint8)first, (guint8)second,
                        (guint8)unordered, digits == 2};
  return TRUE;
}

gboolean brote_stamp_parse(const char *text, gboolean weekly, BroteStamp *stamp) {
  if (strlen(text) >= LONGEST_DATE)
    return FALSE;
  g_autofree char *folded = g_str_is_ascii(text) ? NULL : brote_text_fold(text);
  Parts p = {0};
  if (!split(folded ? folded : text, &p) || p.count == 0)
    return FALSE;
  const int *n = p.number;
  const gboolean year_first = p.digits[0] == 4;

  if (p.month) {
    if (p.count == 1)
      return year_first ? assemble(&p, 0, 1, p.month, FALSE, stamp)
                        : assemble(&p, -1, n[0], p.month, FALSE, stamp);
    return p.count == 2 && assemble(&p, !year_first, n[year_first], p.month, FALSE, stamp);
  }
  if (p.count == 1) {
    if (weekly && p.digits[0] == 6)
      return stamp_of_day(brote_day_from_week(n[0] / 100, n[0] % 100, TRUE), stamp);
    return p.mark == 'T' && stamp_of_day(brote_day_from_digits(n[0]), stamp);
  }
  if (p.week || (weekly && p.count == 2 && (year_first || p.digits[1] == 4))) {
    const guint32 monday = brote_day_from_week(n[!year_first], n[year_first], TRUE);
    return monday && (p.count == 2 || (n[2] >= 1 && n[2] <= 7)) &&
           stamp_of_day(monday + (guint32)(p.count == 3 ? n[2] - 1 : 0), stamp);
  }
  if (p.count == 3)
    return year_first ? assemble(&p, 0, n[2], n[1], FALSE, stamp)
                      : p.mark != ',' && assemble(&p, 2, n[0], n[1], TRUE, stamp);
  if (p.mark != '/' && p.mark != '-')
    return FALSE; /* 3.4 is a number */
  if (year_first || p.digits[1] == 4)
    return assemble(&p, !year_first, 1, n[year_first], FALSE, stamp);
  return p.mark == '/' && assemble(&p, -1, n[0], n[1], TRUE, stamp); /* 5-14 is an age group */
}

int brote_day_get_this_year(void) {
  GDate today;
  g_date_clear(&today, 1);
  g_date_set_julian(&today, brote_day_from_ymd(1970, 1, 1) + (guint32)(time(NULL) / 86400));
  return g_date_get_year(&today);
}

/* Case data are about the past: 78 is 1978. */
static int widen(int year) {
  return 2000 + year <= brote_day_get_this_year() + 1 ? 2000 + year : 1900 + year;
}

guint32 brote_stamp_resolve(BroteStamp s, BroteDateOrder order) {
  if (s.unordered && order == BROTE_ORDER_YMD)
    return s.short_year ? brote_day_from_ymd(widen(s.first), s.second, s.year) : 0;
  const gboolean swap = s.unordered && order == BROTE_ORDER_MDY;
  return brote_day_from_ymd(s.short_year ? widen(s.year) : s.year, swap ? s.first : s.second,
                            swap ? s.second : s.first);
}

guint32 brote_day_from_ymd(int year, int month, int day) {
  if (year < 1 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31 ||
      !g_date_valid_dmy((GDateDay)day, (GDateMonth)month, (GDateYear)year))
    return 0;
  GDate date;
  g_date_clear(&date, 1);
  g_date_set_dmy(&date, (GDateDay)day, (GDateMonth)month, (GDateYear)year);
  return g_date_get_julian(&date);
}

guint32 brote_day_from_serial(double serial) {
  return serial >= 1 && serial < 2e6 ? brote_day_from_ymd(1899, 12, 30) + (guint32)serial : 0;
}

guint32 brote_day_from_digits(double yyyymmdd) {
  if (!(yyyymmdd >= 15000101 && yyyymmdd < 22000000) || yyyymmdd != floor(yyyymmdd))
    return 0;
  const int n = (int)yyyymmdd;
  return brote_day_from_ymd(n / 10000, n / 100 % 100, n % 100);
}

guint32 brote_day_from_week(int year, int week, gboolean iso) {
  if (year < 1000 || year > 2999 || week < 1 || week > 53)
    return 0;
  const guint32 fourth = brote_day_from_ymd(year, 1, 4),
                shift = iso ? 1 : 0; /* day 1 was a Monday */
  return fourth - (fourth - shift) % 7 + 7 * (guint32)(week - 1);
}

guint32 brote_day_parse(const char *text) {
  BroteStamp stamp;
  const gboolean iso = strlen(text) >= 8 && strspn(text, "0123456789") == 4 &&
                       brote_stamp_parse(text, FALSE, &stamp);
  return iso ? brote_stamp_resolve(stamp, BROTE_ORDER_DMY) : 0;
}

BroteNumber brote_day_format(guint32 day) {
  BroteNumber number = {""};
  BroteStamp stamp;
  if (stamp_of_day(day, &stamp))
    g_snprintf(number.text, sizeof number.text, "%04d-%02d-%02d", stamp.year, stamp.second,
               stamp.first);
  return number;
}
