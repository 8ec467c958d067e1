/* The penalised likelihood of a smooth change: the knots of the drift walk at random, and their
 * steps cost as much as its roughness says. The fit and its uncertainty both start from this. */
#pragma once

#include <gsl/gsl_matrix.h>

#include "analysis/problem.h"

#define BROTE_MOST_COORDINATES (BROTE_MAX_KNOTS + BROTE_MAX_UNKNOWNS)
#define BROTE_SMOOTHING_TEAMS 4

/* The knots, and then the other unknowns as in a BroteGuess. */
typedef struct {
  double x[BROTE_MOST_COORDINATES];
} BrotePlace;

typedef struct {
  const BroteProblem *problem;
  BroteProgress *progress;
  BroteScenario *trials[BROTE_SMOOTHING_TEAMS];
  const BroteUnknown *others[BROTE_MAX_UNKNOWNS];
  guint n_knots, n; /* `n` counts all the coordinates */
  BrotePlace place, home;
  double *expected; /* at `place`, by the reference */
  guint substeps;   /* of RK4 on each stair, for the slopes */

  gboolean logs; /* compare logarithms, which are nearly linear in the knots */
  double roughness, size, dispersion;

  /* At `place`, after brote_smoothing_linearise. */
  gsl_matrix *slopes;    /* a row for each coordinate, weighed by the scatter of each target */
  gsl_matrix *curvature; /* of the cost, as its Cholesky factor */
  double descent[BROTE_MOST_COORDINATES]; /* minus the gradient of the cost */
} BroteSmoothing;

/* Starts at the values and the curve of `start`, a copy of the problem's scenario. NULL if the
 * model cannot be solved there. */
BroteSmoothing *brote_smoothing_new(const BroteProblem *problem, const BroteScenario *start,
                                    BroteProgress *progress);
void brote_smoothing_free(BroteSmoothing *smoothing);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteSmoothing, brote_smoothing_free)

/* A scenario in which the parameter has its value at the start, and the curve the rest. */
BroteScenario *brote_smoothing_dup_scenario(const BroteSmoothing *smoothing,
                                            const BrotePlace *place);
/* Moves to `place`, kept within its bounds, if the cost is lower there. */
gboolean brote_smoothing_try(BroteSmoothing *smoothing, BrotePlace place);
gboolean brote_smoothing_linearise(BroteSmoothing *smoothing);
/* The effective number of steps from knot to knot that the data determine. */
double brote_smoothing_count_free_steps(const BroteSmoothing *smoothing);
/* Sets `size` and `dispersion` from the residuals, given the effective number of parameters. */
void brote_smoothing_measure_scatter(BroteSmoothing *smoothing, double freedom);
