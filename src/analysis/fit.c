#include "analysis/fit.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_qrng.h>
#include <stdlib.h>

#include "analysis/assessment.h"
#include "analysis/posterior.h"
#include "analysis/remedy.h"
#include "analysis/search.h"
#include "analysis/smooth-fit.h"
#include "analysis/weekdays.h"
#include "scenario/disease.h"
#include "scenario/doubts.h"

#define CANDIDATES_PER_UNKNOWN 48
#define SIZE_ROUNDS 8

static void polish(BroteSearch *search, BroteGuess *guess) {
  search->logs = FALSE;
  for (int round = 0; round < SIZE_ROUNDS; round++) {
    const double size = search->size;
    brote_search_descend(search, guess, 1e-8);
    brote_search_judge(search, guess);
    if (fabs(search->size / size - 1) < 1e-4)
      break;
  }
}

typedef struct {
  const BroteProblem *problem;
  BroteProgress *progress;
  BroteGuess *guesses;
} Team;

static void screen_one(gsize index, gpointer data) {
  const Team *team = data;
  g_auto(BroteSearch) search = brote_search_new(team->problem, team->progress);
  search.logs = TRUE;
  brote_search_compute(&search, team->guesses[index].x, search.base);
  team->guesses[index].cost = gsl_blas_dnrm2(search.base);
}

/* Logarithms weigh the small counts most and can mislead, so every other start skips them. */
static void search_one(gsize index, gpointer data) {
  const Team *team = data;
  g_auto(BroteSearch) search = brote_search_new(team->problem, team->progress);
  search.logs = TRUE;
  if (index % 2)
    brote_search_descend(&search, &team->guesses[index], 1e-3);
  polish(&search, &team->guesses[index]);
}

static int by_cost(const void *a, const void *b) {
  return (((const BroteGuess *)a)->cost > ((const BroteGuess *)b)->cost) -
         (((const BroteGuess *)a)->cost < ((const BroteGuess *)b)->cost);
}

/* A Sobol sequence over the usual ranges. Half the points get a β that makes an epidemic. */
static void scatter(const BroteProblem *p, BroteGuess *guesses, guint count) {
  g_autoptr(BroteScenario) trial = brote_scenario_copy(p->scenario);
  gsl_qrng *sequence = gsl_qrng_alloc(gsl_qrng_sobol, p->n_unknowns);
  for (guint k = 0; k < count; k++) {
    double share[BROTE_MAX_UNKNOWNS], strength = NAN;
    gsl_qrng_get(sequence, share);
    for (guint j = 0; j < p->n_unknowns; j++) {
      const BroteUnknown *u = &p->unknowns[j];
      guesses[k].x[j] =
          brote_search_to_x(u, u->usual_low) +
          share[j] * (brote_search_to_x(u, u->usual_high) - brote_search_to_x(u, u->usual_low));
      if (u->symbol >= 0 && u->symbol == trial->model->beta && k >= count / 2)
        strength = 1 + 0.05 * pow(200, share[j]);
    }
    brote_search_apply(p, guesses[k].x, trial);
    if (!isnan(strength))
      brote_disease_set_r0(trial, strength, NULL);
    guesses[k] = brote_search_guess_of(p, trial);
  }
  gsl_qrng_free(sequence);
}

static gboolean mark(BroteScenario *draft, gboolean finished, GError **error) {
  draft->n_intervals = 0;
  brote_doubts_clear(draft);
  g_autofree char *fingerprint = brote_fit_dup_fingerprint(draft);
  g_strlcpy(draft->fitted, finished ? fingerprint : "", sizeof draft->fitted);
  return brote_scenario_check(draft, error);
}

static gboolean adopt(const BroteProblem *p, const BroteGuess *best, BroteScenario *draft,
                      gboolean finished, GError **error) {
  if (isinf(best->cost))
    return brote_fail(error, _("The model could not be solved for any of the values tried"));
  brote_search_apply(p, best->x, draft);
  return mark(draft, finished, error);
}

/* A profile would have to fit the whole curve again at each of its steps. */
static gboolean fit_smoothly(const BroteProblem *p, BroteScenario *draft, BroteProgress *progress,
                             GError **error) {
  BroteAssessment assessment;
  if (!brote_smooth_fit(p, draft, progress, error) ||
      !mark(draft, !brote_progress_is_stopped(progress), error))
    return FALSE;
  if (!*draft->fitted)
    return TRUE;
  brote_remedy_steady_method(draft);
  brote_posterior_leave_intervals(draft);
  if (brote_assess(draft, &assessment, NULL, NULL))
    brote_assessment_leave_doubts(&assessment, draft);
  return TRUE;
}

/* Along a valley that the data cannot tell apart, the search drifts to absurd values such as
 * γ = 0. A point as good, but near the user's own values, is the better one to show. */
static void come_home(const BroteProblem *p, const BroteGuess *home, BroteGuess *best,
                      BroteProgress *progress) {
  g_auto(BroteSearch) search = brote_search_new(p, progress);
  BroteAssessment assessment;
  BroteGuess near = *home, same = *best;
  brote_search_judge(&search, &same);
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
  if (!p || !brote_weekdays_estimate(p->observation, draft, error))
    return FALSE;
  if (draft->drift.on)
    return fit_smoothly(p, draft, progress, error);
  const guint candidates = CANDIDATES_PER_UNKNOWN * p->n_unknowns, starts = 4 + 2 * p->n_unknowns;
  g_autofree BroteGuess *guesses = g_new0(BroteGuess, candidates + 2);
  g_auto(BroteSearch) search = brote_search_new(p, progress);
  BroteGuess home = brote_search_guess_of(p, draft);
  brote_search_judge(&search, &home);
  scatter(p, guesses + 2, candidates);
  brote_parallel(candidates, screen_one, &(Team){p, progress, guesses + 2}, NULL);
  qsort(guesses + 2, candidates, sizeof *guesses, by_cost);
  guesses[0] = guesses[1] = home;
  for (guint k = 0; k < starts; k++)
    guesses[k].cost = INFINITY;
  brote_parallel(starts, search_one, &(Team){p, progress, guesses}, progress);

  BroteGuess best = home;
  for (guint k = 0; k < starts; k++)
    best = guesses[k].cost < best.cost ? guesses[k] : best;
  if (isfinite(best.cost) && !brote_progress_is_stopped(progress))
    come_home(p, &home, &best, progress);
  if (!adopt(p, &best, draft, !brote_progress_is_stopped(progress), error))
    return FALSE;
  if (*draft->fitted)
    brote_fit_profile(draft, progress);
  return TRUE;
}

gboolean brote_fit_locally(BroteScenario *draft, GError **error) {
  g_autoptr(BroteProblem) p = brote_problem_new(draft, error);
  if (!p)
    return FALSE;
  BroteGuess guess = brote_search_guess_of(p, draft);
  search_one(0, &(Team){p, NULL, &guess});
  return adopt(p, &guess, draft, TRUE, error);
}
