/* What a series counts, judged by its name and its shape. */
#pragma once

#include "cases/cases.h"

/* "I", "R", "S", "new" or "cumulative". */
const char *brote_shape_guess_meaning(const BroteCases *cases, guint series);
