/* A model's lines as they were written: names are not looked up, and groups not expanded. */
#pragma once

#include "model/expr.h"
#include "model/lexer.h"

#define BROTE_MAX_INDICES 3

/* "old", "3", "a" or "k + 1". */
typedef struct {
  const BroteToken *token;
  const char *text;
  int offset;
  const BroteToken *group; /* of "b in a", or NULL */
} BroteSubscript;

struct BroteName {
  const BroteToken *token;
  const char *text;
  guint n_indices;
  BroteSubscript indices[BROTE_MAX_INDICES];
};

typedef struct {
  const BroteToken *first, *last;
} BroteSpan;

typedef enum {
  BROTE_STATEMENT_VALUE,    /* name = values */
  BROTE_STATEMENT_EQUATION, /* d name/dt = value */
  BROTE_STATEMENT_FLOW,     /* name -> to : value. Either name may be NULL. */
  BROTE_STATEMENT_OUTPUT,   /* output name = value, or no value */
  BROTE_STATEMENT_GROUP,    /* group name = members */
  BROTE_STATEMENT_EVENT,    /* `at` or `condition`, and then a value or a flow */
  BROTE_STATEMENT_DIRECTIVE /* keyword names, string or numbers */
} BroteStatementKind;

typedef struct {
  BroteStatementKind kind;
  const BroteToken *first; /* of its line */
  const BroteName *name, *to;
  GPtrArray *values; /* of BroteExpr: one, or a list, or a matrix by rows */
  GArray *spans;     /* a BroteSpan for each value */
  guint n_rows;
  const BroteExpr *at, *every, *condition; /* of an event, or NULL */
  gboolean moves;                          /* an event with a flow */
  GPtrArray *members;                      /* of a group, as strings */
  GPtrArray *names;                        /* of a directive */
  const char *string;
  double numbers[2];
} BroteStatement;

static inline const BroteExpr *brote_statement_get_value(const BroteStatement *statement,
                                                         guint index) {
  return statement->values->pdata[index];
}
