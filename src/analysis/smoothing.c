#include "analysis/smoothing.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>

#include "analysis/search.h"

#define NUDGE 1e-6
#define LOG_SCATTER 0.3
#define KNOT_TETHER 1e-4 /* these keep what the data do not see from running away */
#define OTHER_TETHER 0.01
#define SLOPE_ACCURACY 0.02
#define MOST_SUBSTEPS 16 /* beyond this the reference is as fast */
#define HELD 1e12

static void apply(const BroteSmoothing *smoothing, const BrotePlace *place, BroteScenario *trial) {
  for (guint j = 0; j < smoothing->n_knots; j++)
    trial->drift.knots[j] = place->x[j];
  for (guint j = smoothing->n_knots; j < smoothing->n; j++)
    brote_search_set(smoothing->others[j - smoothing->n_knots], place->x[j], trial);
}

static double clamp_other(const BroteSmoothing *smoothing, guint j, double x) {
  return j < smoothing->n_knots ? x
                                : brote_search_clamp(smoothing->others[j - smoothing->n_knots], x);
}

BroteSmoothing *brote_smoothing_new(const BroteProblem *p, const BroteScenario *start,
                                    BroteProgress *progress) {
  g_autoptr(BroteSmoothing) smoothing = g_new(BroteSmoothing, 1);
  *smoothing = (BroteSmoothing){.problem = p,
                                .progress = progress,
                                .n_knots = start->drift.n_knots,
                                .expected = g_new(double, p->n_targets),
                                .substeps = 1,
                                .roughness = start->drift.roughness,
                                .dispersion = 1};
  for (guint k = 0; k < BROTE_SMOOTHING_TEAMS; k++)
    smoothing->trials[k] = brote_scenario_copy(start);
  for (; smoothing->n < smoothing->n_knots; smoothing->n++)
    smoothing->place.x[smoothing->n] = start->drift.knots[smoothing->n];
  const BroteGuess guess = brote_search_guess_of(p, start);
  for (guint j = 0; j < p->n_unknowns; j++) {
    if (p->unknowns[j].symbol == start->drift.symbol)
      continue; /* the level of the knots stands for it */
    smoothing->others[smoothing->n - smoothing->n_knots] = &p->unknowns[j];
    smoothing->place.x[smoothing->n++] = guess.x[j];
  }
  smoothing->home = smoothing->place;
  smoothing->slopes = gsl_matrix_alloc(smoothing->n, p->n_targets);
  smoothing->curvature = gsl_matrix_alloc(smoothing->n, smoothing->n);
  apply(smoothing, &smoothing->place, smoothing->trials[0]);
  return brote_problem_predict(p, smoothing->trials[0], smoothing->expected, NULL)
             ? g_steal_pointer(&smoothing)
             : NULL;
}

void brote_smoothing_free(BroteSmoothing *smoothing) {
  for (guint k = 0; k < BROTE_SMOOTHING_TEAMS; k++)
    brote_scenario_unref(smoothing->trials[k]);
  g_free(smoothing->expected);
  gsl_matrix_free(smoothing->slopes);
  gsl_matrix_free(smoothing->curvature);
  g_free(smoothing);
}

BroteScenario *brote_smoothing_dup_scenario(const BroteSmoothing *smoothing,
                                            const BrotePlace *place) {
  BroteScenario *s = brote_scenario_copy(smoothing->trials[0]);
  apply(smoothing, place, s);
  const double level = brote_drift_get_logarithm(&s->drift, 0);
  for (guint j = 0; j < smoothing->n_knots; j++)
    s->drift.knots[j] -= level;
  s->values[s->drift.symbol] *= exp(level);
  s->drift.roughness = smoothing->roughness;
  s->step = smoothing->problem->scenario->step;
  return s;
}

/* What one target adds to the cost, and its residual and variance for a step of Fisher scoring. */
typedef struct {
  double cost, residual, variance;
} Misfit;

static double smallest_count(const BroteSmoothing *smoothing) {
  return MIN(1, 1e-3 * smoothing->problem->largest);
}

static Misfit find_misfit(const BroteSmoothing *smoothing, double y, double expected) {
  const double mean = brote_floor_mean(expected), k = smoothing->size,
               spread = smoothing->dispersion;
  if (smoothing->logs) {
    const double raised = mean + smallest_count(smoothing),
                 gap = log((MAX(y, 0) + smallest_count(smoothing)) / raised);
    return (Misfit){pow(gap / LOG_SCATTER, 2) / 2, raised * gap, pow(raised * LOG_SCATTER, 2)};
  }
  switch (smoothing->problem->scenario->loss) {
  case BROTE_SQUARES:
    return (Misfit){pow(y - expected, 2) / 2 / spread, y - expected, spread};
  case BROTE_POISSON:
    return (Misfit){(mean - y * log(mean)) / spread, y - mean, mean * spread};
  default:
    return (Misfit){(k * log1p(mean / k) + y * log1p(k / mean)) / spread, y - mean,
                    (mean + mean * mean / k) * spread};
  }
}

