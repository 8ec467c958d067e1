/* Every loss is written as a sum of squares (of deviance residuals, for the likelihoods), so one
 * Levenberg–Marquardt search from GSL serves them all. */
#include "analysis/fit.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_multifit_nlinear.h>
#include <gsl/gsl_qrng.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/assessment.h"
#include "scenario/disease.h"

#define CANDIDATES_PER_UNKNOWN 48
#define MAX_ITERATIONS 120
#define NUDGE 1e-6
#define UNSOLVABLE 1e100
#define SIZE_ROUNDS 8

typedef struct {
  double x[BROTE_MAX_UNKNOWNS]; /* logarithms, except of linear unknowns */
  double cost;
} Guess;

typedef struct {
  const BroteProblem *problem;
  BroteScenario *trial;
  BroteProgress *progress;
  gboolean logs; /* compare logarithms: that has few false minima, and finds the neighbourhood */
  double size;   /* of the negative binomial */
  double fence, tether; /* weights that keep x within its bounds, and near `home` */
  const double *home;
  double *expected;
  gsl_vector *base; /* the residuals at `base_x` */
  double base_x[BROTE_MAX_UNKNOWNS];
} Search;

static double to_x(const BroteUnknown *u, double value) {
  return u->linear ? value / u->usual_high : log(value);
}
static double clamp_x(const BroteUnknown *u, double x) {
  return CLAMP(x, to_x(u, u->low), to_x(u, u->high));
}

static void apply(const BroteProblem *p, const double *x, BroteScenario *s) {
  for (guint j = 0; j < p->n_unknowns; j++) {
    const BroteUnknown *u = &p->unknowns[j];
    const double value = u->linear ? x[j] * u->usual_high : exp(x[j]);
    *brote_unknown_locate(u, s) = CLAMP(value, u->low, u->high);
  }
}

static Guess guess_of(const BroteProblem *p, const BroteScenario *s) {
  Guess guess = {.cost = INFINITY};
  for (guint j = 0; j < p->n_unknowns; j++)
    guess.x[j] =
        clamp_x(&p->unknowns[j], to_x(&p->unknowns[j], *brote_unknown_locate(&p->unknowns[j], s)));
  return guess;
}

static double residual(const Search *search, double y, double expected) {
  const double unit = MIN(1, 1e-3 * brote_scenario_get_population(search->problem->scenario));
  if (search->logs)
    return log((MAX(expected, 0) + unit) / (MAX(y, 0) + unit));
  if (search->trial->loss == BROTE_SQUARES)
    return expected - y;
  const double mean = brote_floor_mean(expected), k = search->size;
  const double half =
      (y > 0 ? y * log1p((y - mean) / mean) : 0) -
      (search->trial->loss == BROTE_POISSON ? y - mean : (y + k) * log1p((y - mean) / (mean + k)));
  return copysign(sqrt(2 * MAX(half, 0)), mean - y);
}

static void compute(Search *search, const double *x, gsl_vector *f) {
  const BroteProblem *p = search->problem;
  apply(p, x, search->trial);
  const gboolean solved =
      brote_problem_predict(p, search->trial, search->expected, search->progress);
  for (guint i = 0; i < p->n_targets; i++) {
    const double r =
        solved ? residual(search, p->targets[i].datum->value, search->expected[i]) : NAN;
    gsl_vector_set(f, i, fabs(r) < UNSOLVABLE ? r : UNSOLVABLE);
  }
  for (guint j = 0; j < p->n_unknowns; j++)
    gsl_vector_set(f, p->n_targets + j,
                   search->fence * (x[j] - clamp_x(&p->unknowns[j], x[j])) +
                       (search->home ? search->tether * (x[j] - search->home[j]) : 0));
}

static int residuals(const gsl_vector *x, void *data, gsl_vector *f) {
  Search *search = data;
  for (size_t j = 0; j < x->size; j++)
    search->base_x[j] = gsl_vector_get(x, j);
  compute(search, search->base_x, search->base);
  return gsl_vector_memcpy(f, search->base);
}

/* GSL's own differences scale with x, and a logarithm is often near 0. It always asks for the
 * slopes where it last asked for the residuals. */
static int slopes(const gsl_vector *x, void *data, gsl_matrix *jacobian) {
  Search *search = data;
  for (size_t j = 0; j < x->size; j++) {
    double moved[BROTE_MAX_UNKNOWNS];
    gsl_vector_view column = gsl_matrix_column(jacobian, j);
    memcpy(moved, search->base_x, sizeof moved);
    moved[j] += NUDGE;
    compute(search, moved, &column.vector);
    if (gsl_vector_get(&column.vector, 0) >= UNSOLVABLE)
      gsl_vector_memcpy(&column.vector, search->base);
    gsl_vector_sub(&column.vector, search->base);
    gsl_vector_scale(&column.vector, 1 / NUDGE);
  }
  return GSL_SUCCESS;
}

