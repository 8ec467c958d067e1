#include "analysis/expectation.h"

#include <gsl/gsl_cdf.h>

#define MOST_CELLS 8000
#define CELLS_PER_DAY 2
#define MOST_CELLS_PER_REPORT 14
#define NARROWEST_SPREAD 0.005 /* of the mean: a narrower delay is as good as fixed */
#define NEGLIGIBLE_TAIL 1e-12

static BroteReporting reporting_of(const BroteTrack *track, const BroteScenario *s) {
  return track->series >= 0 ? s->reporting[track->series] : BROTE_FULL_REPORTING;
}

gboolean brote_track_is_direct(const BroteTrack *track, const BroteScenario *s) {
  return !track->flows && !track->output && reporting_of(track, s).delay == 0;
}

double brote_track_get_share(const BroteTrack *track, const BroteScenario *s,
                             const BroteDatum *datum) {
  if (track->series < 0)
    return 1;
  const BroteReporting *r = &s->reporting[track->series];
  return r->share * (datum->weekday ? r->weekdays[datum->weekday - 1] : 1);
}

/* What the track counts at each time. For new cases and flows, that is their running total. */
static gboolean trace(const BroteTrack *track, const BroteScenario *s, BroteSolve how,
                      const double *times, gsize count, double *values) {
  how.times = times;
  how.n_times = count;
  how.counted = track->flows;
  g_autoptr(BroteRun) run = brote_run_solve(s, &how);
  g_autofree double *output =
      track->output && run->n_rows ? brote_run_trace(s, how.values, run, track->output) : NULL;
  for (gsize row = 0; row < count; row++)
    values[row] = output && row < run->n_rows
                      ? output[row]
                      : brote_track_predict(track, s->model, run, (int)row, 0);
  return run->complete && brote_run_state(run, 0)[0] >= 0;
}

/* The run is asked for the very times, so this is as exact as the solver. */
static gboolean expect_shifted(const BroteTrack *track, const BroteScenario *s, BroteSolve how,
                               const BroteDatum *data, gsize count, double *expected) {
  const double delay = reporting_of(track, s).delay;
  g_autofree double *times = g_new0(double, 2 * count + 1);
  g_autofree double *values = g_new(double, 2 * count + 1);
  g_autofree gsize *rows = g_new0(gsize, 2 * count); /* of each datum's start, and of its end */
  gsize last = 0;
  for (gsize starts = 0, ends = 0; ends < count;) {
    const gboolean is_start = starts < count && data[starts].since <= data[ends].time;
    const double time = (is_start ? data[starts].since : data[ends].time) - delay;
    if (time > times[last])
      times[++last] = time;
    rows[is_start ? 2 * starts++ : 2 * ends++ + 1] = last;
  }
  const gboolean solved = trace(track, s, how, times, last + 1, values);
  for (gsize i = 0; i < count; i++)
    expected[i] =
        values[rows[2 * i + 1]] - (track->sees == BROTE_SEES_NEW ? values[rows[2 * i]] : 0);
  return solved;
}

/* The mean of how far a gamma-distributed delay exceeds `lag`. */
static double excess_over(const BroteReporting *r, double lag) {
  const double scale = r->spread * r->spread / r->delay, shape = r->delay / scale;
  return lag <= 0 ? r->delay - lag
                  : r->delay * gsl_cdf_gamma_Q(lag, shape + 1, scale) -
                        lag * gsl_cdf_gamma_Q(lag, shape, scale);
}

/* Second differences of the excess are the exact weights for a curve that is straight within each
 * cell. Returns how many matter. */
static gsize weigh_lags(const BroteReporting *r, double width, gsize most, double *weights) {
  double before = excess_over(r, -width), here = excess_over(r, 0);
  gsize count = 0;
  while (count < most && before - here > NEGLIGIBLE_TAIL * width) {
    const double after = excess_over(r, (double)(count + 1) * width);
    weights[count++] = (before - 2 * here + after) / width;
    before = here;
    here = after;
  }
  return count;
}

static double interpolate(const double *values, double place) {
  const gsize cell = (gsize)MAX(place, 0);
  return values[cell] + MAX(place - (double)cell, 0) * (values[cell + 1] - values[cell]);
}

static gboolean expect_spread(const BroteTrack *track, const BroteScenario *s, BroteSolve how,
                              const BroteDatum *data, gsize count, double *expected) {
  const BroteReporting r = reporting_of(track, s);
  const double days = track->interval * brote_unit_get_days(s->unit),
               per_report =
                   CLAMP(round(CELLS_PER_DAY * days), CELLS_PER_DAY, MOST_CELLS_PER_REPORT),
               end = MAX(data[count - 1].time, 0),
               width = MAX(track->interval / per_report, end / MOST_CELLS);
  const gsize nodes = (gsize)(end / width) + 2;
  g_autofree double *times = g_new0(double, nodes);
  g_autofree double *values = g_new0(double, nodes);
  g_autofree double *weights = g_new(double, nodes);
  for (gsize k = 0; k < nodes; k++)
    times[k] = (double)k * width;
  const gboolean solved = trace(track, s, how, times, nodes, values);
  const gsize lags = weigh_lags(&r, width, nodes, weights);
  /* From the end backwards, so that each sum reads values that are not yet delayed. */
  for (gsize k = nodes - 1; k > 0; k--) {
    double change = 0;
    for (gsize lag = 0; lag < MIN(lags, k); lag++)
      change += weights[lag] * (values[k - lag] - values[0]);
    values[k] = values[0] + change;
  }
  for (gsize i = 0; i < count; i++)
    expected[i] = interpolate(values, data[i].time / width) -
                  (track->sees == BROTE_SEES_NEW ? interpolate(values, data[i].since / width) : 0);
  return solved;
}

gboolean brote_track_expect(const BroteTrack *track, const BroteScenario *s, BroteSolve how,
                            const BroteDatum *data, guint count, double *expected) {
  if (count == 0)
    return TRUE;
  const BroteReporting r = reporting_of(track, s);
  const gboolean solved = r.delay > 0 && r.spread > NARROWEST_SPREAD * r.delay
                              ? expect_spread(track, s, how, data, count, expected)
                              : expect_shifted(track, s, how, data, count, expected);
  for (guint i = 0; i < count; i++)
    expected[i] *= data[i].since < 0 ? NAN : brote_track_get_share(track, s, &data[i]);
  return solved;
}

double *brote_track_dup_expected(const BroteTrack *track, const BroteScenario *s, BroteSolve how) {
  double *expected = g_new0(double, track->data->len + 1);
  if (track->data->len)
    brote_track_expect(track, s, how, brote_track_datum(track, 0), track->data->len, expected);
  return expected;
}
