/* Fits a parameter that changes smoothly, with the smoothness that the data ask for. */
#pragma once

#include "analysis/problem.h"

/* Lets a parameter change at the next fit. The curve can mimic any other rate and N, so those are
 * held, and the first cases are estimated. */
gboolean brote_smooth_prepare(BroteScenario *draft, int symbol, GError **error);
/* Gives `draft`, the problem's scenario, the curve and the ticked values. When stopped, those are
 * the best so far. */
gboolean brote_smooth_fit(const BroteProblem *problem, BroteScenario *draft,
                          BroteProgress *progress, GError **error);
