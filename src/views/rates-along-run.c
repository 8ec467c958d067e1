#include "views/rates-along-run.h"

#define MOST_RATIOS 1500 /* R(t) costs an eigenvalue a point */

typedef struct {
  BroteSystem *system;
  const BroteRun *run;
  const BroteDerived *derived;
  double scale;
  gsize stride;
} Sampling;

static BroteXY sample(gsize index, gconstpointer data) {
  const Sampling *d = data;
  const gsize row = MIN(index * d->stride, d->run->n_rows - 1);
  const double t = brote_run_time(d->run, row),
               last = d->system->registers[d->system->model->program->time];
  if (t < last || brote_time_reached(t, d->system->until))
    brote_system_enter(d->system, t);
  brote_system_evaluate(d->system, t, brote_run_state(d->run, row));
  return (BroteXY){t, d->scale * d->derived->derive(d->system, t), 0};
}

/* The curve jumps where a measure starts or ends. A line from row to row would start too soon. */
static void add_jump(const Sampling *d, double t, GArray *points) {
  const BroteRun *run = d->run;
  if (!(t > 0) || run->n_rows < 2 || !brote_time_reached(brote_run_time(run, run->n_rows - 1), t))
    return;
  const gsize row = MIN((gsize)(t / brote_run_time(run, 1)), run->n_rows - 2);
  const double from = brote_run_time(run, row),
               share = (t - from) / (brote_run_time(run, row + 1) - from);
  double state[BROTE_MAX_STATE];
  for (guint i = run->n; i < d->system->size; i++)
    state[i] = brote_run_state(run, row)[i];
  for (guint i = 0; i < run->n; i++)
    state[i] =
        (1 - share) * brote_run_state(run, row)[i] + share * brote_run_state(run, row + 1)[i];
  guint at = 0;
  while (at < points->len && !brote_time_reached(g_array_index(points, BroteXY, at).x, t))
    at++;
  const double x = at < points->len ? MIN(t, g_array_index(points, BroteXY, at).x) : t;
  for (guint after = 0; after < 2; after++) {
    brote_system_enter(d->system, after ? t : t * (1 - 1e-12));
    brote_system_evaluate(d->system, t, state);
    const BroteXY point = {x, d->scale * d->derived->derive(d->system, t), 0};
    g_array_insert_val(points, at + after, point);
  }
}

void brote_derived_add(const BroteDerived *derived, BroteSheet *sheet, BrotePanel *panel,
                       const BroteScenario *of, const BroteRun *run, BrotePen pen,
                       const char *label) {
  g_auto(BroteSystem) system;
  brote_system_init(&system, of, NULL);
  brote_system_enter(&system, 0);
  const gboolean percent = derived->as_people && sheet->scenario->display.percent;
  const Sampling d = {&system, run, derived, percent ? 100 / brote_scenario_get_population(of) : 1,
                      derived->ratio ? run->n_rows / MOST_RATIOS + 1 : 1};
  BroteSeries *series = brote_panel_add_series(panel, pen, label);
  brote_series_sample(series, (run->n_rows + d.stride - 2) / d.stride + 1, sample, &d,
                      sheet->request.focus);
  for (guint i = 0; i < of->measures->len; i++) {
    add_jump(&d, brote_scenario_measure(of, i)->from, series->points);
    add_jump(&d, brote_scenario_measure(of, i)->to, series->points);
  }
  if (!derived->ratio)
    brote_limit_axis(sheet, &panel->y, run, d.scale);
  else if (!brote_run_is_sound(run))
    panel->y.limit = (BroteRange){-1, 2 * sheet->figures.r0 + 1};
  if (!sheet->request.table || of != sheet->scenario)
    return;
  brote_table_add_columns(sheet->table, "t", panel->y.title, NULL);
  brote_system_enter(&system, 0);
  for (gsize row = 0; row < run->n_rows; row++) {
    const BroteXY point = sample(row, &(Sampling){&system, run, derived, d.scale, 1});
    brote_table_add_numbers(sheet->table, (double[]){point.x, point.y}, 2);
  }
}

const BroteSeries *brote_derived_build(const BroteDerived *derived, BroteRunAdder add,
                                       BroteStudy *study, BroteSheet *sheet, const char *axis,
                                       const char *label) {
  const BroteScenario *s = study->scenario;
  const BrotePen pen = {.colour = derived->ratio ? BROTE_BLUE : BROTE_VERMILLION};
  BrotePanel *panel = brote_add_time_panel(sheet, axis);
  panel->y.log = s->display.log && sheet->view->uses & BROTE_USES_LOG;
  if (panel->y.log)
    panel->y.limit.low =
        1e-8 * brote_scenario_get_population(s) * (derived->as_people ? brote_scale_of(s) : 1);
  brote_figure_add_key(sheet->figure, pen, label);
  brote_add_comparisons(study, sheet, panel, add);
  add(sheet, panel, s, brote_study_get_curve(study, s->method), pen, label);
  return panel->series->pdata[panel->series->len - 1];
}
