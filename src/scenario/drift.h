/* A parameter that changes smoothly with time. The logarithm of its factor is a cubic B-spline,
 * which the solvers see as stairs, so that to them it is one more measure. */
#pragma once

#include "base/error.h"

#define BROTE_MAX_KNOTS 168
#define BROTE_STAIRS_PER_KNOT 7

typedef struct {
  gboolean on;
  int symbol;            /* −1 if the model has no parameter for it */
  double start, spacing; /* before the first knot and after the last, the factor stays as it is */
  double shift;          /* moves the whole curve later */
  double roughness;      /* the usual change of the logarithm from one knot to the next */
  guint n_knots;         /* 0 until a fit has given the curve; otherwise at least 4 */
  double knots[BROTE_MAX_KNOTS];
} BroteDrift;

static inline gboolean brote_drift_has_curve(const BroteDrift *drift) {
  return drift->on && drift->n_knots > 0;
}
/* `place` counts knots from the start. */
double brote_drift_get_logarithm(const BroteDrift *drift, double place);
/* The factor on the stair that holds `t`. Lowers `until` to the end of that stair. */
double brote_drift_get_factor(const BroteDrift *drift, double t, double *until);
double brote_drift_get_end(const BroteDrift *drift); /* of the last stair; 0 without a curve */
gboolean brote_drift_check(const BroteDrift *drift, GError **error);
