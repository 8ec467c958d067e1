/* What is allowed in a model's text, but probably not what its writer meant. */
#pragma once

#include "model/links.h"

/* Fills the model's `slips` with those that the text alone shows. Needs its roles. */
void brote_slips_find(BroteModel *model, const BroteLink *links);
/* Those, and the ones that depend on `values`, which are resolved. */
void brote_slips_report(const BroteModel *model, const double *values, GPtrArray *notices);
