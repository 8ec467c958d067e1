/* Which parameters matter. */
#pragma once

#include "analysis/sweep.h"

typedef struct {
  double value, low, high;
} BroteIndex; /* with a 95 % interval; NaN if undefined */

typedef struct {
  BroteIndex prcc, first_order, total;
} BroteInfluence;

/* The symbols marked as ranked, with their ranges. */
gboolean brote_sensitivity_gather(const BroteScenario *scenario, BroteSweep *ranked,
                                  GError **error);
/* The percent change of the output per percent change of a symbol, from the reference. */
double brote_elasticity(const BroteScenario *scenario, guint symbol, BroteOutput output,
                        BroteProgress *progress);
/* `count` rows of `columns` numbers in [0, 1): a Sobol sequence, shifted at random by the seed. */
double *brote_sensitivity_sample(gsize count, guint columns, int seed);
/* Surveys the first of the runs that brote_sensitivity_rank makes. */
BroteSurvey brote_sensitivity_survey(const BroteScenario *scenario, const BroteSweep *ranked,
                                     BroteOutput output, gboolean quick, BroteProgress *progress);
/* Over uniform ranges, from samples × (symbols + 2) runs. `influences` has one entry per symbol. */
void brote_sensitivity_rank(const BroteScenario *scenario, const BroteSweep *ranked,
                            BroteOutput output, gsize samples, BroteInfluence *influences,
                            GPtrArray *notices, BroteProgress *progress);
