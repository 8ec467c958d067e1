/* Which columns, or rows of a wide table, make up each series. */
#pragma once

#include "cases/clock.h"

#define BROTE_MAX_TERMS 64

typedef struct {
  const char *name; /* NULL for every kept row of a wide table */
  char *key;
  int column; /* −1 in a wide table */
  /* In a wide table the name is that of rows, unless it is a year's or a measure's in the header.
   */
  gboolean in_header;
  guint recipe;
  double sign;
  BroteEvidence evidence;
  gboolean found, fractions;
} BroteTerm;

typedef struct {
  BroteTerm items[BROTE_MAX_TERMS];
  guint len;
  gboolean counts; /* of rows: there are no terms */
} BroteTerms;

gboolean brote_terms_plan(BroteTerms *terms, const BroteClock *clock, BroteAccount *account,
                          GError **error);
gboolean brote_term_takes(const BroteTerm *term, const BroteLayout *layout, guint column);
void brote_terms_clear(BroteTerms *terms);
