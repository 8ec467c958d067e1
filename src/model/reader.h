/* What all the stages from text to model share: the model so far, a place in the text, and the
 * first mistake. */
#pragma once

#include "model/model.h"

/* Where the text went wrong. Lines and columns count characters from 1. */
typedef struct {
  int line, column, length;
  char unknown[4 * BROTE_MAX_NAME + 1]; /* a name that was never given a value, or empty */
  char nearest[4 * BROTE_MAX_NAME + 1];
} BroteMistake;

typedef struct {
  BroteModel *model;
  const BroteToken *at; /* the next token, or later the first of the line in hand */
  int nesting;
  gsize work;
  gboolean failed;
  BroteMistake *mistake;
  GError **error;
} BroteReader;

/* Only the first mistake is kept. */
void brote_reader_report(BroteReader *reader, const BroteToken *token, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
#define brote_reader_fail(...) (brote_reader_report(__VA_ARGS__), FALSE)
/* Counts the work that a short text can cause, and fails when there is too much of it. */
gboolean brote_reader_spend(BroteReader *reader, gsize work);

gboolean brote_reader_accept(BroteReader *reader, const char *text); /* a mark or a word */
gboolean brote_reader_miss(BroteReader *reader, const char *what);   /* fails: it should be next */

/* Zeroed memory that the model owns. */
gpointer brote_reader_allocate(BroteReader *reader, gsize size);
/* Gives NULL for a missing operand, so that a failure passes up through the callers. */
BroteExpr *brote_reader_node(BroteReader *reader, BroteOp op, const BroteExpr *a,
                             const BroteExpr *b, const BroteExpr *c);
BroteExpr *brote_reader_number(BroteReader *reader, double number);
BroteExpr *brote_reader_symbol(BroteReader *reader, guint symbol);
/* `sum` plus `term`. A sum that is NULL is empty, unless the reader has failed. */
const BroteExpr *brote_reader_add(BroteReader *reader, const BroteExpr *sum, const BroteExpr *term);
