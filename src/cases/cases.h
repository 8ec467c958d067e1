/* Series in time, as read from a table. Nothing is guessed in silence: see `notices` and `skipped`.
 */
#pragma once

#include "cases/query.h"
#include "cases/words.h"

#define BROTE_MAX_POINTS 200000
#define BROTE_MAX_SKIPS_LISTED 500

typedef struct {
  double time; /* a day (see dates.h) if the cases are dated */
  double value;
} BrotePoint;

typedef struct {
  GArray *series[BROTE_MAX_SERIES]; /* of BrotePoint, ascending; one per recipe */
  char *names[BROTE_MAX_SERIES];
  guint n_series;
  gboolean dated, counted;
  BroteWord
      time_word; /* what a numeric time counts; of dates, WEEK or MONTH if they stand for those */
  GPtrArray *notices;
  GPtrArray *skipped; /* the first sentences "Line 7: …" */
  guint64 n_skipped;
  BroteDateOrder order; /* in which the dates were read */
} BroteCases;

BroteCases *brote_cases_new(void);
void brote_cases_free(BroteCases *cases);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteCases, brote_cases_free)
void brote_cases_skip(BroteCases *cases, guint64 line, const char *format, const char *detail)
    G_GNUC_PRINTF(3, 0);
