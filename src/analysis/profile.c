/* Profile-likelihood intervals: a quantity is drawn away from its estimate, with all else fitted
 * again, until the fit is worse by the 95 % margin. Intervals from the curvature alone miss too
 * often, because an epidemic's size saturates as R₀ grows. */
#include <gsl/gsl_blas.h>

#include "analysis/assessment.h"
#include "analysis/fit.h"
#include "analysis/remedy.h"
#include "analysis/search.h"

#define ROUNDS 10
#define STIFFNESS 10 /* of the pull, beside the data's own */
#define FARTHEST 3.0 /* on the log scale: a factor of 20 */

typedef struct {
  const BroteProblem *problem;
  BroteAssessment assessment;
  BroteProgress *progress;
  double *bounds;
} Profile;

static double misfit(BroteSearch *search, const BroteGuess *guess) {
  brote_search_compute(search, guess->x, search->base);
  const gsl_vector_view data = gsl_vector_subvector(search->base, 0, search->problem->n_targets);
  return pow(gsl_blas_dnrm2(&data.vector), 2);
}

/* How far from `centre` the bound lies, starting from `distance`, which has a sign. NaN if the
 * fit never gets that much worse. */
static double find_bound(const Profile *profile, guint quantity, double distance, double farthest) {
  const BroteProblem *p = profile->problem;
  const BroteAssessment *a = &profile->assessment;
  g_auto(BroteSearch) search = brote_search_new(p, profile->progress);
  BroteGuess nearest = brote_search_guess_of(p, p->scenario);
  const double freedom = p->n_targets - p->n_unknowns;
  const double variance = p->scenario->loss == BROTE_SQUARES  ? a->sse / freedom
                          : p->scenario->loss == BROTE_NEGBIN ? p->n_targets / freedom
                                                              : 1;
  search.size = a->size;
  const double least = misfit(&search, &nearest), centre = brote_search_read(&search, quantity);
  double inside[2] = {0, 0},
         outside[2] = {NAN, NAN}; /* a distance, and the misfit there in standard errors */
  search.quantity = quantity;
  for (int round = 0; round < ROUNDS; round++) {
    BroteGuess guess = nearest; /* from a point too far out there may be no way back */
    search.pull = STIFFNESS * a->quantile * sqrt(variance) / fabs(distance);
    search.goal = centre + distance;
    brote_search_descend(&search, &guess, 1e-4);
    const double z = sqrt(MAX(misfit(&search, &guess) - least, 0) / variance),
                 reached = brote_search_read(&search, quantity) - centre;
    if (fabs(z / a->quantile - 1) < 0.02)
      return reached * a->quantile / z;
    if (z < a->quantile && fabs(reached) < 0.7 * fabs(distance))
      return reached; /* against a bound of the search */
    if (z < a->quantile && fabs(distance) >= farthest)
      return NAN;
    if (z < a->quantile)
      nearest = guess;
    double *side = z < a->quantile ? inside : outside;
    side[0] = reached;
    side[1] = z;
    distance =
        isnan(outside[0])
            ? copysign(MIN(fabs(distance) * MIN(1.02 * a->quantile / z, 3), farthest), distance)
            : inside[0] + (outside[0] - inside[0]) *
                              MAX((a->quantile - inside[1]) / (outside[1] - inside[1]), 0.1);
  }
  return isnan(outside[0]) ? NAN : distance;
}

static void profile_one(gsize index, gpointer data) {
  Profile *profile = data;
  const guint quantity = (guint)(index / 2), n = profile->problem->n_unknowns;
  const BroteEstimate *e = brote_assessment_get(&profile->assessment, quantity);
  const BroteUnknown *unknowns = profile->problem->unknowns;
  const gboolean linear = quantity < n ? unknowns[quantity].linear : quantity > n;
  const double first = index % 2 ? e->high : e->low,
               unit = quantity < n && linear ? unknowns[quantity].usual_high : 1;
  /* The curvature alone can make a quantity seem undetermined, where the model fits badly. */
  if (isnan(first) && !linear && isnormal(e->value)) {
    const double found = find_bound(
        profile, quantity, (index % 2 ? 0.2 : -0.2) * BROTE_WIDEST_INTERVAL, BROTE_WIDEST_INTERVAL);
    profile->bounds[index] = e->value * exp(found);
    return;
  }
  const double distance = linear ? (first - e->value) / unit : log(first / e->value);
  /* Nothing to refine where there is no interval, or next to none. */
  if (!(fabs(distance) > 1e-4 * (linear ? fabs(e->value) / unit : 1)) || (!linear && e->low == 0))
    return;
  const double found =
      find_bound(profile, quantity, distance, linear ? 30 * fabs(distance) : FARTHEST);
  profile->bounds[index] = linear ? e->value + found * unit : e->value * exp(found);
}

void brote_fit_profile(BroteScenario *draft, BroteProgress *progress) {
  g_autoptr(BroteProblem) p = brote_problem_new(draft, NULL);
  double bounds[G_N_ELEMENTS(draft->intervals)];
  Profile profile = {.problem = p, .progress = progress, .bounds = bounds};
  draft->n_intervals = 0;
  brote_remedy_steady_method(draft);
  if (!p || !brote_assess(draft, &profile.assessment, NULL, NULL))
    return;
  brote_assessment_leave_doubts(&profile.assessment, draft); /* in case this is stopped */
  const guint count = 2 * (p->n_unknowns + 2);
  for (guint i = 0; i < count; i++)
    bounds[i] = i % 2 ? brote_assessment_get(&profile.assessment, i / 2)->high
                      : brote_assessment_get(&profile.assessment, i / 2)->low;
  brote_parallel(count, profile_one, &profile, progress);
  if (brote_progress_is_stopped(progress)) {
    *draft->fitted = '\0';
    return;
  }
  for (guint i = 0; i < count; i++)
    draft->intervals[i] = isnan(bounds[i] + bounds[i ^ 1U]) ? NAN : bounds[i];
  draft->n_intervals = count;
  if (brote_assess(draft, &profile.assessment, NULL, NULL))
    brote_assessment_leave_doubts(&profile.assessment, draft);
}
