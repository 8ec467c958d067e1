/* The symbols of a model. They are all declared first, so that lines may come in any order. */
#pragma once

#include "model/groups.h"

gboolean brote_names_declare(BroteReader *reader);
/* The symbol that a name stands for in this copy of its line, or −1 after a mistake. */
int brote_names_resolve(BroteCopy *copy, const BroteName *name);
/* A tree of the text with symbols for its names and with its sums written out, or NULL. */
const BroteExpr *brote_names_lower(BroteCopy *copy, const BroteExpr *expr);
/* The flow of a line, or the move of an event. FALSE after a mistake, and for the copy of a line
 * such as “S[a] -> S[b in a]” that goes nowhere. */
gboolean brote_names_lower_flow(BroteCopy *copy, BroteFlow *flow);
