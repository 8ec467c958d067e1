#include "scenario/drift.h"

#include <math.h>

#define LARGEST_LOGARITHM 50
#define LONGEST_TIME 1e15
#define ROUNDING 1e-7 /* of a stair: a time this close to its end is on the next */

double brote_drift_get_logarithm(const BroteDrift *drift, double place) {
  const double pieces = drift->n_knots - 3, within = CLAMP(place, 0, pieces);
  const guint piece = (guint)MIN(within, pieces - 1);
  const double *k = &drift->knots[piece], u = within - piece, v = 1 - u;
  return (k[0] * v * v * v + k[1] * (4 - 3 * u * u * (1 + v)) + k[2] * (4 - 3 * v * v * (1 + u)) +
          k[3] * u * u * u) /
         6;
}

double brote_drift_get_factor(const BroteDrift *drift, double t, double *until) {
  const double start = drift->start + drift->shift, width = drift->spacing / BROTE_STAIRS_PER_KNOT;
  const double stair = MAX(floor((t - start) / width + ROUNDING), -1),
               end = start + (stair + 1) * width;
  if (stair < (drift->n_knots - 3) * BROTE_STAIRS_PER_KNOT && end > t)
    *until = MIN(*until, end);
  return exp(brote_drift_get_logarithm(drift, (stair + 0.5) / BROTE_STAIRS_PER_KNOT));
}

double brote_drift_get_end(const BroteDrift *drift) {
  return brote_drift_has_curve(drift)
             ? drift->start + drift->shift + (drift->n_knots - 3) * drift->spacing
             : 0;
}

gboolean brote_drift_check(const BroteDrift *drift, GError **error) {
  if (!(fabs(drift->shift) <= LONGEST_TIME && fabs(drift->start) <= LONGEST_TIME))
    return brote_fail(error, _("The start or the shift of the smooth change is out of range"));
  if (drift->n_knots == 0)
    return TRUE;
  if (drift->n_knots < 4 || !(drift->spacing > 0 && drift->spacing <= LONGEST_TIME) ||
      !(drift->roughness >= 0))
    return brote_fail(error, _("A smooth change needs at least 4 knots, a spacing of more than 0 "
                               "and a roughness of at least 0"));
  for (guint i = 0; i < drift->n_knots; i++)
    if (!(fabs(drift->knots[i]) <= LARGEST_LOGARITHM))
      return brote_fail(error, _("The knots of a smooth change lie between −%d and %d"),
                        LARGEST_LOGARITHM, LARGEST_LOGARITHM);
  return TRUE;
}
