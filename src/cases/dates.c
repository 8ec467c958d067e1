#include "cases/dates.h"

#include <math.h>
#include <string.h>
#include <time.h>

#include "base/text.h"
#include "cases/cells.h"

#define LONGEST_DATE 64

int brote_month_parse(const char *word) {
  static const char *const names[][9] = {
      {"january", "enero", "janeiro", "januar", "janvier", "gennaio", "januari", "janner"},
      {"february", "febrero", "fevereiro", "februar", "fevrier", "febbraio", "februari"},
      {"march", "marzo", "marco", "marz", "mars", "maerz", "mrz", "maart", "maret"},
      {"april", "abril", "avril", "aprile"},
      {"may", "mayo", "maio", "mai", "maggio", "mei"},
      {"june", "junio", "junho", "juni", "juin", "giugno"},
      {"july", "julio", "julho", "juli", "juillet", "luglio"},
      {"august", "agosto", "aout", "augustus", "agustus"},
      {"september", "septiembre", "setiembre", "setembro", "septembre", "settembre"},
      {"october", "octubre", "outubro", "oktober", "octobre", "ottobre"},
      {"november", "noviembre", "novembro", "novembre"},
      {"december", "diciembre", "dezembro", "dezember", "decembre", "dicembre", "desember"}};
  for (int month = 0; month < 12 && strlen(word) >= 3; month++)
    for (gsize i = 0; i < G_N_ELEMENTS(names[0]) && names[month][i]; i++)
      if (g_str_has_prefix(names[month][i], word))
        return month + 1;
  return 0;
}

static gboolean is_filler(const char *word) {
  static const char *const exact[] = {"de", "del", "of", "st", "nd", "rd",
                                      "th", "o",   "x",  "m",  "er", NULL};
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
  gboolean quarter, month_first;
  char mark; /* between the first two numbers */
} Parts;

static gboolean read_word(const char **cursor, Parts *parts) {
  static const char *const week_words[] = {"w",       "s",     "se",     "kw", "wk",
                                           "week",    "sem",   "semana", "ew", "epiweek",
                                           "semaine", "woche", NULL};
  static const char *const quarter_words[] = {"q",    "qtr",       "quarter", "t",
                                              "trim", "trimestre", NULL};
  char word[LONGEST_DATE];
  gsize length = 0;
  for (; g_ascii_isalpha(**cursor) && length + 1 < sizeof word; (*cursor)++)
    word[length++] = g_ascii_tolower(**cursor);
  word[length] = '\0';
  const int month = brote_month_parse(word);
  /* Two month words make a span of dates, except in "mar, 3 mar", where the first is Tuesday. */
  if (month && parts->month && !(parts->month == 3 && parts->month_first && parts->count == 1))
    return FALSE;
  if (month) {
    parts->month = month;
    parts->month_first = parts->count == 0;
  } else if (brote_text_index(word, quarter_words) >= 0)
    parts->quarter = TRUE;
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
  *stamp = (BroteStamp){(gint16)(year < 0 ? 0 : parts->number[year]),
                        (guint8)first,
                        (guint8)second,
                        (guint8)unordered,
                        digits == 2,
                        BROTE_WEEKS_NONE,
                        FALSE,
                        FALSE};
  return TRUE;
}

static gboolean assemble_month(const Parts *parts, int year, int month, BroteStamp *stamp) {
  return assemble(parts, year, 1, month, FALSE, stamp) && (stamp->period = TRUE);
}

gboolean brote_stamp_from_week(int year, int week, BroteWeeks weeks, BroteStamp *stamp) {
  if (year < 1000 || year > 2999 || week < 1 || week > 53)
    return FALSE;
  *stamp = (BroteStamp){.year = (gint16)year,
                        .first = (guint8)week,
                        .second = 1,
                        .weeks = (guint8)weeks,
                        .period = weeks == BROTE_WEEKS_OR_MONTHS};
  return TRUE;
}

/* The first year of each era, less one: Japan's Reiwa and Heisei, and Taiwan's Minguo. */
static int read_era(const char **text) {
  static const struct {
    const char *name;
    int base;
  } eras[] = {{"令和", 2018}, {"平成", 1988}, {"民國", 1911}, {"民国", 1911}};
  for (gsize i = 0; i < G_N_ELEMENTS(eras); i++) {
    if (g_str_has_prefix(*text, eras[i].name)) {
      *text += strlen(eras[i].name);
      return eras[i].base;
    }
  }
  return 0;
}

