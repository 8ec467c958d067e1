/* Fisher scoring, first on logarithms and then on the loss. Between steps the roughness is set to
 * that of the curve itself, per step that the data determine (Schall's rule), which settles where
 * the marginal likelihood is highest. */
#include "analysis/smooth-fit.h"

#include <gsl/gsl_linalg.h>

#include "analysis/smoothing.h"
#include "scenario/disease.h"

#define FEWEST_POINTS 10 /* beyond one for each unknown */
#define MOST_POINTS 20000
#define FEWEST_PIECES 6
#define PIECES_AHEAD 4 /* past the last fitted point, so that a forecast's band can widen */
#define FIRST_COUNTS 5
#define FIRST_ROUGHNESS 0.2
#define LEAST_ROUGHNESS 0.002
#define MOST_ROUGHNESS 1.5
#define MOST_LOG_STEPS 40
#define MOST_STEPS 80
#define MOST_HALVINGS 20

gboolean brote_smooth_prepare(BroteScenario *draft, int symbol, GError **error) {
  const BroteModel *model = draft->model;
  if (symbol <= (int)model->n_compartments || !brote_model_is_free(model, (guint)symbol))
    return brote_fail(error, _("Only a parameter of the model can change smoothly"));
  if (symbol != draft->drift.symbol)
    draft->drift = (BroteDrift){.symbol = symbol};
  draft->drift.on = TRUE;
  int first = -1;
  BROTE_FOR_EACH (i, model->infected)
    if (brote_model_is_free(model, (guint)i) &&
        (first < 0 || draft->values[i] > draft->values[first]))
      first = i;
  for (guint i = 0; i < model->n_symbols; i++)
    draft->roles[i].estimate = (int)i == symbol || (int)i == first;
  return TRUE;
}

/* Weekly knots, unless the data are too short, too sparse or too long for them. */
static void lay_knots(const BroteProblem *p, BroteDrift *drift) {
  const BroteScenario *s = p->scenario;
  const double week = 7 / brote_unit_get_days(s->unit);
  double first = INFINITY, interval = INFINITY;
  for (const BroteTarget *target = p->targets; target < p->targets + p->n_targets; target++) {
    first = MIN(first, target->datum->since - s->reporting[target->track->series].delay);
    interval = MIN(interval, target->track->interval);
  }
  drift->start = MAX(first, 0);
  const double span = p->span - drift->start, stair = week / BROTE_STAIRS_PER_KNOT,
               closest = span / (BROTE_MAX_KNOTS - 4 - PIECES_AHEAD);
  drift->spacing = MAX(MIN(week, span / FEWEST_PIECES), 2 * interval);
  if (drift->spacing < closest)
    drift->spacing = ceil(closest / stair) * stair;
  drift->n_knots = 3 + (guint)ceil(span / drift->spacing) + PIECES_AHEAD;
  drift->shift = 0;
  drift->roughness = FIRST_ROUGHNESS;
  for (guint j = 0; j < drift->n_knots; j++)
    drift->knots[j] = 0;
}

static void scale_first_cases(const BroteProblem *p, BroteScenario *s, double factor) {
  for (const BroteUnknown *u = p->unknowns; u < p->unknowns + p->n_unknowns; u++)
    if (u->symbol < (int)s->model->n_compartments && BROTE_HAS(s->model->infected, u->symbol))
      s->values[u->symbol] = CLAMP(factor * (s->values[u->symbol] > 0 ? s->values[u->symbol] : 1),
                                   u->low, u->high / 4);
}

/* An epidemic that neither grows nor shrinks, at the level of the first counts. From a start that
 * is too high, the fit would bend the first weeks down to meet them. */
static BroteScenario *dup_start(const BroteProblem *p) {
  BroteScenario *s = brote_scenario_copy(p->scenario);
  g_autofree double *expected = g_new(double, p->n_targets);
  lay_knots(p, &s->drift);
  if (s->drift.symbol == s->model->beta)
    brote_disease_set_r0(s, 1, NULL);
  scale_first_cases(p, s, 1);
  if (!brote_problem_predict(p, s, expected, NULL))
    return s;
  double counted = 0, modelled = 0;
  for (guint i = 0; i < p->n_targets && (i < FIRST_COUNTS || counted <= 0); i++) {
    counted += MAX(p->targets[i].datum->value, 0);
    modelled += expected[i];
  }
  if (modelled > 0)
    scale_first_cases(p, s, counted / modelled);
  return s;
}

