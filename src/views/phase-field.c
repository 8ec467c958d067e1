/* A point of the plane leaves open where the rest of the people are. Each possible place is tried,
 * and only an answer that is the same for all of them counts. */
#include "views/phase-field.h"

#include "model/threshold.h"

#define AGREEMENT 1e-6
#define HALVINGS 40
#define FARTHEST 2 /* times N: a threshold beyond would only squash the orbit */

static gboolean keeps_its_size(BrotePlane p) {
  const BroteModel *model = p.scenario->model;
  const double population = brote_scenario_get_population(p.scenario);
  for (gsize row = 0; row < p.run->n_rows && brote_run_is_sound(p.run);
       row += p.run->n_rows / 50 + 1)
    if (fabs(brote_model_sum(model, brote_model_get_people(model), brote_run_state(p.run, row)) -
             population) > AGREEMENT * population)
      return FALSE;
  return TRUE;
}

/* Gives the compartments that may hold the rest, or BROTE_OUTSIDE, and returns how many. None if
 * the rates depend on the time or on what is not people. */
static guint list_places(BrotePlane p, int places[BROTE_MAX_COMPARTMENTS + 1]) {
  const BroteModel *model = p.scenario->model;
  guint count = 0;
  for (guint i = 0; i < model->n_compartments; i++) {
    for (guint f = 0; f < model->n_flows && BROTE_HAS(model->apart, i); f++)
      if (brote_expr_uses(model->flows[f].rate, i))
        return 0;
    if ((int)i != model->waiting && !BROTE_HAS(model->infected, i) && !BROTE_HAS(model->apart, i))
      places[count++] = (int)i;
  }
  if (count == 0 || !keeps_its_size(p))
    places[count++] = BROTE_OUTSIDE;
  return model->uses_time ? 0 : count;
}

static void fill(const BroteScenario *s, double susceptible, double infected, int place,
                 double *values) {
  brote_scenario_resolve(s, s->values, values);
  for (guint i = 0; i < s->model->n_compartments; i++)
    values[i] = 0;
  values[s->model->waiting] = susceptible;
  values[brote_set_first(s->model->prevalence)] = infected;
  if (place != BROTE_OUTSIDE)
    values[place] = brote_scenario_get_population(s) - susceptible - infected;
}

static double find_crossing(const BroteScenario *s, double infected, int place) {
  const double farthest = FARTHEST * brote_scenario_get_population(s);
  double low = 0, high = farthest, values[BROTE_MAX_SYMBOLS];
  for (int i = 0; i < HALVINGS; i++) {
    const double middle = (low + high) / 2;
    fill(s, middle, infected, place, values);
    *(brote_threshold_reproduction(s->model, values, 0) > 1 ? &high : &low) = middle;
  }
  return low > 0 && high < farthest ? high : NAN;
}

double brote_plane_find_threshold(BrotePlane p) {
  const BroteScenario *s = p.scenario;
  int places[BROTE_MAX_COMPARTMENTS + 1];
  const guint count = list_places(p, places);
  if (count == 0 || !brote_set_any(s->model->prevalence))
    return NAN;
  const double population = brote_scenario_get_population(s),
               threshold = find_crossing(s, 1e-4 * population, places[0]);
  for (guint k = 0; k < count; k++)
    if (!(fabs(find_crossing(s, 0.05 * population, places[k]) / threshold - 1) < AGREEMENT))
      return NAN;
  return threshold;
}

gboolean brote_plane_get_slopes(BrotePlane p, double susceptible, double infected,
                                double slopes[2]) {
  const BroteModel *model = p.scenario->model;
  int places[BROTE_MAX_COMPARTMENTS + 1];
  const guint count = list_places(p, places);
  if (count == 0 || !brote_set_equal(model->infected, model->prevalence) ||
      brote_set_count(model->infected) != 1)
    return FALSE;
  const int axes[2] = {model->waiting, brote_set_first(model->infected)};
  for (guint k = 0; k < count; k++) {
    double values[BROTE_MAX_SYMBOLS], here[2] = {0, 0};
    fill(p.scenario, susceptible, infected, places[k], values);
    for (const BroteFlow *flow = model->flows; flow < model->flows + model->n_flows; flow++)
      for (guint a = 0; a < 2; a++)
        if (flow->to == axes[a] || flow->from == axes[a])
          here[a] += (flow->to == axes[a] ? 1 : -1) * brote_expr_value(flow->rate, values, 0);
    if (k > 0 &&
        hypot(here[0] - slopes[0], here[1] - slopes[1]) > AGREEMENT * hypot(slopes[0], slopes[1]))
      return FALSE;
    slopes[0] = here[0];
    slopes[1] = here[1];
  }
  return TRUE;
}
