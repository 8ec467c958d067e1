/* What a reading made of every row and column, and what it must ask before it can go on. */
#pragma once

#include "cases/layout.h"

typedef enum {
  BROTE_ROW_UNREAD, /* the reading stopped before it */
  BROTE_ROW_NOTE,   /* a title, a line of units, a footnote */
  BROTE_ROW_HEADER,
  BROTE_ROW_USED,
  BROTE_ROW_FILTERED,
  BROTE_ROW_TOTAL,
  BROTE_ROW_NOT_UNDERSTOOD,
  BROTE_N_ROW_FATES
} BroteRowFate;

typedef enum {
  BROTE_USE_NONE,
  BROTE_USE_TIME, /* or a part of it: the year, the month, the week */
  BROTE_USE_COUNTS,
  BROTE_USE_FILTER,
  BROTE_USE_ADDED, /* it names the parts that were added up */
  BROTE_USE_TOTAL,
  BROTE_USE_NOT_UNDERSTOOD,
} BroteColumnUse;

typedef enum {
  BROTE_ASK_NOTHING,
  BROTE_ASK_ROWS,   /* one of `choices` for `where`, or the column for `add` */
  BROTE_ASK_SERIES, /* one of `choices` for a recipe, or `count` */
  BROTE_ASK_TIME,   /* the time, year, month or week column, or the direction */
} BroteAsking;

typedef struct {
  guint64 n_rows[BROTE_N_ROW_FATES]; /* in the whole file */
  BroteRowFate *rows;                /* one for each row of the layout's grid */
  BroteColumnUse *columns;           /* one for each column of the layout */
  /* The question. Its sentence is the error of the reading. */
  BroteAsking asking;
  int column;    /* that it is about, or −1 */
  GStrv choices; /* the first few; NULL if there are none */
} BroteAccount;

BroteAccount *brote_account_new(const BroteLayout *layout);
void brote_account_free(BroteAccount *account);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteAccount, brote_account_free)

/* Records the question, taking `choices`, and sets `error` to its sentence. Gives FALSE. */
gboolean brote_account_ask(BroteAccount *account, BroteAsking asking, int column, GStrv choices,
                           GError **error, const char *format, ...) G_GNUC_PRINTF(6, 7);
