/* Rows of one time. They are added as they come, with a record of what tells them apart; whether
 * they were parts of one whole is judged at the end (see verdict.h). */
#pragma once

#include "cases/clock.h"

#define BROTE_MAX_LABELS 32

typedef guint32 BroteLabelSet; /* a bit for each of the labels */

/* One series at one time. */
typedef struct {
  double sum[2]; /* under each decimal mark */
  double largest[2];
  double total[2];     /* what a row that calls itself the total says, if `total_depth` > `depth` */
  const guint *labels; /* of the first row */
  guint64 line;        /* likewise */
  guint count, nonzero;
  BroteLabelSet totals;      /* in which the rows of the sum say "all" */
  guint8 depth, total_depth; /* in how many labels they, and the total, say so */
} BroteSum;

/* A column that is neither the time nor the counts. */
typedef struct {
  guint column;
  GHashTable *values; /* as in the file → whether it means a total */
  GPtrArray *first;   /* the first of those that are not empty, as UTF-8 */
  guint64 filled;
} BroteLabelColumn;

typedef struct {
  const BroteClock *clock;
  BroteLabelColumn labels[BROTE_MAX_LABELS];
  guint n_labels;
  BroteLabelSet parts;   /* known to name parts: places, ages */
  BroteLabelSet allowed; /* that the query says to add up */
  gboolean add_repeats;  /* it says so of the time itself */

  BroteLabelSet varying; /* differ between rows of one time */
  BroteLabelSet telling; /* do so where no known part does */
  BroteLabelSet with_totals, crossed_totals;
  guint64 rows, added, repeats; /* `repeats` are rows that nothing tells apart */
  gboolean repeats_added;
  int end;                 /* a column with the other end of each row's period, or −1 */
  guint shortest, longest; /* of those periods, in days */

  /* The row in hand: */
  const guint *row, *row_before;
  guint hashes[2][BROTE_MAX_LABELS];
  const guint *stored;
  BroteLabelSet row_totals;
  guint row_hash, parts_hash;

  GPtrArray *store; /* owns the labels of the sums */
  GHashTable *met;  /* hashes of a sum with the known parts of each of its rows */
} BroteParts;

/* The account has the columns of the time, the counts and the filter by now. */
BroteParts *brote_parts_new(const BroteClock *clock, const BroteAccount *account, GError **error);
void brote_parts_free(BroteParts *parts);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteParts, brote_parts_free)

/* Takes a row in hand. `brote_parts_note` then records it as a row of data. */
void brote_parts_take(BroteParts *parts, const BroteRow *row);
void brote_parts_note(BroteParts *parts, const BroteRow *row);
gboolean brote_parts_row_is_total(const BroteParts *parts);
gboolean brote_parts_row_has(const BroteParts *parts, const BroteRow *row, const char *key);
/* Adds a cell of the row in hand. Gives the line of the row that it replaces, or 0. */
guint64 brote_parts_add(BroteParts *parts, BroteSum *sum, const double value[2], guint64 line);
