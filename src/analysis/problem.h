/* What a fit is asked: its unknowns, its data points, and the model's values at them. */
#pragma once

#include "analysis/observation.h"
#include "scenario/fingerprint.h"

typedef enum {
  BROTE_UNKNOWN_SYMBOL,
  BROTE_UNKNOWN_STRENGTH, /* these three are of a measure */
  BROTE_UNKNOWN_FROM,
  BROTE_UNKNOWN_TO,
  BROTE_UNKNOWN_SHARE, /* and these two of a series */
  BROTE_UNKNOWN_DELAY,
} BroteUnknownKind;

typedef struct {
  int symbol, measure;          /* −1 unless it is of one */
  gboolean linear;              /* may be 0 or negative, so it has no log scale */
  double low, high;             /* bounds */
  double usual_low, usual_high; /* where the search starts */
  BroteUnknownKind kind;
  guint series;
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
  guint n_extra;               /* factors of weekdays, which are estimated besides the unknowns */
  double span, largest;        /* the last time and the largest value of the targets */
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
/* The same by another method. `how` is without times. */
gboolean brote_problem_predict_by(const BroteProblem *problem, const BroteScenario *trial,
                                  BroteSolve how, double *expected);
/* The negative binomial's size parameter that suits these expected values best. */
double brote_problem_find_size(const BroteProblem *problem, const double *expected);
/* Minus the log-likelihood. For least squares, that of normal errors with the best variance. */
double brote_problem_get_surprise(const BroteProblem *problem, const double *expected, double size);

/* A count cannot come from a mean of 0. */
static inline double brote_floor_mean(double expected) {
  return MAX(expected, 1e-9);
}
