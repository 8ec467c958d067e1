/* Numbers as spreadsheets write them. Whether 1.204 is a thousand is for its column to decide. */
#pragma once

#include <glib.h>

typedef enum { BROTE_CELL_GAP, BROTE_CELL_NUMBER, BROTE_CELL_TEXT } BroteCellKind;
typedef enum { BROTE_DECIMAL_POINT, BROTE_DECIMAL_COMMA } BroteDecimal;

/* What the cells of a column, seen so far, say about its decimal mark. */
typedef struct {
  guint64 sure[2];      /* cells that only this mark explains */
  guint64 doubtful[2];  /* cells with this mark before three digits */
  guint64 small, large; /* cells without a mark: below 1000, and from there on */
} BroteEvidence;

/* Gives the value under each decimal mark; they differ only where the cell is ambiguous. */
BroteCellKind brote_cell_parse(const char *text, double value[2], BroteEvidence *evidence);
/* `guessed` is set when the choice matters and the column does not prove it. */
BroteDecimal brote_cell_decide(const BroteEvidence *column, const BroteEvidence *file,
                               char separator, gboolean *guessed);
