/* One solution of a scenario. */
#pragma once

#include <math.h>

#include "solve/system.h"

#define BROTE_MAX_RUN_NUMBERS 200000000 /* 1.6 GB */

typedef struct {
  BroteMethod method;
  const double *values; /* NULL for the scenario's */
  const double *times;  /* ascending, from 0 on; NULL for the scenario's grid */
  gsize n_times;
  const double *start;   /* for the reference: the state at the first of `times`, or NULL */
  double tolerance;      /* of the reference; 0 for the usual */
  gboolean figures_only; /* keep only the last row */
  gboolean impatient;    /* one of very many: give up early on a hard one */
  /* If set, called at every time of the run, also where only the figures are kept. */
  void (*observe)(BroteSystem *system, double t, const double *state, gpointer observer);
  gpointer observer;
  const gboolean *counted; /* if set, for each flow: whether to add it up in place of infections */

  BroteProgress *progress;
} BroteSolve;

/* Where the reference stood when it could go no further. */
typedef struct {
  double time;
  double size;     /* all the compartments together, without their signs */
  gboolean abrupt; /* its step shrank to nothing; otherwise it ran out of steps */
} BroteHalt;

typedef struct {
  BroteMethod method;
  guint n, width; /* compartments, and numbers in a row: the time, then a state */
  gsize n_rows;   /* those that are finite */
  double *rows;
  gboolean complete;
  double outputs[BROTE_N_OUTPUTS]; /* NaN after a blow-up */
  double negative_at, diverged_at; /* NaN if it never happened */
  guint negative;                  /* the compartment that went below 0 first */
  BroteFault fault;
  BroteHalt halt; /* of a reference run that is not complete */
  guint64 evaluations;
  GArray *firings; /* the first BROTE_MAX_FIRINGS of the events, as BroteFiring */
} BroteRun;

/* Never fails: a run that blows up or is stopped has fewer rows. */
BroteRun *brote_run_solve(const BroteScenario *scenario, const BroteSolve *how);
void brote_run_free(BroteRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteRun, brote_run_free)
/* An expression at each row, with the measures and events in force there. `values` are those that
 * the run was solved with. */
double *brote_run_trace(const BroteScenario *scenario, const double *values, const BroteRun *run,
                        const BroteExpr *expr);
/* Whether the rows of a run on the scenario's grid fit in memory. */
gboolean brote_run_check_size(const BroteScenario *scenario, GError **error);

static inline double brote_run_time(const BroteRun *run, gsize row) {
  return run->rows[row * run->width];
}
static inline const double *brote_run_state(const BroteRun *run, gsize row) {
  return &run->rows[row * run->width + 1];
}
static inline gboolean brote_run_is_sound(const BroteRun *run) {
  return run->complete && isnan(run->negative_at) && isnan(run->diverged_at);
}
/* A compartment below −1 times this has blown up, even if it is still a number. */
double brote_run_get_blow_up_limit(const BroteModel *model, const double *resolved);
