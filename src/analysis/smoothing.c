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

static void apply(const BroteSmoothing *m, const BrotePlace *place, BroteScenario *trial) {
  for (guint j = 0; j < m->n_knots; j++)
    trial->drift.knots[j] = place->x[j];
  for (guint j = m->n_knots; j < m->n; j++)
    brote_search_set(m->others[j - m->n_knots], place->x[j], trial);
}

static double clamp_other(const BroteSmoothing *m, guint j, double x) {
  return j < m->n_knots ? x : brote_search_clamp(m->others[j - m->n_knots], x);
}

BroteSmoothing *brote_smoothing_new(const BroteProblem *p, const BroteScenario *start,
                                    BroteProgress *progress) {
  g_autoptr(BroteSmoothing) m = g_new(BroteSmoothing, 1);
  *m = (BroteSmoothing){.problem = p,
                        .progress = progress,
                        .n_knots = start->drift.n_knots,
                        .expected = g_new(double, p->n_targets),
                        .substeps = 1,
                        .roughness = start->drift.roughness,
                        .dispersion = 1};
  for (guint k = 0; k < BROTE_SMOOTHING_TEAMS; k++)
    m->trials[k] = brote_scenario_copy(start);
  for (; m->n < m->n_knots; m->n++)
    m->place.x[m->n] = start->drift.knots[m->n];
  const BroteGuess guess = brote_search_guess_of(p, start);
  for (guint j = 0; j < p->n_unknowns; j++) {
    if (p->unknowns[j].symbol == start->drift.symbol)
      continue; /* the level of the knots stands for it */
    m->others[m->n - m->n_knots] = &p->unknowns[j];
    m->place.x[m->n++] = guess.x[j];
  }
  m->home = m->place;
  m->slopes = gsl_matrix_alloc(m->n, p->n_targets);
  m->curvature = gsl_matrix_alloc(m->n, m->n);
  apply(m, &m->place, m->trials[0]);
  return brote_problem_predict(p, m->trials[0], m->expected, NULL) ? g_steal_pointer(&m) : NULL;
}

void brote_smoothing_free(BroteSmoothing *m) {
  for (guint k = 0; k < BROTE_SMOOTHING_TEAMS; k++)
    brote_scenario_unref(m->trials[k]);
  g_free(m->expected);
  gsl_matrix_free(m->slopes);
  gsl_matrix_free(m->curvature);
  g_free(m);
}

BroteScenario *brote_smoothing_dup_scenario(const BroteSmoothing *m, const BrotePlace *place) {
  BroteScenario *s = brote_scenario_copy(m->trials[0]);
  apply(m, place, s);
  const double level = brote_drift_get_logarithm(&s->drift, 0);
  for (guint j = 0; j < m->n_knots; j++)
    s->drift.knots[j] -= level;
  s->values[s->drift.symbol] *= exp(level);
  s->drift.roughness = m->roughness;
  s->step = m->problem->scenario->step;
  return s;
}

/* What one target adds to the cost, and its residual and variance for a step of Fisher scoring. */
typedef struct {
  double cost, residual, variance;
} Misfit;

static double smallest_count(const BroteSmoothing *m) {
  return MIN(1, 1e-3 * m->problem->largest);
}

static Misfit find_misfit(const BroteSmoothing *m, double y, double expected) {
  const double mean = brote_floor_mean(expected), k = m->size, spread = m->dispersion;
  if (m->logs) {
    const double raised = mean + smallest_count(m),
                 gap = log((MAX(y, 0) + smallest_count(m)) / raised);
    return (Misfit){pow(gap / LOG_SCATTER, 2) / 2, raised * gap, pow(raised * LOG_SCATTER, 2)};
  }
  switch (m->problem->scenario->loss) {
  case BROTE_SQUARES:
    return (Misfit){pow(y - expected, 2) / 2 / spread, y - expected, spread};
  case BROTE_POISSON:
    return (Misfit){(mean - y * log(mean)) / spread, y - mean, mean * spread};
  default:
    return (Misfit){(k * log1p(mean / k) + y * log1p(k / mean)) / spread, y - mean,
                    (mean + mean * mean / k) * spread};
  }
}

