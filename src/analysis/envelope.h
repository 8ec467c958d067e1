/* The median and the 90 % band of many curves. */
#pragma once

#include "analysis/sweep.h"

#define BROTE_ENVELOPE_TIMES 161

typedef struct {
  guint n; /* compartments */
  gsize count;
  double end;
  float *values; /* for each run, time and compartment; NaN where a run has none */
} BroteEnvelope;

BroteEnvelope *brote_envelope_new(const BroteScenario *scenario, gsize count);
void brote_envelope_free(BroteEnvelope *envelope);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteEnvelope, brote_envelope_free)

/* The 5th, 50th and 95th percentile of a sum of compartments at one time. */
void brote_envelope_get_percentiles(const BroteEnvelope *envelope, guint time, BroteSet set,
                                    double percentiles[3]);
double brote_envelope_sum(const BroteEnvelope *envelope, gsize run, guint time, BroteSet set);
/* Fills it with runs over the ranges of `ranked`. */
void brote_envelope_explore(BroteEnvelope *envelope, const BroteScenario *scenario,
                            const BroteSweep *ranked, BroteProgress *progress);

static inline double brote_envelope_time(const BroteEnvelope *e, guint time) {
  return e->end * time / (BROTE_ENVELOPE_TIMES - 1);
}
static inline float *brote_envelope_at(const BroteEnvelope *e, gsize run, guint time) {
  return &e->values[(run * BROTE_ENVELOPE_TIMES + time) * e->n];
}
