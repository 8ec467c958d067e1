#include "analysis/convergence.h"
#include "model/catalogue.h"

#include <gsl/gsl_fit.h>

#define SLOPE_ROWS 3

static double largest_error(const BroteRun *run, const BroteRun *truth) {
  double largest = 0;
  if (!isnan(run->diverged_at) || !run->complete || !truth->complete)
    return NAN;
  for (gsize row = 0; row < run->n_rows; row++)
    for (guint i = 0; i < run->n; i++)
      largest = fmax(largest, fabs(brote_run_state(run, row)[i] - brote_run_state(truth, row)[i]));
  return largest;
}

gboolean brote_converge(const BroteScenario *scenario, guint methods, double step, guint halvings,
                        BroteConvergence *result, BroteProgress *progress, GError **error) {
  g_autoptr(BroteScenario) s = brote_scenario_copy(scenario);
  s->step = ldexp(step, -(int)halvings);
  if (!brote_scenario_check(s, error) || !brote_run_check_size(s, error))
    return FALSE;
  result->floor = 1e-12 * brote_scenario_get_population(s);
  for (result->n_rows = 0; result->n_rows <= halvings; result->n_rows++) {
    s->step = ldexp(step, -(int)result->n_rows);
    g_autoptr(BroteRun) truth =
        brote_run_solve(s, &(BroteSolve){.method = BROTE_REFERENCE, .progress = progress});
    for (BroteMethod m = 0; m < BROTE_REFERENCE; m++) {
      if (!(methods & 1U << m))
        continue;
      g_autoptr(BroteRun) run =
          brote_run_solve(s, &(BroteSolve){.method = m, .progress = progress});
      BroteRefinement *row = &result->rows[m][result->n_rows];
      *row = (BroteRefinement){s->step, (double)run->evaluations, largest_error(run, truth), NAN};
      if (result->n_rows > 0 && row->error > result->floor && row[-1].error > result->floor)
        row->order = log2(row[-1].error / row->error);
    }
  }
  return TRUE;
}

double brote_convergence_get_slope(const BroteConvergence *result, BroteMethod method) {
  double x[SLOPE_ROWS], y[SLOPE_ROWS], line[6];
  guint n = 0;
  for (guint i = result->n_rows; i-- > 0 && n < SLOPE_ROWS;) {
    const BroteRefinement *row = &result->rows[method][i];
    if (!(row->error > result->floor))
      continue;
    x[n] = log(row->step);
    y[n++] = log(row->error);
  }
  if (n < 2)
    return NAN;
  gsl_fit_linear(x, 1, y, 1, n, &line[0], &line[1], &line[2], &line[3], &line[4], &line[5]);
  return line[1];
}

gboolean brote_logistic_find(const BroteScenario *s, BroteLogistic *logistic) {
  const BroteModel *model = s->model;
  double values[BROTE_MAX_SYMBOLS];
  if (model->n_compartments != 2 || s->measures->len || brote_drift_has_curve(&s->drift) ||
      !brote_model_is_bundled(model))
    return FALSE;
  brote_scenario_resolve(s, s->values, values);
  const double beta = values[model->beta],
               rate = beta - (model->gamma >= 0 ? values[model->gamma] : 0);
  *logistic = (BroteLogistic){values[2] * rate / beta, rate, values[1]};
  return beta > 0 && rate != 0 && values[1] > 0;
}

double brote_logistic_get(const BroteLogistic *l, double t) {
  return l->level / (1 + (l->level / l->start - 1) * exp(-l->rate * t));
}
