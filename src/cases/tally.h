/* One streaming pass over a table: the kept rows, summed per time as the file spells it. What
 * only the whole file can settle (day or month first, the decimal mark) stays open. */
#pragma once

#include "cases/extract.h"

#define BROTE_MAX_TERMS 64

typedef struct {
  double sum[2]; /* under each decimal mark */
  guint count;
} BroteSum;

typedef struct {
  gint64 key;
  BroteStamp stamp; /* of a date that needs the whole column; else `time` is final */
  gboolean open;
  double time;
  guint64 line, rows;
  guint *labels;   /* hashes of the first row's text cells */
  BroteSum sums[]; /* per term */
} BroteBucket;

typedef struct {
  const char *name; /* NULL for every kept row of a wide file */
  char *key;
  int column;
  guint recipe;
  double sign;
  BroteEvidence evidence;
  gboolean found;
} BroteTerm;

typedef struct {
  GPtrArray *buckets; /* in order of appearance */
  BroteTerm terms[BROTE_MAX_TERMS];
  guint n_terms;
  gboolean dated, counts, yearless;
  int time_column;
  guint64 votes[4]; /* per BroteDateOrder: dates that only this order explains */
  gboolean ambiguous;
  int differing;   /* a column in which rows of one time differ, or −1 */
  guint64 repeats; /* rows whose time came before */
} BroteTally;

#define BROTE_YEARLESS_BASE 2000 /* the `year` of the first date without one */

/* Skipped rows go to `cases`. */
BroteTally *brote_tally_read(const BroteLayout *layout, const BroteQuery *query, BroteCases *cases,
                             BroteProgress *progress, GError **error);
void brote_tally_free(BroteTally *tally);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteTally, brote_tally_free)