static Search search_new(const BroteProblem *p, BroteProgress *progress) {
  return (Search){.problem = p,
                  .trial = brote_scenario_copy(p->scenario),
                  .progress = progress,
                  .size = 10,
                  .expected = g_new(double, p->n_targets),
                  .base = gsl_vector_alloc(p->n_targets + p->n_unknowns)};
}

static void search_clear(Search *search) {
  brote_scenario_unref(search->trial);
  g_free(search->expected);
  gsl_vector_free(search->base);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Search, search_clear)

static void descend(Search *search, Guess *guess, double precision) {
  const BroteProblem *p = search->problem;
  gsl_multifit_nlinear_parameters settings = gsl_multifit_nlinear_default_parameters();
  settings.scale = gsl_multifit_nlinear_scale_levenberg; /* logarithms share one scale already */
  gsl_multifit_nlinear_fdf function = {
      .f = residuals, .df = slopes, .n = search->base->size, .p = p->n_unknowns, .params = search};
  gsl_multifit_nlinear_workspace *w =
      gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &settings, function.n, function.p);
  gsl_vector_view x = gsl_vector_view_array(guess->x, p->n_unknowns);
  compute(search, guess->x, search->base);
  search->fence = gsl_blas_dnrm2(search->base) / sqrt(p->n_targets);
  int status = search->fence < 1e-3 * UNSOLVABLE
                   ? gsl_multifit_nlinear_init(&x.vector, &function, w)
                   : GSL_FAILURE;
  for (int i = 0;
       i < MAX_ITERATIONS && status == GSL_SUCCESS && !brote_progress_is_stopped(search->progress);
       i++) {
    status = gsl_multifit_nlinear_iterate(w);
    gsl_vector_memcpy(&x.vector, w->x);
    if (gsl_blas_dnrm2(w->dx) < precision)
      break;
  }
  gsl_multifit_nlinear_free(w);
  for (guint j = 0; j < p->n_unknowns; j++)
    guess->x[j] = clamp_x(&p->unknowns[j], guess->x[j]);
}

/* Sets the cost, which is comparable between guesses whatever their size parameter. */
static void judge(Search *search, Guess *guess) {
  const BroteProblem *p = search->problem;
  apply(p, guess->x, search->trial);
  guess->cost = INFINITY;
  if (!brote_problem_predict(p, search->trial, search->expected, NULL))
    return;
  if (p->scenario->loss == BROTE_NEGBIN)
    search->size = brote_problem_find_size(p, search->expected);
  guess->cost = fmin(brote_problem_get_surprise(p, search->expected, search->size), INFINITY);
}

static void polish(Search *search, Guess *guess) {
  search->logs = FALSE;
  for (int round = 0; round < SIZE_ROUNDS; round++) {
    const double size = search->size;
    descend(search, guess, 1e-8);
    judge(search, guess);
    if (fabs(search->size / size - 1) < 1e-4)
      break;
  }
}

typedef struct {
  const BroteProblem *problem;
  BroteProgress *progress;
  Guess *guesses;
} Team;

static void screen_one(gsize index, gpointer data) {
  const Team *team = data;
  g_auto(Search) search = search_new(team->problem, team->progress);
  search.logs = TRUE;
  compute(&search, team->guesses[index].x, search.base);
  team->guesses[index].cost = gsl_blas_dnrm2(search.base);
}

/* Logarithms weigh the small counts most and can mislead, so every other start skips them. */
static void search_one(gsize index, gpointer data) {
  const Team *team = data;
  g_auto(Search) search = search_new(team->problem, team->progress);
  search.logs = TRUE;
  if (index % 2)
    descend(&search, &team->guesses[index], 1e-3);
  polish(&search, &team->guesses[index]);
}

static int by_cost(const void *a, const void *b) {
  return (((const Guess *)a)->cost > ((const Guess *)b)->cost) -
         (((const Guess *)a)->cost < ((const Guess *)b)->cost);
}

/* A Sobol sequence over the usual ranges. Half the points get a β that makes an epidemic. */
static void scatter(const BroteProblem *p, Guess *guesses, guint count) {
  g_autoptr(BroteScenario) trial = brote_scenario_copy(p->scenario);
  gsl_qrng *sequence = gsl_qrng_alloc(gsl_qrng_sobol, p->n_unknowns);
  for (guint k = 0; k < count; k++) {
    double share[BROTE_MAX_UNKNOWNS], strength = NAN;
    gsl_qrng_get(sequence, share);
    for (guint j = 0; j < p->n_unknowns; j++) {
      const BroteUnknown *u = &p->unknowns[j];
      guesses[k].x[j] =
          to_x(u, u->usual_low) + share[j] * (to_x(u, u->usual_high) - to_x(u, u->usual_low));
      if (u->symbol >= 0 && u->symbol == trial->model->beta && k >= count / 2)
        strength = 1 + 0.05 * pow(200, share[j]);
    }
    apply(p, guesses[k].x, trial);
    if (!isnan(strength))
      brote_disease_set_r0(trial, strength, NULL);
    guesses[k] = guess_of(p, trial);
  }
  gsl_qrng_free(sequence);
}