static double tether_of(const BroteSmoothing *smoothing, guint j) {
  return j < smoothing->n_knots ? KNOT_TETHER : OTHER_TETHER;
}

static double find_cost(const BroteSmoothing *smoothing, const BrotePlace *place,
                        const double *expected) {
  double cost = 0;
  for (guint i = 0; i < smoothing->problem->n_targets; i++)
    cost += find_misfit(smoothing, smoothing->problem->targets[i].datum->value, expected[i]).cost;
  for (guint j = 1; j < smoothing->n_knots; j++)
    cost += pow((place->x[j] - place->x[j - 1]) / smoothing->roughness, 2) / 2;
  for (guint j = 0; j < smoothing->n; j++)
    cost += tether_of(smoothing, j) * pow(place->x[j] - smoothing->home.x[j], 2) / 2;
  return cost;
}

gboolean brote_smoothing_try(BroteSmoothing *smoothing, BrotePlace place) {
  g_autofree double *expected = g_new(double, smoothing->problem->n_targets);
  for (guint j = 0; j < smoothing->n; j++)
    place.x[j] = clamp_other(smoothing, j, place.x[j]);
  apply(smoothing, &place, smoothing->trials[0]);
  if (!brote_problem_predict(smoothing->problem, smoothing->trials[0], expected,
                             smoothing->progress) ||
      !(find_cost(smoothing, &place, expected) <
        find_cost(smoothing, &smoothing->place, smoothing->expected)))
    return FALSE;
  smoothing->place = place;
  g_free(smoothing->expected);
  smoothing->expected = g_steal_pointer(&expected);
  return TRUE;
}

/* Fixed steps are several times faster than the reference, and their differences have no noise.
 * Their error only slows the descent, since the residuals stay those of the reference. */
static gboolean predict_roughly(const BroteSmoothing *smoothing, const BrotePlace *place,
                                BroteScenario *trial, double *expected) {
  apply(smoothing, place, trial);
  if (smoothing->substeps > MOST_SUBSTEPS)
    return brote_problem_predict(smoothing->problem, trial, expected, smoothing->progress);
  trial->step = trial->drift.spacing / BROTE_STAIRS_PER_KNOT / smoothing->substeps;
  return brote_problem_predict_by(
      smoothing->problem, trial, (BroteSolve){.method = BROTE_RK4, .progress = smoothing->progress},
      expected);
}

static gboolean find_rough_base(BroteSmoothing *smoothing, double *base) {
  for (;; smoothing->substeps *= 2) {
    gboolean close = predict_roughly(smoothing, &smoothing->place, smoothing->trials[0], base);
    if (smoothing->substeps > MOST_SUBSTEPS)
      return close;
    for (guint i = 0; i < smoothing->problem->n_targets; i++)
      close &= fabs(base[i] - smoothing->expected[i]) <=
               SLOPE_ACCURACY * (fabs(smoothing->expected[i]) + smallest_count(smoothing));
    if (close)
      return TRUE;
  }
}

typedef struct {
  const BroteSmoothing *smoothing;
  const double *base, *weights;
} Differencing;

static void find_slopes(gsize team, gpointer data) {
  const Differencing *d = data;
  const BroteSmoothing *smoothing = d->smoothing;
  const BroteDrift *drift = &smoothing->trials[team]->drift;
  for (guint j = (guint)team; j < smoothing->n; j += BROTE_SMOOTHING_TEAMS) {
    BrotePlace moved = smoothing->place;
    const double nudge =
        clamp_other(smoothing, j, moved.x[j] + NUDGE) < moved.x[j] + NUDGE ? -NUDGE : NUDGE;
    const gboolean unseen = j < smoothing->n_knots &&
                            drift->start + (j - 3.0) * drift->spacing >= smoothing->problem->span;
    double *row = gsl_matrix_ptr(smoothing->slopes, j, 0);
    moved.x[j] += nudge;
    const gboolean solved = !unseen && !brote_progress_is_stopped(smoothing->progress) &&
                            predict_roughly(smoothing, &moved, smoothing->trials[team], row);
    for (guint i = 0; i < smoothing->problem->n_targets; i++)
      row[i] = solved ? (row[i] - d->base[i]) / nudge * d->weights[i] : 0;
  }
}