static double tether_of(const BroteSmoothing *m, guint j) {
  return j < m->n_knots ? KNOT_TETHER : OTHER_TETHER;
}

static double find_cost(const BroteSmoothing *m, const BrotePlace *place, const double *expected) {
  double cost = 0;
  for (guint i = 0; i < m->problem->n_targets; i++)
    cost += find_misfit(m, m->problem->targets[i].datum->value, expected[i]).cost;
  for (guint j = 1; j < m->n_knots; j++)
    cost += pow((place->x[j] - place->x[j - 1]) / m->roughness, 2) / 2;
  for (guint j = 0; j < m->n; j++)
    cost += tether_of(m, j) * pow(place->x[j] - m->home.x[j], 2) / 2;
  return cost;
}

gboolean brote_smoothing_try(BroteSmoothing *m, BrotePlace place) {
  g_autofree double *expected = g_new(double, m->problem->n_targets);
  for (guint j = 0; j < m->n; j++)
    place.x[j] = clamp_other(m, j, place.x[j]);
  apply(m, &place, m->trials[0]);
  if (!brote_problem_predict(m->problem, m->trials[0], expected, m->progress) ||
      !(find_cost(m, &place, expected) < find_cost(m, &m->place, m->expected)))
    return FALSE;
  m->place = place;
  g_free(m->expected);
  m->expected = g_steal_pointer(&expected);
  return TRUE;
}

/* Fixed steps are several times faster than the reference, and their differences have no noise.
 * Their error only slows the descent, since the residuals stay those of the reference. */
static gboolean predict_roughly(const BroteSmoothing *m, const BrotePlace *place,
                                BroteScenario *trial, double *expected) {
  apply(m, place, trial);
  if (m->substeps > MOST_SUBSTEPS)
    return brote_problem_predict(m->problem, trial, expected, m->progress);
  trial->step = trial->drift.spacing / BROTE_STAIRS_PER_KNOT / m->substeps;
  return brote_problem_predict_by(
      m->problem, trial, (BroteSolve){.method = BROTE_RK4, .progress = m->progress}, expected);
}

