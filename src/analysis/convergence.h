/* How a method's error falls as its step is halved. */
#pragma once

#include "solve/run.h"

#define BROTE_MAX_HALVINGS 24

typedef struct {
  double step, evaluations;
  double error; /* the largest over steps and compartments; NaN after a blow-up */
  double order; /* from this row and the one before; NaN where either is at the floor */
} BroteRefinement;

typedef struct {
  BroteRefinement rows[BROTE_REFERENCE][BROTE_MAX_HALVINGS + 1];
  guint n_rows;
  double floor; /* errors below it are round-off, in the method or in the reference */
} BroteConvergence;

gboolean brote_converge(const BroteScenario *scenario, guint methods, double step, guint halvings,
                        BroteConvergence *result, BroteProgress *progress, GError **error);
/* Of the last three rows above the floor, where the error has its final form. NaN without two. */
double brote_convergence_get_slope(const BroteConvergence *result, BroteMethod method);

/* SI and SIS without measures: I(t) = level / (1 + (level/I₀ − 1)·e^(−rate·t)). */
typedef struct {
  double level, rate, start;
} BroteLogistic;
gboolean brote_logistic_find(const BroteScenario *scenario, BroteLogistic *logistic);
double brote_logistic_get(const BroteLogistic *logistic, double t);
