/* Splits a row of delimited text that has quotation marks. Files break the rules for these in many
 * ways, and a mark that is read wrongly swallows rows or moves a count to another column. So a row
 * that breaks them is read in the way that gives it the file's usual number of cells. */
#pragma once

#include "cases/row.h"

typedef struct {
  char separator, line_end;
  guint usual_cells; /* 0 if unknown */

  const char **cells; /* room for BROTE_MAX_COLUMNS, the caller's */
  guint n_cells;      /* one more than that if the row is too wide */
  GString *store;     /* holds the cells' text; the caller's */
  const char *stop;   /* the end of the row's last line */
  guint n_lines;
} BroteQuotedRow;

typedef enum {
  BROTE_QUOTED_READ,
  BROTE_QUOTED_NEEDS_MORE, /* the row runs beyond `end` */
  BROTE_QUOTED_UNCLEAR,
} BroteQuotedResult;

/* The row's first line runs from `start` to `stop`, and the text at hand to `end`. With `more`,
 * there is text beyond that. */
BroteQuotedResult brote_quoted_row_split(BroteQuotedRow *row, const char *start, const char *stop,
                                         const char *end, gboolean more);
