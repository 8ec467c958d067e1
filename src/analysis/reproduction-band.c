#include "analysis/reproduction-band.h"

#include "model/threshold.h"

#define TOLERANCE 1e-10

typedef struct {
  const double *times;
  guint count;
} Times;

static void read_row(BroteSystem *system, double t, const double *state, gpointer observer) {
  double **next = observer;
  brote_system_evaluate(system, t, state);
  *(*next)++ = brote_threshold_reproduction(system->model, system->registers, t);
}

static void read_reproduction(const BroteScenario *s, gconstpointer data, double *values) {
  const Times *at = data;
  guint first = 0;
  for (guint i = 0; i < at->count; i++) {
    values[i] = NAN;
    first += at->times[i] < 0;
  }
  double *next = values + first;
  if (first < at->count)
    brote_run_free(brote_run_solve(s, &(BroteSolve){.method = BROTE_REFERENCE,
                                                    .times = at->times + first,
                                                    .n_times = at->count - first,
                                                    .tolerance = TOLERANCE,
                                                    .figures_only = TRUE,
                                                    .observe = read_row,
                                                    .observer = (gpointer)&next}));
}

BroteBandPoint *brote_reproduction_find_band(const BroteScenario *s, const BrotePosterior *post,
                                             const double *times, guint count) {
  const Times at = {times, count};
  g_autofree double *values = g_new(double, count);
  g_autofree double *lows = g_new(double, count);
  g_autofree double *highs = g_new(double, count);
  BroteBandPoint *band = g_new(BroteBandPoint, count);
  if (post)
    brote_posterior_bound(post, read_reproduction, &at, count, values, lows, highs);
  else
    read_reproduction(s, &at, values);
  for (guint i = 0; i < count; i++)
    band[i] = (BroteBandPoint){times[i], values[i], post ? lows[i] : NAN, post ? highs[i] : NAN};
  return band;
}
