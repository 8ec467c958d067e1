/* A model's text with other values in it. */
#pragma once

#include "model/model.h"

/* Text that parses to exactly `values`, which has one for each symbol. Only those that are free
 * are read. Comments, layout and the spelling of unchanged values stay, and a value that
 * has no line gets one. `end` and `step` go on the `time` line, if there is one. */
char *brote_model_rewrite(const BroteModel *model, const double *values, double end, double step);