/* Returns the fall in cost that the step promised, or 0 if no part of it helps. */
static double take_step(BroteSmoothing *m) {
  BrotePlace step = {{0}};
  const gsl_vector_view descent = gsl_vector_view_array(m->descent, m->n);
  gsl_vector_view solved = gsl_vector_view_array(step.x, m->n);
  gsl_linalg_cholesky_solve(m->curvature, &descent.vector, &solved.vector);
  double promise = 0, share = 1;
  for (guint j = 0; j < m->n; j++) {
    promise += step.x[j] * m->descent[j] / 2;
    share = MIN(share, (j >= m->n_knots ? 3 : step.x[j] > 0 ? 2 : 0.8) / fabs(step.x[j]));
  }
  for (int halving = 0; halving < MOST_HALVINGS && !brote_progress_is_stopped(m->progress);
       halving++) {
    BrotePlace next = m->place;
    /* Growth is linear in the rate, not in its logarithm, and errors in it add up over time. */
    for (guint j = 0; j < m->n; j++)
      next.x[j] += j < m->n_knots ? log1p(share * step.x[j]) : share * step.x[j];
    if (brote_smoothing_try(m, next))
      return promise;
    share /= 2;
  }
  return 0;
}

/* Returns by what share the roughness changed. */
static double adapt_roughness(BroteSmoothing *m, double free_steps) {
  const double before = m->roughness;
  double sum = 0;
  for (guint j = 1; j < m->n_knots; j++)
    sum += pow(m->place.x[j] - m->place.x[j - 1], 2);
  m->roughness = CLAMP(sqrt(sum / MAX(free_steps, 1e-6)), LEAST_ROUGHNESS, MOST_ROUGHNESS);
  return fabs(m->roughness / before - 1);
}

/* The number of steps is not known ahead, so each covers a share of what is left. */
static void show_progress(const BroteSmoothing *m) {
  brote_progress_set(m->progress, 0.1 + 0.9 * brote_progress_get(m->progress));
}

static gboolean descend(BroteSmoothing *m) {
  const double level_and_others = 1 + m->n - m->n_knots;
  m->logs = TRUE;
  for (int i = 0; i < MOST_LOG_STEPS && brote_smoothing_linearise(m) && take_step(m) > 1; i++)
    show_progress(m);
  m->logs = FALSE;
  brote_smoothing_measure_scatter(m, level_and_others);
  for (int i = 0; i < MOST_STEPS; i++) {
    if (!brote_smoothing_linearise(m))
      return brote_progress_is_stopped(m->progress);
    const double free_steps = brote_smoothing_count_free_steps(m), promise = take_step(m);
    if (adapt_roughness(m, free_steps) < 0.005 && promise < 0.005)
      break;
    brote_smoothing_measure_scatter(m, free_steps + level_and_others);
    show_progress(m);
  }
  return TRUE;
}

static gboolean check(const BroteProblem *p, GError **error) {
  const BroteScenario *s = p->scenario;
  if (p->n_targets < p->n_unknowns + FEWEST_POINTS)
    return brote_fail(error, _("A smooth change needs at least %u data points, and there are %u"),
                      p->n_unknowns + FEWEST_POINTS, p->n_targets);
  if (p->n_targets > MOST_POINTS)
    return brote_fail(error, _("A smooth change is fitted to at most %d points, and there are %u"),
                      MOST_POINTS, p->n_targets);
  return s->drift.symbol == s->model->beta || s->values[s->drift.symbol] != 0 ||
         brote_fail(error, _("%s is 0, so no factor can change it. Give it a rough value first"),
                    s->model->symbols[s->drift.symbol].glyph);
}

gboolean brote_smooth_fit(const BroteProblem *p, BroteScenario *draft, BroteProgress *progress,
                          GError **error) {
  if (!check(p, error))
    return FALSE;
  g_autoptr(BroteScenario) start = dup_start(p);
  g_autoptr(BroteSmoothing) m = brote_smoothing_new(p, start, progress);
  if (!m || !descend(m))
    return brote_fail(error, _("The model could not be solved for any of the values tried"));
  g_autoptr(BroteScenario) best = brote_smoothing_dup_scenario(m, &m->place);
  draft->drift = best->drift;
  for (const BroteUnknown *u = p->unknowns; u < p->unknowns + p->n_unknowns; u++)
    *brote_unknown_locate(u, draft) = *brote_unknown_locate(u, best);
  return TRUE;
}
