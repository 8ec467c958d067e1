/* Mathematics as nested boxes. */
#pragma once

#include "plot/canvas.h"

typedef enum {
  BROTE_FORMULA_UPRIGHT,
  BROTE_FORMULA_ITALIC, /* `text` */
  BROTE_FORMULA_ROW,    /* `a`, then `b` */
  BROTE_FORMULA_FRACTION,
  BROTE_FORMULA_POWER,
  BROTE_FORMULA_INDEX,
  BROTE_FORMULA_BRACKETS, /* around `a` */
} BroteFormulaKind;

typedef struct BroteFormula {
  BroteFormulaKind kind;
  char *text;
  struct BroteFormula *a, *b;
} BroteFormula;

typedef struct {
  double width, above, below;
} BroteExtent; /* about the line's middle */

BroteFormula *brote_formula_text(BroteFormulaKind kind, const char *text);
/* Takes `a` and `b`. A row with a NULL side is the other side. */
BroteFormula *brote_formula_join(BroteFormulaKind kind, BroteFormula *a, BroteFormula *b);
void brote_formula_free(BroteFormula *formula);
BroteExtent brote_formula_measure(const BroteFormula *formula, BroteCanvas *canvas, double size);
void brote_formula_paint(const BroteFormula *formula, BroteCanvas *canvas, double size, double x,
                         double y);
