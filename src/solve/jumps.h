/* Events, and the switches in rates. A solver holds the switches for a step, ends the step where
 * one would change or an event is due, and then arrives there. */
#pragma once

#include "solve/system.h"

static inline gboolean brote_jumps_exist(const BroteSystem *system) {
  return system->model->n_events > 0 || system->model->program->n_switches > 0;
}

/* Fires the events of t = 0, on a state that has just been started. */
void brote_jumps_begin(BroteSystem *system, double *state);
/* Holds the switches as they are at this point, and notes which conditions are true already. */
void brote_jumps_hold(BroteSystem *system, double t, const double *state);
void brote_jumps_release(BroteSystem *system);

/* How many looks a stretch of time deserves. What comes and goes between two is not seen. */
guint brote_jumps_count_looks(const BroteSystem *system, double t, double stop);
/* The first time up to `stop` at which a switch that depends on the time alone has changed. */
double brote_jumps_find_time(BroteSystem *system, double t, double stop, const double *state);
/* Whether a switch that depends on the compartments has changed at this point. */
gboolean brote_jumps_are_crossed(BroteSystem *system, double t, const double *state);
/* The length of the step from `t` that just crosses, given that one of length `h` does. */
typedef gboolean (*BroteCrosses)(double h, gpointer data);
double brote_jumps_narrow(double t, double h, BroteCrosses crosses, gpointer data);
/* Whether a condition has changed in the registers as they were last evaluated. */
gboolean brote_jumps_have_news(const BroteSystem *system);

/* After a step from `before` to `t`: fires what is due and holds the switches anew. FALSE, with the
 * system's fault set, if the jumps come without end. */
gboolean brote_jumps_arrive(BroteSystem *system, double before, double t, double *state);
