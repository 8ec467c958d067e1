/* The bands around a fitted curve: that of the curve itself, and that of the counts to come. */
#pragma once

#include "analysis/assessment.h"
#include "analysis/forecast.h"
#include "views/sheet.h"

#define BROTE_CURVE_POINTS 300

/* What the model says that a track reports, at even times. */
typedef struct {
  double at[BROTE_CURVE_POINTS], values[BROTE_CURVE_POINTS];
  double spreads[BROTE_CURVE_POINTS]; /* half the 95 % interval of each value */
  double ceiling;                     /* the most that the track can be */
  gboolean forecasts;
  BroteForecast forecast;
} BroteFitCurve;

/* From the track's first whole interval to `end`. */
void brote_fit_curve_init(BroteFitCurve *curve, const BroteScenario *scenario,
                          const BroteTrack *track, double end, BroteProgress *progress);
/* Completes the curve of the track `index`, and draws its bands. */
void brote_fit_curve_add_bands(BroteFitCurve *curve, BroteStudy *study, BroteSheet *sheet,
                               const BroteAssessment *fit, guint index, BroteColour colour);
/* The 95 % band of a report with this expected value. NaN up to the last fitted time. */
BroteRange brote_fit_curve_forecast(const BroteFitCurve *curve, double time, double expected);
