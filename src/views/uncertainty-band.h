/* An envelope of runs on a panel. */
#pragma once

#include "analysis/envelope.h"
#include "views/time-panels.h"

/* The band and the median of every compartment that is shown, and their table. */
void brote_add_envelope(BroteSheet *sheet, BrotePanel *panel, const BroteEnvelope *envelope);