static gboolean find_rough_base(BroteSmoothing *m, double *base) {
  for (;; m->substeps *= 2) {
    gboolean close = predict_roughly(m, &m->place, m->trials[0], base);
    if (m->substeps > MOST_SUBSTEPS)
      return close;
    for (guint i = 0; i < m->problem->n_targets; i++)
      close &= fabs(base[i] - m->expected[i]) <=
               SLOPE_ACCURACY * (fabs(m->expected[i]) + smallest_count(m));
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
  const BroteSmoothing *m = d->smoothing;
  const BroteDrift *drift = &m->trials[team]->drift;
  for (guint j = (guint)team; j < m->n; j += BROTE_SMOOTHING_TEAMS) {
    BrotePlace moved = m->place;
    const double nudge =
        clamp_other(m, j, moved.x[j] + NUDGE) < moved.x[j] + NUDGE ? -NUDGE : NUDGE;
    const gboolean unseen =
        j < m->n_knots && drift->start + (j - 3.0) * drift->spacing >= m->problem->span;
    double *row = gsl_matrix_ptr(m->slopes, j, 0);
    moved.x[j] += nudge;
    const gboolean solved = !unseen && !brote_progress_is_stopped(m->progress) &&
                            predict_roughly(m, &moved, m->trials[team], row);
    for (guint i = 0; i < m->problem->n_targets; i++)
      row[i] = solved ? (row[i] - d->base[i]) / nudge * d->weights[i] : 0;
  }
}

static void add_penalties(BroteSmoothing *m) {
  const double *x = m->place.x, stiffness = 1 / (m->roughness * m->roughness);
  for (guint j = 1; j < m->n_knots; j++) {
    m->descent[j] -= stiffness * (x[j] - x[j - 1]);
    m->descent[j - 1] += stiffness * (x[j] - x[j - 1]);
    *gsl_matrix_ptr(m->curvature, j, j) += stiffness;
    *gsl_matrix_ptr(m->curvature, j - 1, j - 1) += stiffness;
    *gsl_matrix_ptr(m->curvature, j, j - 1) -= stiffness;
  }
  for (guint j = 0; j < m->n; j++) {
    double *own = gsl_matrix_ptr(m->curvature, j, j);
    m->descent[j] -= tether_of(m, j) * (x[j] - m->home.x[j]);
    *own = *own * (1 + 1e-13) + tether_of(m, j); /* rounding must not make it indefinite */
    /* An unknown that presses against its bound stays there, and the others move without it. */
    const double ahead = x[j] + copysign(NUDGE, m->descent[j]);
    if (clamp_other(m, j, ahead) != ahead)
      *own *= HELD;
  }
}

gboolean brote_smoothing_linearise(BroteSmoothing *m) {
  const guint count = m->problem->n_targets;
  g_autofree double *base = g_new(double, count);
  g_autofree double *weights = g_new(double, count);
  g_autofree double *residuals = g_new(double, count);
  if (!find_rough_base(m, base))
    return FALSE;
  for (guint i = 0; i < count; i++) {
    const Misfit misfit = find_misfit(m, m->problem->targets[i].datum->value, m->expected[i]);
    weights[i] = 1 / sqrt(misfit.variance);
    residuals[i] = misfit.residual * weights[i];
  }
  brote_parallel(BROTE_SMOOTHING_TEAMS, find_slopes, &(Differencing){m, base, weights}, NULL);
  const gsl_vector_view weighed = gsl_vector_view_array(residuals, count);
  gsl_vector_view descent = gsl_vector_view_array(m->descent, m->n);
  gsl_blas_dgemv(CblasNoTrans, 1, m->slopes, &weighed.vector, 0, &descent.vector);
  gsl_blas_dsyrk(CblasLower, CblasNoTrans, 1, m->slopes, 0, m->curvature);
  add_penalties(m);
  return !brote_progress_is_stopped(m->progress) && isfinite(gsl_blas_dnrm2(&descent.vector)) &&
         gsl_linalg_cholesky_decomp1(m->curvature) == GSL_SUCCESS;
}

/* Each step counts by the share of its variance that the data have taken away. */
double brote_smoothing_count_free_steps(const BroteSmoothing *m) {
  double count = 0;
  for (guint j = 1; j < m->n_knots; j++) {
    BrotePlace step = {{0}};
    gsl_vector_view view = gsl_vector_view_array(step.x, m->n);
    step.x[j] = 1;
    step.x[j - 1] = -1;
    gsl_blas_dtrsv(CblasLower, CblasNoTrans, CblasNonUnit, m->curvature, &view.vector);
    count += 1 - pow(gsl_blas_dnrm2(&view.vector) / m->roughness, 2);
  }
  return MAX(count, 0);
}

void brote_smoothing_measure_scatter(BroteSmoothing *m, double freedom) {
  const BroteProblem *p = m->problem;
  const double left = MAX(p->n_targets - freedom, 1);
  if (p->scenario->loss == BROTE_NEGBIN) {
    m->size = brote_problem_find_size(p, m->expected);
    m->dispersion = p->n_targets / left;
    return;
  }
  /* Scatter beyond Poisson's would otherwise be taken for changes of the parameter. */
  const gboolean poisson = p->scenario->loss == BROTE_POISSON;
  double sum = 0;
  for (guint i = 0; i < p->n_targets; i++)
    sum += pow(p->targets[i].datum->value - m->expected[i], 2) /
           (poisson ? MAX(m->expected[i], smallest_count(m)) : 1);
  m->dispersion = MAX(sum / left, poisson ? 1 : pow(1e-4 * p->largest, 2));
}
