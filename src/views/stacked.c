/* The compartments one on top of the other. */
#include "views/builders.h"
#include "views/parts.h"

#define MAX_POINTS 1200

gboolean brote_build_stacked(BroteStudy *study, BroteSheet *sheet, GError **error G_GNUC_UNUSED) {
  const BroteScenario *s = study->scenario;
  const BroteModel *model = s->model;
  const BroteRun *run = brote_study_get_curve(study, s->method);
  BrotePanel *panel = brote_add_people_panel(sheet);
  const gsize stride = run->n_rows / MAX_POINTS + 1;
  BroteSet below = 0;
  panel->y.exact = TRUE;
  panel->opaque = TRUE;
  brote_limit_axis(sheet, &panel->y, run, brote_scale_of(s));
  /* The infected lie on the axis, where their height can be read; the susceptible on top. */
  for (guint k = 0, i = 0; k < 2 * run->n; k++) {
    i = i + 1 < run->n ? i + 1 : 0;
    if (BROTE_HAS(model->infected, i) != (k < run->n) || !brote_is_shown(s, i) ||
        BROTE_HAS(model->apart, i))
      continue;
    const BrotePen pen = {.shape = BROTE_AREA, .colour = brote_colour_of(model, i), .alpha = 0.8};
    BroteSeries *series = brote_panel_add_series(panel, pen, brote_model_get_label(model, i));
    brote_figure_add_key(sheet->figure, pen, series->label);
    for (gsize next = 0; next < run->n_rows + stride - 1; next += stride) {
      const gsize row = MIN(next, run->n_rows - 1);
      const double base = brote_model_sum(model, below, brote_run_state(run, row));
      brote_series_add_between(series, brote_run_time(run, row),
                               (base + brote_run_state(run, row)[i]) * brote_scale_of(s),
                               base * brote_scale_of(s));
    }
    below |= BROTE_BIT(i);
  }
  if (sheet->request.table)
    brote_tabulate_run(sheet->table, model, brote_study_get_run(study, s->method));
  return TRUE;
}
