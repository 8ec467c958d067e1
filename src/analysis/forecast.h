/* Where the counts after a fit's last point may fall. The uncertainty of the estimates is the least
 * of it: counts scatter, the curve may already be off, and transmission goes on changing. */
#pragma once

#include "analysis/problem.h"

/* All but the times are of logarithms of data over model, and per `block` of time. */
typedef struct {
  double start, block; /* the last fitted time, and about a week */
  double level, slope; /* by how much the curve misses the last block, and how that changes */
  double level_doubt;  /* a variance */
  double wander;       /* the variance of the change in slope */
  double scatter;      /* the squared relative scatter of a report, beyond Poisson's */
  double grain, floor; /* 1 for counts and else 0; and what is added before taking a logarithm */
} BroteForecast;

/* `expected` is for the problem's targets. A curve that `follows` the data by a changing parameter
 * cannot foresee such changes, so they are measured on the data. FALSE if the track `index` is not
 * fitted.
 */
gboolean brote_forecast_init(BroteForecast *forecast, const BroteProblem *problem,
                             const double *expected, guint index, gboolean follows);
/* The 95 % band of a report at `time`. `spread` is half the interval of `expected` itself. */
void brote_forecast_get_band(const BroteForecast *forecast, double time, double expected,
                             double spread, double *low, double *high);
