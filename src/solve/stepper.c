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

/* A campaign ends at the moment that S is empty. Finding it keeps the order of the method. */
static void step_in_campaign(BroteSystem *system, const BroteTableau *tableau, double t, double h,
                             double *state) {
  BroteStages stages;
  const int waiting = system->model->waiting;
  double next[BROTE_MAX_STATE] = {0};
  system->emptied = state[waiting] <= 0;
  /* Far past the moment that S is empty, the stages are nonsense of either sign. */
  double beyond = system->emptied ? h : MIN(h, 2 * state[waiting] / system->vaccination);
  brote_step(system, tableau, t, beyond, state, next, &stages);
  if (beyond < h && next[waiting] >= 0) {
    beyond = h;
    brote_step(system, tableau, t, h, state, next, &stages);
  }
  if (next[waiting] < 0 && !system->emptied) {
    /* If S goes negative even without the campaign, that is the method failing, and it shows. */
    system->emptied = TRUE;
    brote_step(system, tableau, t, h, state, next, &stages);
    system->emptied = FALSE;
    if (next[waiting] >= 0) {
      double short_of = 0;
      for (int i = 0; i < 100 && beyond - short_of > 4e-16 * beyond; i++) {
        const double middle = (short_of + beyond) / 2;
        brote_step(system, tableau, t, middle, state, next, &stages);
        *(next[waiting] >= 0 ? &short_of : &beyond) = middle;
      }
      brote_step(system, tableau, t, short_of, state, state, &stages);
      state[system->model->vaccinated] += state[waiting];
      state[waiting] = 0;
      system->emptied = TRUE;
      brote_step(system, tableau, t + short_of, h - short_of, state, next, &stages);
    }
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
