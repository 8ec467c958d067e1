/* Symbols that follow from others. */
#pragma once

#include "model/reader.h"

/* Needs each symbol's number or formula. Settles what N is, puts the formulas in order, and works
 * out and checks the values at the start. */
gboolean brote_definitions_settle(BroteReader *reader);
/* Whether a tree depends on a compartment or the time, also through definitions. */
gboolean brote_definitions_vary(const BroteModel *model, const BroteExpr *expr);
/* Needs the flows, outputs and events. Writes out the definitions that vary in their trees, and
 * notes which symbols are used. */
gboolean brote_definitions_write_out(BroteReader *reader);
