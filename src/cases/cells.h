/* Numbers as spreadsheets write them. Whether 1.204 is a thousand is for its column to decide. */
#pragma once

#include <glib.h>

typedef enum { BROTE_CELL_GAP, BROTE_CELL_NUMBER, BROTE_CELL_TEXT } BroteCellKind;
typedef enum { BROTE_DECIMAL_POINT, BROTE_DECIMAL_COMMA } BroteDecimal;

/* What the cells of a column, seen so far, say about its decimal mark. */
typedef struct {
  guint64 sure[2];     /* cells that only this mark explains */
  guint64 doubtful[2]; /* cells with this mark before three digits */
  guint64 whole;       /* cells without a mark */
  double largest;      /* of those */
} BroteEvidence;

/* The length of a cell without its footnote marks, as in "95[a]" or "Peru*". */
gsize brote_cell_measure(const char *text);
/* The key under which a name is looked up: folded, and without footnote marks. */
char *brote_cell_dup_key(const char *text);
/* Gives the value under each decimal mark; they differ only where the cell is ambiguous. */
BroteCellKind brote_cell_parse(const char *text, double value[2], BroteEvidence *evidence);
double brote_cell_number(const char *text, BroteDecimal decimal); /* NAN if it is none */
/* `guessed` is set when the choice matters and the column does not prove it. */
BroteDecimal brote_cell_decide(const BroteEvidence *column, const BroteEvidence *file,
                               char separator, gboolean *guessed);