static char *dup_fingerprint(const BroteScenario *s) {
  g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA1);
  g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(double));
  g_array_append_vals(numbers, (double[]){s->per_pair, s->unit, s->offset, s->loss, s->fit_until},
                      5);
  for (guint i = 1; i < s->model->n_symbols; i++)
    g_array_append_vals(numbers, (double[]){s->values[i], s->roles[i].estimate}, 2);
  for (guint i = 0; i < s->measures->len; i++) {
    const BroteMeasure *m = brote_scenario_measure(s, i);
    g_array_append_vals(
        numbers, (double[]){m->symbol, m->from, m->to, brote_measure_get_rate(m, 1), m->estimate},
        5);
  }
  g_checksum_update(sum, (const guchar *)s->model->text, -1);
  g_checksum_update(sum, (const guchar *)numbers->data, (gssize)(numbers->len * sizeof(double)));
  for (guint i = 0; s->data && i < s->data->n_series; i++) {
    const BroteObserved *series = &s->data->series[i];
    g_checksum_update(sum, (const guchar *)series->meaning, -1);
    g_checksum_update(sum, (const guchar *)series->points->data,
                      (gssize)(series->points->len * sizeof(BrotePoint)));
  }
  return g_strdup(g_checksum_get_string(sum));
}

gboolean brote_fit_is_current(const BroteScenario *s) {
  g_autofree char *fingerprint = *s->fitted ? dup_fingerprint(s) : NULL;
  return g_strcmp0(fingerprint, s->fitted) == 0;
}

static gboolean adopt(const BroteProblem *p, const Guess *best, BroteScenario *draft,
                      gboolean finished, GError **error) {
  if (isinf(best->cost))
    return brote_fail(error, _("The model could not be solved for any of the values tried"));
  apply(p, best->x, draft);
  g_autofree char *fingerprint = dup_fingerprint(draft);
  g_strlcpy(draft->fitted, finished ? fingerprint : "", sizeof draft->fitted);
  return brote_scenario_check(draft, error);
}

/* Along a valley that the data cannot tell apart, the search drifts to absurd values such as
 * γ = 0. A point as good, but near the user's own values, is the better one to show. */
static void come_home(const BroteProblem *p, const Guess *home, Guess *best,
                      BroteProgress *progress) {
  g_auto(Search) search = search_new(p, progress);
  BroteAssessment assessment;
  Guess near = *home, same = *best;
  judge(&search, &same);
  if (!brote_assess(search.trial, &assessment, NULL, NULL) || assessment.all_determined)
    return;
  search.tether = 0.05 * (p->scenario->loss == BROTE_SQUARES ? assessment.rmse : 1);
  search.home = home->x;
  polish(&search, &near);
  if (near.cost < best->cost + 0.01)
    *best = near;
}

gboolean brote_fit(BroteScenario *draft, BroteProgress *progress, GError **error) {
  g_autoptr(BroteProblem) p = brote_problem_new(draft, error);
  if (!p)
    return FALSE;
  const guint candidates = CANDIDATES_PER_UNKNOWN * p->n_unknowns, starts = 4 + 2 * p->n_unknowns;
  g_autofree Guess *guesses = g_new0(Guess, candidates + 2);
  g_auto(Search) search = search_new(p, progress);
  Guess home = guess_of(p, draft);
  judge(&search, &home);
  scatter(p, guesses + 2, candidates);
  brote_parallel(candidates, screen_one, &(Team){p, progress, guesses + 2}, NULL);
  qsort(guesses + 2, candidates, sizeof *guesses, by_cost);
  guesses[0] = guesses[1] = home;
  for (guint k = 0; k < starts; k++)
    guesses[k].cost = INFINITY;
  brote_parallel(starts, search_one, &(Team){p, progress, guesses}, progress);

  Guess best = home;
  for (guint k = 0; k < starts; k++)
    best = guesses[k].cost < best.cost ? guesses[k] : best;
  if (isfinite(best.cost) && !brote_progress_is_stopped(progress))
    come_home(p, &home, &best, progress);
  return adopt(p, &best, draft, !brote_progress_is_stopped(progress), error);
}

gboolean brote_fit_locally(BroteScenario *draft, GError **error) {
  g_autoptr(BroteProblem) p = brote_problem_new(draft, error);
  if (!p)
    return FALSE;
  Guess guess = guess_of(p, draft);
  search_one(0, &(Team){p, NULL, &guess});
  return adopt(p, &guess, draft, TRUE, error);
}
