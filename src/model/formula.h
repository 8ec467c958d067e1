/* The grammar of names and formulas. All of these read on from the reader's place. */
#pragma once

#include "model/reader.h"

gboolean brote_formula_read_number(BroteReader *reader, double *value); /* with its sign */
BroteName *brote_formula_read_name(BroteReader *reader);                /* with its indices */
const BroteExpr *brote_formula_read(BroteReader *reader);
