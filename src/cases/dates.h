/* Dates as agencies spell them. A day is a GDate Julian number; 0 is no day. */
#pragma once

#include "base/number.h"

typedef enum {
  BROTE_ORDER_GUESS,
  BROTE_ORDER_DMY,
  BROTE_ORDER_MDY,
  BROTE_ORDER_YMD
} BroteDateOrder;

/* What one cell says. Whether 3/4 is in March is for the whole column to decide. */
typedef struct {
  gint16 year;          /* 0 where the cell has none */
  guint8 first, second; /* day and month, unless `unordered` */
  guint8 unordered;
  guint8 short_year; /* `year` has two digits */
} BroteStamp;

/* With `weekly`, 2020-05 and 202005 are ISO weeks. Bare numbers are otherwise no dates. */
gboolean brote_stamp_parse(const char *text, gboolean weekly, BroteStamp *stamp);
guint32 brote_stamp_resolve(BroteStamp stamp, BroteDateOrder order);

guint32 brote_day_from_ymd(int year, int month, int day);
guint32 brote_day_from_serial(double serial); /* a spreadsheet's, in the 1900 system */
guint32 brote_day_from_digits(double yyyymmdd);
/* The first day of a week. Week 1 holds 4 January; ISO weeks start on Monday, others on Sunday. */
guint32 brote_day_from_week(int year, int week, gboolean iso);
guint32 brote_day_parse(const char *text); /* YYYY-MM-DD only */
BroteNumber brote_day_format(guint32 day);
int brote_day_get_this_year(void);
int brote_month_parse(const char *word); /* 1 to 12, or 0 */
