#include "analysis/envelope.h"

#include <gsl/gsl_statistics_float.h>
#include <string.h>

#include "analysis/sensitivity.h"

BroteEnvelope *brote_envelope_new(const BroteScenario *s, gsize count) {
  BroteEnvelope *e = g_new(BroteEnvelope, 1);
  const gsize size = count * BROTE_ENVELOPE_TIMES * s->model->n_compartments;
  *e = (BroteEnvelope){s->model->n_compartments, count, s->end, g_new(float, size)};
  for (gsize i = 0; i < size; i++)
    e->values[i] = NAN;
  return e;
}

void brote_envelope_free(BroteEnvelope *e) {
  g_free(e->values);
  g_free(e);
}

double brote_envelope_sum(const BroteEnvelope *e, gsize run, guint time, BroteSet set) {
  double sum = 0;
  BROTE_FOR_EACH (i, set)
    sum += brote_envelope_at(e, run, time)[i];
  return sum;
}

void brote_envelope_get_percentiles(const BroteEnvelope *e, guint time, BroteSet set,
                                    double percentiles[3]) {
  static const double shares[] = {0.05, 0.5, 0.95};
  g_autofree float *column = g_new(float, e->count);
  gsize n = 0;
  for (gsize run = 0; run < e->count; run++)
    if (!isnan(column[n] = (float)brote_envelope_sum(e, run, time, set)))
      n++;
  for (guint i = 0; i < 3; i++)
    percentiles[i] =
        n ? gsl_stats_float_select(column, 1, n, (size_t)lrint(shares[i] * (double)(n - 1))) : NAN;
}

typedef struct {
  BroteEnvelope *envelope;
  const BroteScenario *scenario;
  const BroteSweep *ranked;
  const double *sample;
  BroteProgress *progress;
} Exploration;

static void explore_one(gsize index, gpointer data) {
  const Exploration *x = data;
  double values[BROTE_MAX_SYMBOLS], times[BROTE_ENVELOPE_TIMES];
  memcpy(values, x->scenario->values, sizeof values);
  for (guint j = 0; j < x->ranked->n_axes; j++) {
    const BroteVaried *axis = &x->ranked->axes[j];
    values[axis->symbol] =
        axis->low + (axis->high - axis->low) * x->sample[index * x->ranked->n_axes + j];
  }
  for (guint k = 0; k < BROTE_ENVELOPE_TIMES; k++)
    times[k] = brote_envelope_time(x->envelope, k);
  g_autoptr(BroteRun) run =
      brote_run_solve(x->scenario, &(BroteSolve){.method = x->scenario->method,
                                                 .values = values,
                                                 .times = times,
                                                 .n_times = BROTE_ENVELOPE_TIMES,
                                                 .progress = x->progress});
  if (isnan(run->outputs[BROTE_PEAK]) || brote_run_state(run, 0)[0] < 0)
    return;
  for (guint k = 0; k < BROTE_ENVELOPE_TIMES; k++)
    for (guint i = 0; i < run->n; i++)
      brote_envelope_at(x->envelope, index, k)[i] = (float)brote_run_state(run, k)[i];
}

void brote_envelope_explore(BroteEnvelope *e, const BroteScenario *s, const BroteSweep *ranked,
                            BroteProgress *progress) {
  g_autofree double *sample = brote_sensitivity_sample(e->count, ranked->n_axes, s->seed);
  brote_parallel(e->count, explore_one, &(Exploration){e, s, ranked, sample, progress}, progress);
}
