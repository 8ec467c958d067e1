/* One streaming pass over a table: the kept rows, summed per time as the file spells it. */
#pragma once

#include "cases/cases.h"
#include "cases/parts.h"
#include "cases/terms.h"

typedef struct {
  gint64 key;
  BroteWhen when;
  guint64 line, rows;
  BroteSum sums[]; /* per term */
} BroteBucket;

typedef struct {
  BroteClock clock;
  BroteTerms terms;
  BroteParts *parts;
  GPtrArray *buckets; /* in order of appearance */
  guint64 untimed;    /* rows with counts that could not be placed in time */
  BroteDecimal decimals[BROTE_MAX_TERMS];
} BroteTally;

/* Skipped rows, and how numbers were read, go to `cases`. */
BroteTally *brote_tally_read(const BroteLayout *layout, const BroteQuery *query, BroteCases *cases,
                             BroteAccount *account, BroteProgress *progress, GError **error);
void brote_tally_free(BroteTally *tally);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteTally, brote_tally_free)
void brote_tally_sort(const BroteTally *tally); /* by time */

static inline BroteBucket *brote_tally_get(const BroteTally *tally, guint index) {
  return tally->buckets->pdata[index];
}
