/* What the susceptible and the infected alone decide about an epidemic, without measures. */
#pragma once

#include "solve/run.h"

/* `run` tells whether the population keeps its size. */
typedef struct {
  const BroteScenario *scenario;
  const BroteRun *run;
} BrotePlane;

/* The number of susceptible at which R = 1. NaN if there is none, or if it depends on more. */
double brote_plane_find_threshold(BrotePlane plane);
/* How fast each of the two changes at a point. FALSE if that depends on more. */
gboolean brote_plane_get_slopes(BrotePlane plane, double susceptible, double infected,
                                double slopes[2]);
