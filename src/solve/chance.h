/* The same flows with whole people: each rate is the chance per time unit that one person moves. */
#pragma once

#include "solve/system.h"

#define BROTE_MOST_FOR_EXACT 10000 /* people; beyond that, runs leap */

typedef struct {
  double outputs[BROTE_N_OUTPUTS];
  double infected; /* at the end */
  BroteFault fault;
} BroteTrial;

gboolean brote_chance_check(const BroteScenario *scenario, GError **error);
gboolean brote_chance_is_exact(const BroteScenario *scenario);
/* The run with this number under the scenario's seed. `path`, if given, gets the compartments at
 * `n_times` even times from 0 to the end. */
BroteTrial brote_chance_run(const BroteScenario *scenario, guint number, float *path, guint n_times,
                            BroteProgress *progress);
