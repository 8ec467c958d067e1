/* Many outbreaks left to chance. */
#pragma once

#include "analysis/envelope.h"
#include "solve/chance.h"

typedef struct {
  BroteTrial *trials;
  gsize count;
  BroteEnvelope *paths; /* of the first runs, or NULL */
} BroteEnsemble;

/* Runs the scenario's number of them, or as many of the first as fit in about `seconds`. */
BroteEnsemble *brote_ensemble_run(const BroteScenario *scenario, gboolean with_paths,
                                  double seconds, BroteProgress *progress, GError **error);
void brote_ensemble_free(BroteEnsemble *ensemble);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteEnsemble, brote_ensemble_free)

/* The infections below which an outbreak counts as having died out, given those of the equations.
 */
double brote_ensemble_get_minor_limit(const BroteScenario *scenario, double infections);
double brote_ensemble_get_extinct_share(const BroteEnsemble *ensemble, double minor_limit);
/* The share of small outbreaks that are alive at the end but can be expected to die out. */
double brote_ensemble_get_doomed_share(const BroteEnsemble *ensemble, double minor_limit,
                                       double r0);
/* (1/R)^I₀ of the branching process, or NaN where that formula does not hold. */
double brote_extinction_in_theory(const BroteScenario *scenario);
