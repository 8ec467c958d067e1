#include "solve/stepper.h"

#include <string.h>

const BroteTableau brote_tableaus[BROTE_REFERENCE] = {
    [BROTE_EULER] = {1, 1, {{0}}, {1}, {0}},
    [BROTE_HEUN] = {2, 2, {{0}, {1}}, {1. / 2, 1. / 2}, {0, 1}},
    [BROTE_MIDPOINT] = {2, 2, {{0}, {1. / 2}}, {0, 1}, {0, 1. / 2}},
    [BROTE_RK4] = {4,
                   4,
                   {{0}, {1. / 2}, {0, 1. / 2}, {0, 0, 1}},
                   {1. / 6, 1. / 3, 1. / 3, 1. / 6},
                   {0, 1. / 2, 1. / 2, 1}},
};

/* The analyser takes all of `stages` for unchanged by a call that gets one member as const. */
static inline double weigh(const double *weights, guint count, const BroteStages *stages, guint i) {
  double sum = 0;
  for (guint j = 0; j < count; j++)
    if (weights[j] != 0)
      sum += weights[j] * stages->k[j][i]; // NOLINT(*UndefinedBinaryOperatorResult)
  return sum;
}

void brote_step(BroteSystem *system, const BroteTableau *tableau, double t, double h,
                const double *from, double *to, BroteStages *stages) {
  for (guint s = 0; s < tableau->stages; s++) {
    for (guint i = 0; i < system->n; i++)
      stages->at[s][i] = from[i] + h * weigh(tableau->a[s], s, stages, i);
    brote_system_slopes(system, t + tableau->c[s] * h, stages->at[s], stages->k[s]);
  }
  for (guint i = 0; i < system->size; i++)
    to[i] = from[i] + h * weigh(tableau->b, tableau->stages, stages, i);
}

/* Whether the method takes a cohort below 0 even where campaigns reach only newcomers. */
static gboolean fails_by_itself(BroteSystem *system, const BroteTableau *tableau, double t,
                                double h, const double *state, double *next, BroteStages *stages) {
  const BroteCohorts cohorts = system->cohorts;
  for (guint k = 0; k < cohorts.count; k++)
    system->cohorts.list[k].emptied = TRUE;
  brote_step(system, tableau, t, h, state, next, stages);
  system->cohorts = cohorts;
  return !(brote_system_count_least_waiting(system, next) >= 0);
}

/* A campaign ends at the moment that its S is empty. Finding it keeps the order of the method. */
static void step_in_campaign(BroteSystem *system, const BroteTableau *tableau, double t, double h,
                             double *state) {
  BroteStages stages;
  double next[BROTE_MAX_STATE];
  brote_system_note_emptied(system, state);
  for (;;) { /* each round empties a cohort */
    /* Far past the moment that S is empty, the stages are nonsense of either sign. */
    double beyond = h, short_of = 0;
    for (guint k = 0; k < system->cohorts.count; k++) {
      const BroteCohort *cohort = &system->cohorts.list[k];
      if (cohort->rate > 0 && !cohort->emptied)
        beyond = MIN(beyond, 2 * state[cohort->from] / cohort->rate);
    }
    brote_step(system, tableau, t, beyond, state, next, &stages);
    if (beyond < h && brote_system_count_least_waiting(system, next) >= 0) {
      beyond = h;
      brote_step(system, tableau, t, h, state, next, &stages);
    }
    /* If S goes negative even without the campaign, that is the method failing, and it shows. */
    if (!(brote_system_count_least_waiting(system, next) < 0) ||
        fails_by_itself(system, tableau, t, h, state, next, &stages))
      break;
    for (int i = 0; i < 100 && beyond - short_of > 4e-16 * beyond; i++) {
      const double middle = (short_of + beyond) / 2;
      brote_step(system, tableau, t, middle, state, next, &stages);
      *(brote_system_count_least_waiting(system, next) >= 0 ? &short_of : &beyond) = middle;
    }
    brote_step(system, tableau, t, short_of, state, state, &stages);
    brote_system_empty_least(system, state);
    t += short_of;
    h -= short_of;
  }
  memcpy(state, next, system->size * sizeof *state);
}

void brote_step_across(BroteSystem *system, const BroteTableau *tableau, double t, double goal,
                       double *state) {
  BroteStages stages;
  while (t < goal) {
    if (brote_time_reached(t, system->until))
      brote_system_enter(system, t);
    const double stop = brote_time_reached(system->until, goal) ? goal : system->until;
    if (system->vaccination > 0)
      step_in_campaign(system, tableau, t, stop - t, state);
    else
      brote_step(system, tableau, t, stop - t, state, state, &stages);
    t = stop;
  }
}
