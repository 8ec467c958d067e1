/* The model's own R(t), with the 95 % band of a smooth fit. */
#pragma once

#include "analysis/posterior.h"

typedef struct {
  double time, value, low, high;
} BroteBandPoint;

/* At each of `times`, which ascend. All is NaN before t = 0, and the band without a posterior. */
BroteBandPoint *brote_reproduction_find_band(const BroteScenario *scenario,
                                             const BrotePosterior *posterior, const double *times,
                                             guint count);
