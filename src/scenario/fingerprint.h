/* Whether a scenario still is as its last fit left it. */
#pragma once

#include "scenario/scenario.h"

char *brote_fit_dup_fingerprint(const BroteScenario *scenario); /* of all that bears on a fit */
gboolean brote_fit_is_current(const BroteScenario *scenario);
