/* Who carries the disease, and which flows make new cases. */
#pragma once

#include "model/links.h"

/* Sets `infected` unless the text did, and then `infectious`, `surroundings` and each flow's
 * `infects` and `counted`. */
void brote_infection_read(BroteModel *model, const BroteLink *links);
