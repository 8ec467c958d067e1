#include "solve/probing.h"

#include "solve/outlook.h"

#define SAMPLES 32 /* stretches of the reference, around a top or over twice the run */
#define CLOSER_LOOKS 3

typedef struct {
  double highest, time, last;
} Trace;

typedef struct {
  const BroteProbes *probes;
  double split; /* the rows after this time go to `later` */
  Trace traces[BROTE_MAX_PROBES], later[BROTE_MAX_PROBES];
} Reading;

static void read_row(BroteSystem *system, double t, const double *state, gpointer data) {
  Reading *r = data;
  for (guint i = 0; i < r->probes->count; i++) {
    const BroteGauge *gauge = &r->probes->list[i].gauge;
    Trace *trace = t > r->split ? &r->later[i] : &r->traces[i];
    if (gauge->output)
      brote_system_evaluate(system, t, state);
    trace->last = gauge->output ? brote_expr_value(gauge->output, system->registers, t)
                                : brote_model_sum(system->model, gauge->compartments, state);
    if (trace->last > trace->highest)
      *trace = (Trace){trace->last, t, trace->last};
  }
}

static BroteRun *read_run(const BroteScenario *s, BroteSolve how, Reading *r) {
  for (guint i = 0; i < r->probes->count; i++)
    r->traces[i] = r->later[i] = (Trace){-INFINITY, 0, NAN};
  how.figures_only = TRUE;
  how.observe = read_row;
  how.observer = r;
  return brote_run_solve(s, &how);
}

/* The reference at even times. Tells whether it got there. */
static gboolean read_between(const BroteScenario *s, BroteSolve how, double from, double to,
                             Reading *r) {
  double times[SAMPLES + 1];
  for (guint k = 0; k <= SAMPLES; k++)
    times[k] = k == SAMPLES ? to : from + (to - from) * k / SAMPLES;
  how.times = times;
  how.n_times = SAMPLES + 1;
  g_autoptr(BroteRun) run = read_run(s, how, r);
  return run->complete;
}

static double find_top(const BroteScenario *s, const BroteSolve *how, const BroteProbe *probe,
                       Trace best, double reach) {
  const BroteProbes alone = {{*probe}, 1};
  Reading r = {.probes = &alone, .split = INFINITY};
  for (int look = 0; look < CLOSER_LOOKS; look++) {
    if (read_between(s, *how, MAX(best.time - reach, 0), MIN(best.time + reach, s->end), &r) &&
        r.traces[0].highest > best.highest)
      best = r.traces[0];
    reach *= 2.0 / SAMPLES;
  }
  return best.highest;
}

BroteRun *brote_probing_solve(const BroteScenario *s, const BroteSolve *how,
                              const BroteProbes *probes, double *values) {
  Reading r = {.probes = probes, .split = INFINITY};
  BroteSolve plain = *how;
  plain.figures_only = TRUE;
  BroteRun *run = probes->count ? read_run(s, plain, &r) : brote_run_solve(s, &plain);
  for (guint i = 0; i < probes->count; i++) {
    const BroteProbe *probe = &probes->list[i];
    values[i] = isnan(run->outputs[BROTE_PEAK])  ? NAN
                : probe->final                   ? r.traces[i].last
                : how->method == BROTE_REFERENCE ? find_top(s, how, probe, r.traces[i], s->step)
                                                 : r.traces[i].highest;
  }
  return run;
}

double brote_probing_find_result(const BroteScenario *s, const BroteSolve *how,
                                 BroteOutput result) {
  const BroteProbes probes = brote_probes_of(s, result);
  double value = NAN;
  g_autoptr(BroteRun) run = brote_probing_solve(s, how, &probes, &value);
  return result == BROTE_PROBED ? value : run->outputs[result];
}

gboolean brote_probing_is_settled(const BroteScenario *s, const double *values,
                                  const BroteProbes *probes, BroteProgress *progress) {
  const BroteSolve how = {.method = BROTE_REFERENCE,
                          .values = values,
                          .tolerance = 1e-5,
                          .impatient = TRUE,
                          .progress = progress};
  Reading r = {.probes = probes, .split = s->end * (1 + 1e-9)};
  if (!read_between(s, how, 0, 2 * s->end, &r))
    return FALSE;
  for (guint i = 0; i < probes->count; i++) {
    const Trace *now = &r.traces[i], *then = &r.later[i];
    const double moved =
        probes->list[i].final ? fabs(then->last - now->last) : then->highest - now->highest;
    if (moved > BROTE_MATERIAL_CHANGE * MAX(fabs(now->highest), fabs(now->last)))
      return FALSE;
  }
  return TRUE;
}
