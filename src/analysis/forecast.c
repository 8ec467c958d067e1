#include "analysis/forecast.h"

#include <gsl/gsl_cdf.h>

#define BLOCK_DAYS 7
#define N_BLOCKS 8        /* that tell how the growth wanders */
#define SCATTER_BLOCKS 4  /* that tell the scatter */
#define LEAST_REPORTS 8   /* for the scatter, where a block is one report */
#define UNSEEN_WANDER 0.1 /* assumed of a series too short to show its own */
#define Z 1.96
#define WIDEST 30 /* on the log scale, which keeps the band finite */

typedef struct {
  const BroteTarget *targets;
  const double *expected;
  guint n;
} Past;

typedef struct {
  double miss, data, noise; /* the logarithms of data over model and of the data; their variance */
} Block;

static Block sum_up(const BroteForecast *f, Past past, guint first, guint count) {
  double data = f->floor, model = f->floor;
  for (guint i = first; i < first + count; i++) {
    data += MAX(past.targets[i].datum->value, 0);
    model += MAX(past.expected[i], 0);
  }
  return (Block){log(data / model), log(data), f->grain / data + f->scatter / count};
}

/* Around the curve, scaled to the reports nearby. Those are a week's, so weekdays count too. */
static double find_scatter(const BroteForecast *f, Past past, guint reports) {
  const guint width = MIN(MAX(reports, 3), past.n),
              count = MIN(MAX(SCATTER_BLOCKS * reports, LEAST_REPORTS), past.n);
  double excess = 0, total = 0;
  for (guint i = past.n - count; i < past.n && width > 1; i++) {
    const guint first = MIN(i - MIN(i, width / 2), past.n - width);
    const double mean = (MAX(past.expected[i], 0) + f->floor / width) *
                        exp(sum_up(f, past, first, width).miss),
                 square = pow(past.targets[i].datum->value - mean, 2) * width / (width - 1),
                 weight = mean / (mean + 10 * f->grain); /* small counts tell little */
    excess += weight * (square - f->grain * mean) / (mean * mean);
    total += weight;
  }
  return total > 0 ? CLAMP(excess / total, 0, 4) : 0;
}

/* What is left of a miss once that which noise explains is taken off. */
static double beyond_noise(double miss, double variance) {
  return copysign(sqrt(fmax(miss * miss - variance, 0)), miss);
}

static void find_trend(BroteForecast *f, Past past, guint reports, gboolean follows) {
  Block blocks[N_BLOCKS]; /* the latest first */
  const guint n = MIN(past.n / reports, N_BLOCKS);
  blocks[0] = sum_up(f, past, past.n - reports, reports);
  for (guint b = 1; b < n; b++)
    blocks[b] = sum_up(f, past, past.n - (b + 1) * reports, reports);
  f->level = beyond_noise(blocks[0].miss, blocks[0].noise);
  f->level_doubt = blocks[0].noise;
  if (n > 1)
    f->slope = beyond_noise(blocks[0].miss - blocks[1].miss, blocks[0].noise + blocks[1].noise);
  double sum = 0, total = 0;
  for (guint b = 0; b + 2 < n; b++) {
    const Block *at = &blocks[b];
    const double bend = follows ? at[0].data - 2 * at[1].data + at[2].data
                                : at[0].miss - 2 * at[1].miss + at[2].miss,
                 noise = at[0].noise + 4 * at[1].noise + at[2].noise,
                 weight = pow(0.7, b) / (noise + UNSEEN_WANDER);
    sum += weight * (bend * bend - noise / 2);
    total += weight;
  }
  f->wander = total > 0 ? fmax(sum / total, 0) : UNSEEN_WANDER;
}

gboolean brote_forecast_init(BroteForecast *f, const BroteProblem *p, const double *expected,
                             guint index, gboolean follows) {
  const BroteTrack *track = &p->observation->tracks[index];
  Past past = {p->targets, expected, 0};
  double largest = 0;
  *f = (BroteForecast){.grain = track->sees != BROTE_SEES_CUMULATIVE};
  for (guint i = 0; i < p->n_targets; i++) {
    if (p->targets[i].track != track)
      continue;
    if (past.n == 0)
      past = (Past){&p->targets[i], &expected[i], 0};
    past.n++;
    const double value = p->targets[i].datum->value;
    largest = MAX(largest, value);
    f->grain = value == floor(value) ? f->grain : 0;
  }
  if (!(largest > 0))
    return FALSE;
  const double week = BLOCK_DAYS / brote_unit_get_days(p->scenario->unit) / track->interval;
  const guint reports = (guint)MAX(MIN(round(week), floor(past.n / 4.0)), 1);
  f->start = past.targets[past.n - 1].datum->time;
  f->block = reports * track->interval;
  f->floor = f->grain > 0 ? 0.5 : 1e-6 * largest;
  f->scatter = find_scatter(f, past, reports);
  find_trend(f, past, reports, follows);
  return TRUE;
}

/* The logarithm of a quantile of a gamma distribution with mean 1. */
static double get_log_quantile(double share, double variance) {
  if (variance < 1e-3)
    return gsl_cdf_ugaussian_Pinv(share) * sqrt(variance);
  return log(gsl_cdf_gamma_Pinv(share, 1 / MIN(variance, 8), MIN(variance, 8)));
}

void brote_forecast_get_band(const BroteForecast *f, double time, double expected, double spread,
                             double *low, double *high) {
  /* Counted from the middle of the last block. */
  const double ahead = MAX(time - f->start, 0) / f->block + 0.5, mean = MAX(expected, 0) + f->floor;
  const double miss = CLAMP(f->level + f->slope * ahead, -WIDEST, WIDEST);
  /* A slope that wanders at random moves the level by a variance that grows as time cubed. */
  const double path = pow(log1p(spread / mean), 2) +
                      Z * Z * (f->level_doubt + f->wander * (ahead + 1) * ahead * ahead / 2);
  for (int side = -1; side <= 1; side += 2) {
    /* The band holds the curve, and also its present miss carried on. */
    const double centre = mean * exp(side * miss > 0 ? miss : 0),
                 scatter = get_log_quantile(0.5 + side * 0.475, f->scatter + f->grain / centre),
                 end = centre * exp(side * fmin(sqrt(path + scatter * scatter), WIDEST));
    *(side < 0 ? low : high) = fmax(end - f->floor, 0);
  }
}