/* Chinese, Japanese and Korean dates name the unit after each number: 2020年3月13日. */
static gboolean parse_east_asian(const char *text, BroteStamp *stamp) {
  enum { YEAR, MONTH, DAY, WEEK, N_UNITS };
  static const char *const units[] = {"年년", "月월", "日일号號", "周週주"};
  const int era = read_era(&text);
  int value[N_UNITS] = {0}, number = 0;
  for (const char *p = text; *p && !value[DAY] && !value[WEEK]; p = g_utf8_next_char(p)) {
    const gunichar c = g_utf8_get_char(p);
    int unit = YEAR;
    while (unit < N_UNITS && !g_utf8_strchr(units[unit], -1, c))
      unit++;
    if (g_unichar_isdigit(c) && number < 1000) {
      number = number * 10 + g_unichar_digit_value(c);
    } else if (c == 0x5143 && era) { /* 元, an era's first year */
      number = 1;
    } else if (unit < N_UNITS && number && !value[unit]) {
      value[unit] = number;
      number = 0;
    } else if (!g_unichar_isspace(c) && c != 0x7b2c) { /* 第, before an ordinal */
      return FALSE;
    }
  }
  const int year = value[YEAR] ? value[YEAR] + era : 0;
  if (value[WEEK])
    return !value[MONTH] && brote_stamp_from_week(year, value[WEEK], BROTE_WEEKS_ISO, stamp);
  const Parts parts = {.number = {year}, .digits = {year < 100 ? 2 : 4}};
  const int day = value[DAY] ? value[DAY] : number;
  return year && !day ? assemble_month(&parts, 0, value[MONTH], stamp)
                      : assemble(&parts, year ? 0 : -1, day, value[MONTH], FALSE, stamp);
}

/* R2.3.13 and H31.4.1 count from a Japanese era, and 109/03/13 from Taiwan's. */
static gboolean parse_with_era(const char *text, BroteStamp *stamp) {
  const int era = *text == 'R' ? 2018 : *text == 'H' ? 1988 : 0;
  Parts p = {0};
  if ((!era && strspn(text, "0123456789") != 3) || !g_ascii_isdigit(text[1]) ||
      !split(text + (era != 0), &p) || p.count != 3 || !strchr("./", p.mark) || p.digits[2] > 2 ||
      p.number[0] > (era ? 64 : 140))
    return FALSE;
  p.number[0] += era ? era : 1911;
  p.digits[0] = 4;
  return assemble(&p, 0, p.number[2], p.number[1], FALSE, stamp);
}

static gboolean assemble_with_month_name(const Parts *p, BroteStamp *stamp) {
  const int *n = p->number;
  const gboolean year_first = p->digits[0] == 4;
  if (p->count > 1)
    return p->count == 2 && assemble(p, !year_first, n[year_first], p->month, FALSE, stamp);
  if (year_first || (p->digits[0] == 2 && (n[0] == 0 || n[0] > 31)))
    return assemble_month(p, 0, p->month, stamp);
  if (!assemble(p, -1, n[0], p->month, FALSE, stamp))
    return FALSE;
  stamp->month_first = p->month_first && p->digits[0] == 2;
  return TRUE;
}

static gboolean assemble_week(const Parts *p, BroteStamp *stamp) {
  const gboolean year_first = p->digits[0] == 4;
  if (!brote_stamp_from_week(p->number[!year_first], p->number[year_first], BROTE_WEEKS_ISO, stamp))
    return FALSE;
  if (p->count == 3)
    stamp->second = (guint8)MIN(p->number[2], 8);
  return stamp->second >= 1 && stamp->second <= 7;
}

