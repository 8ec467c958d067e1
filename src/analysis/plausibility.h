/* Data and estimates that cannot be what they are taken for. */
#pragma once

#include "analysis/problem.h"

/* Warns if a track of new cases has the shape of a running total. */
gboolean brote_plausibility_report_totals(const BroteScenario *scenario, const BroteTrack *track,
                                          GPtrArray *notices);
/* Whether no disease has this estimate; if so, says why in `notices`, which may be NULL. */
gboolean brote_plausibility_report_rate(const BroteProblem *problem, int symbol,
                                        GPtrArray *notices);
gboolean brote_plausibility_report_r0(const BroteProblem *problem, double r0, GPtrArray *notices);
/* Gives a notice about a model that misses the data the likeliest cure, if there is one. */
void brote_plausibility_prescribe(const BroteProblem *problem, BroteNotice *notice);
