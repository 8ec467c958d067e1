/* Reads probes along single runs. */
#pragma once

#include "scenario/probe.h"
#include "solve/run.h"

/* brote_run_solve for the figures only, which also gives a value for each probe: NaN after a
 * blow-up. A fixed-step method's highest value is that on its grid, as its peak is; the reference
 * finds the top between the points. */
BroteRun *brote_probing_solve(const BroteScenario *scenario, const BroteSolve *how,
                              const BroteProbes *probes, double *values);
/* One result of one run. `result` may be BROTE_PROBED. */
double brote_probing_find_result(const BroteScenario *scenario, const BroteSolve *how,
                                 BroteOutput result);
/* Whether running on for as long again leaves all the probes within a material change. */
gboolean brote_probing_is_settled(const BroteScenario *scenario, const double *values,
                                  const BroteProbes *probes, BroteProgress *progress);
