/* Whether a tally is a series: nothing may be left over that could change it. */
#pragma once

#include "cases/tally.h"

/* Asks through `account` if it is not. What was added up is said in `cases`. */
gboolean brote_verdict_reach(const BroteTally *tally, BroteCases *cases, BroteAccount *account,
                             GError **error);