gboolean brote_stamp_parse(const char *text, gboolean weekly, BroteStamp *stamp) {
  if (strlen(text) >= LONGEST_DATE)
    return FALSE;
  char bare[LONGEST_DATE];
  g_strlcpy(bare, text, brote_cell_measure(text) + 1);
  char *remark = strchr(bare, '('); /* such as the day of the week */
  if (remark && g_str_has_suffix(remark, ")"))
    *remark = '\0';
  const gboolean ascii = g_str_is_ascii(bare);
  if (!ascii && g_utf8_validate(bare, -1, NULL) && parse_east_asian(bare, stamp))
    return TRUE;
  if (ascii && *bare && parse_with_era(bare, stamp))
    return TRUE;
  g_autofree char *folded = ascii ? NULL : brote_text_fold(bare);
  Parts p = {0};
  if (!split(folded ? folded : bare, &p) || p.count == 0)
    return FALSE;
  const int *n = p.number;
  const gboolean year_first = p.digits[0] == 4;

  if (p.month)
    return assemble_with_month_name(&p, stamp);
  if (p.quarter)
    return p.count == 2 && p.digits[!year_first] == 4 && n[year_first] <= 4 &&
           assemble_month(&p, !year_first, 3 * n[year_first] - 2, stamp);
  if (p.count == 1) {
    if ((weekly || p.week) && p.digits[0] == 6)
      return brote_stamp_from_week(n[0] / 100, n[0] % 100, BROTE_WEEKS_ISO, stamp);
    return p.mark == 'T' && stamp_of_day(brote_day_from_digits(n[0]), stamp);
  }
  if (p.week || (weekly && p.count == 2 && (year_first || p.digits[1] == 4)))
    return assemble_week(&p, stamp);
  if (p.count == 3)
    return year_first ? assemble(&p, 0, n[2], n[1], FALSE, stamp)
                      : p.mark != ',' && assemble(&p, 2, n[0], n[1], TRUE, stamp);
  if (year_first && p.mark == 'M') /* 2020M05 */
    return assemble_month(&p, 0, n[1], stamp);
  if (p.mark == '.' && g_str_has_suffix(bare, ".")) /* 13.03. */
    return assemble(&p, -1, n[0], n[1], FALSE, stamp);
  if (p.mark != '/' && p.mark != '-' && p.mark != '_')
    return FALSE; /* 3.4 is a number */
  if (year_first || p.digits[1] == 4)
    return brote_stamp_from_week(n[!year_first], n[year_first], BROTE_WEEKS_OR_MONTHS, stamp);
  return p.mark == '/' && assemble(&p, -1, n[0], n[1], TRUE, stamp); /* 5-14 is an age group */
}

int brote_day_get_this_year(void) {
  GDate today;
  g_date_clear(&today, 1);
  g_date_set_julian(&today, brote_day_from_ymd(1970, 1, 1) + (guint32)(time(NULL) / 86400));
  return g_date_get_year(&today);
}

/* Case data are about the past: 78 is 1978. */
int brote_year_widen(int year) {
  return 2000 + year <= brote_day_get_this_year() + 1 ? 2000 + year : 1900 + year;
}

guint32 brote_stamp_resolve(BroteStamp s, BroteDateOrder order) {
  if (s.weeks == BROTE_WEEKS_OR_MONTHS)
    return brote_day_from_ymd(s.year, s.first, 1);
  if (s.weeks) {
    const guint32 start = brote_day_from_week(s.year, s.first, s.weeks);
    return start ? start + s.second - 1 : 0;
  }
  if (s.unordered && order == BROTE_ORDER_YMD)
    return s.short_year ? brote_day_from_ymd(brote_year_widen(s.first), s.second, s.year) : 0;
  const gboolean swap = s.unordered && order == BROTE_ORDER_MDY;
  return brote_day_from_ymd(s.short_year ? brote_year_widen(s.year) : s.year,
                            swap ? s.first : s.second, swap ? s.second : s.first);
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

static guint32 start_of_week_1(int year, BroteWeeks weeks) {
  const guint32 fourth = brote_day_from_ymd(year, 1, 4),
                shift = weeks == BROTE_WEEKS_ISO ? 1 : 0; /* day 1 was a Monday */
  return weeks == BROTE_WEEKS_FROM_JANUARY ? fourth - 3 : fourth - (fourth - shift) % 7;
}

guint32 brote_day_from_week(int year, int week, BroteWeeks weeks) {
  if (year < 1000 || year > 2999 || week < 1 || week > 53)
    return 0;
  const guint32 day = start_of_week_1(year, weeks) + 7 * (guint32)(week - 1);
  return day < start_of_week_1(year + 1, weeks) ? day : 0;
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
