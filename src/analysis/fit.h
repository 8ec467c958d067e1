/* Finds the values that bring the reference solution closest to the data. */
#pragma once

#include "analysis/problem.h"

/* Moves the ticked values of `draft` to the best fit, from several starts. When stopped, it
 * moves them to the best so far and succeeds, but does not mark the scenario as fitted. */
gboolean brote_fit(BroteScenario *draft, BroteProgress *progress, GError **error);
gboolean brote_fit_locally(BroteScenario *draft, GError **error); /* from the present values only */
/* Gives a fitted scenario its intervals by profile likelihood, and its doubts. brote_fit includes
 * this. */
void brote_fit_profile(BroteScenario *draft, BroteProgress *progress);
