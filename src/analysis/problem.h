/* What a fit is asked: its unknowns, its data points, and the model's values at them. */
#pragma once

#include "analysis/observation.h"
#include "scenario/fingerprint.h"

typedef struct {
  int symbol, measure;          /* one of them is −1 */
  gboolean linear;              /* may be negative, so it has no log scale */
  double low, high;             /* bounds */
  double usual_low, usual_high; /* where the search starts */
} BroteUnknown;

typedef struct {
  const BroteTrack *track;
  const BroteDatum *datum;
} BroteTarget;

/* Immutable, and so shared between threads. Borrows the scenario. */
typedef struct {
  const BroteScenario *scenario;
  BroteObservation *observation;
  BroteUnknown unknowns[BROTE_MAX_UNKNOWNS];
  guint n_unknowns;
  BroteTarget *targets;
  guint n_targets, n_negative; /* negative counts, which a likelihood cannot use, are left out */
  gsize n_times;
} BroteProblem;

BroteProblem *brote_problem_new(const BroteScenario *scenario, GError **error);
void brote_problem_free(BroteProblem *problem);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteProblem, brote_problem_free)

double *brote_unknown_locate(const BroteUnknown *unknown, const BroteScenario *scenario);
char *brote_unknown_dup_name(const BroteUnknown *unknown, const BroteScenario *scenario,
                             gboolean for_people);
/* `trial` is a copy of the scenario with other values. FALSE if it cannot be solved. */
gboolean brote_problem_predict(const BroteProblem *problem, const BroteScenario *trial,
                               double *expected, BroteProgress *progress);
/* The negative binomial's size parameter that suits these expected values best. */
double brote_problem_find_size(const BroteProblem *problem, const double *expected);
/* Minus the log-likelihood. For least squares, that of normal errors with the best variance. */
double brote_problem_get_surprise(const BroteProblem *problem, const double *expected, double size);

/* A count cannot come from a mean of 0. */
static inline double brote_floor_mean(double expected) {
  return MAX(expected, 1e-9);
}
