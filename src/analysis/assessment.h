/* What the data say about the fitted values, and what they cannot say. */
#pragma once

#include "analysis/problem.h"

#define BROTE_WIDEST_INTERVAL 1.5 /* half of one, on the log scale: a factor of 4.5 each way */

typedef struct {
  double value, low, high; /* a 95 % interval; NaN where the data do not determine the value */
  BroteDoubt doubt;
} BroteEstimate;

typedef struct {
  BroteUnknown unknowns[BROTE_MAX_UNKNOWNS];
  BroteEstimate estimates[BROTE_MAX_UNKNOWNS], r0, growth_rate;
  guint n_unknowns, n_points;
  gboolean all_determined, poor; /* `poor`: the model misses the shape of the data */
  double sse, rmse, aic, size;   /* `size` is the negative binomial's, or NaN */

  double widening; /* of the intervals, for residuals that come in runs; at least 1 */

  /* The uncertainty along its principal directions, for brote_assessment_spread. */
  double nudges[BROTE_MAX_UNKNOWNS], norms[BROTE_MAX_UNKNOWNS], quantile;
  double directions[BROTE_MAX_UNKNOWNS][BROTE_MAX_UNKNOWNS], singular[BROTE_MAX_UNKNOWNS];
} BroteAssessment;

/* For a scenario at its best fit. `notices` may be NULL. */
gboolean brote_assess(const BroteScenario *scenario, BroteAssessment *assessment,
                      GPtrArray *notices, GError **error);
BroteEstimate *brote_assessment_get(BroteAssessment *a,
                                    guint quantity); /* the unknowns, R₀, the growth rate */
/* Leaves each estimate's doubt on its value, in place of all earlier ones. */
void brote_assessment_leave_doubts(const BroteAssessment *assessment, BroteScenario *draft);
/* The scenario with one unknown moved by its nudge. */
BroteScenario *brote_assessment_nudge(const BroteAssessment *assessment,
                                      const BroteScenario *scenario, guint j);
/* Half the 95 % interval of a quantity that changes by `changes` under the nudges.
 */
double brote_assessment_spread(const BroteAssessment *assessment, const double *changes);

/* The factor by which the first series grows per time unit at its start. */
gboolean brote_assess_early_growth(const BroteScenario *scenario, double *factor, GError **error);
