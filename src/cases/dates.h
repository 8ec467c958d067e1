/* Dates as agencies spell them. A day is a GDate Julian number; 0 is no day. */
#pragma once

#include "base/number.h"

typedef enum {
  BROTE_ORDER_GUESS,
  BROTE_ORDER_DMY,
  BROTE_ORDER_MDY,
  BROTE_ORDER_YMD
} BroteDateOrder;

/* Week 1 holds 4 January, and starts on a Monday (ISO) or a Sunday (epidemiological); or it starts
 * on 1 January. */
typedef enum {
  BROTE_WEEKS_NONE,
  BROTE_WEEKS_ISO,
  BROTE_WEEKS_EPIDEMIOLOGICAL,
  BROTE_WEEKS_FROM_JANUARY,
  BROTE_WEEKS_OR_MONTHS, /* 2020-05: a month, unless the column goes beyond 12 */
} BroteWeeks;

/* What one cell says. Whether 3/4 is in March is for the whole column to decide. */
typedef struct {
  gint16 year;          /* 0 where the cell has none */
  guint8 first, second; /* day and month, unless `unordered` */
  guint8 unordered;
  guint8 short_year;  /* `year` has two digits */
  guint8 weeks;       /* BroteWeeks. If set, `first` is the week and `second` its day, from 1. */
  guint8 month_first; /* as in Nov-21, where the number may be a year */
  guint8 period;      /* it names a whole month or quarter */
} BroteStamp;

/* With `weekly`, 2020-05 and 202005 are ISO weeks. Bare numbers are otherwise no dates. */
gboolean brote_stamp_parse(const char *text, gboolean weekly, BroteStamp *stamp);
gboolean brote_stamp_from_week(int year, int week, BroteWeeks weeks, BroteStamp *stamp);
guint32 brote_stamp_resolve(BroteStamp stamp, BroteDateOrder order);

guint32 brote_day_from_ymd(int year, int month, int day);
guint32 brote_day_from_serial(double serial); /* a spreadsheet's, in the 1900 system */
/* Whether a bare number could be a spreadsheet's date, from 1954 to 2064. */
static inline gboolean brote_is_serial(double number) {
  return number >= 20000 && number <= 60000;
}
guint32 brote_day_from_digits(double yyyymmdd);
/* The first day of a week; 0 if that year has no such week. */
guint32 brote_day_from_week(int year, int week, BroteWeeks weeks);
guint32 brote_day_parse(const char *text); /* YYYY-MM-DD only */
BroteNumber brote_day_format(guint32 day);
int brote_day_get_this_year(void);
int brote_year_widen(int year);          /* from two digits */
int brote_month_parse(const char *word); /* `word` is folded. 1 to 12, or 0 */