static void add_penalties(BroteSmoothing *smoothing) {
  const double *x = smoothing->place.x,
               stiffness = 1 / (smoothing->roughness * smoothing->roughness);
  for (guint j = 1; j < smoothing->n_knots; j++) {
    smoothing->descent[j] -= stiffness * (x[j] - x[j - 1]);
    smoothing->descent[j - 1] += stiffness * (x[j] - x[j - 1]);
    *gsl_matrix_ptr(smoothing->curvature, j, j) += stiffness;
    *gsl_matrix_ptr(smoothing->curvature, j - 1, j - 1) += stiffness;
    *gsl_matrix_ptr(smoothing->curvature, j, j - 1) -= stiffness;
  }
  for (guint j = 0; j < smoothing->n; j++) {
    double *own = gsl_matrix_ptr(smoothing->curvature, j, j);
    smoothing->descent[j] -= tether_of(smoothing, j) * (x[j] - smoothing->home.x[j]);
    *own = *own * (1 + 1e-13) + tether_of(smoothing, j); /* rounding must not make it indefinite */
    /* An unknown that presses against its bound stays there, and the others move without it. */
    const double ahead = x[j] + copysign(NUDGE, smoothing->descent[j]);
    if (clamp_other(smoothing, j, ahead) != ahead)
      *own *= HELD;
  }
}

gboolean brote_smoothing_linearise(BroteSmoothing *smoothing) {
  const guint count = smoothing->problem->n_targets;
  g_autofree double *base = g_new(double, count);
  g_autofree double *weights = g_new(double, count);
  g_autofree double *residuals = g_new(double, count);
  if (!find_rough_base(smoothing, base))
    return FALSE;
  for (guint i = 0; i < count; i++) {
    const Misfit misfit =
        find_misfit(smoothing, smoothing->problem->targets[i].datum->value, smoothing->expected[i]);
    weights[i] = 1 / sqrt(misfit.variance);
    residuals[i] = misfit.residual * weights[i];
  }
  brote_parallel(BROTE_SMOOTHING_TEAMS, find_slopes, &(Differencing){smoothing, base, weights},
                 NULL);
  const gsl_vector_view weighed = gsl_vector_view_array(residuals, count);
  gsl_vector_view descent = gsl_vector_view_array(smoothing->descent, smoothing->n);
  gsl_blas_dgemv(CblasNoTrans, 1, smoothing->slopes, &weighed.vector, 0, &descent.vector);
  gsl_blas_dsyrk(CblasLower, CblasNoTrans, 1, smoothing->slopes, 0, smoothing->curvature);
  add_penalties(smoothing);
  return !brote_progress_is_stopped(smoothing->progress) &&
         isfinite(gsl_blas_dnrm2(&descent.vector)) &&
         gsl_linalg_cholesky_decomp1(smoothing->curvature) == GSL_SUCCESS;
}

/* Each step counts by the share of its variance that the data have taken away. */
double brote_smoothing_count_free_steps(const BroteSmoothing *smoothing) {
  double count = 0;
  for (guint j = 1; j < smoothing->n_knots; j++) {
    BrotePlace step = {{0}};
    gsl_vector_view view = gsl_vector_view_array(step.x, smoothing->n);
    step.x[j] = 1;
    step.x[j - 1] = -1;
    gsl_blas_dtrsv(CblasLower, CblasNoTrans, CblasNonUnit, smoothing->curvature, &view.vector);
    count += 1 - pow(gsl_blas_dnrm2(&view.vector) / smoothing->roughness, 2);
  }
  return MAX(count, 0);
}

void brote_smoothing_measure_scatter(BroteSmoothing *smoothing, double freedom) {
  const BroteProblem *p = smoothing->problem;
  const double left = MAX(p->n_targets - freedom, 1);
  if (p->scenario->loss == BROTE_NEGBIN) {
    smoothing->size = brote_problem_find_size(p, smoothing->expected);
    smoothing->dispersion = p->n_targets / left;
    return;
  }
  /* Scatter beyond Poisson's would otherwise be taken for changes of the parameter. */
  const gboolean poisson = p->scenario->loss == BROTE_POISSON;
  double sum = 0;
  for (guint i = 0; i < p->n_targets; i++)
    sum += pow(p->targets[i].datum->value - smoothing->expected[i], 2) /
           (poisson ? MAX(smoothing->expected[i], smallest_count(smoothing)) : 1);
  smoothing->dispersion = MAX(sum / left, poisson ? 1 : pow(1e-4 * p->largest, 2));
}
