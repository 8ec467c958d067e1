/* The infected against the susceptible. */
#include "plot/axis.h"
#include "views/builders.h"
#include "views/phase-field.h"
#include "views/time-panels.h"

#define MAX_POINTS 4000
#define ARROWS 17

static void add_orbit(BroteSheet *sheet, BrotePanel *panel, const BroteScenario *of,
                      const BroteRun *run, BrotePen pen, const char *label) {
  const double scale =
      sheet->scenario->display.percent ? 100 / brote_scenario_get_population(of) : 1;
  BroteSeries *series = brote_panel_add_series(panel, pen, label);
  for (gsize row = 0; row < run->n_rows; row += run->n_rows / MAX_POINTS + 1)
    brote_series_add(
        series, scale * brote_run_state(run, row)[of->model->waiting],
        scale * brote_model_sum(of->model, of->model->prevalence, brote_run_state(run, row)));
  brote_limit_axis(sheet, &panel->x, run, scale);
  brote_limit_axis(sheet, &panel->y, run, scale);
}

/* FALSE, and no arrows, unless the two axes decide the direction everywhere. */
static gboolean add_field(BrotePlane plane, BroteSeries *arrows, BroteRange x, BroteRange y) {
  const double population = brote_scenario_get_population(plane.scenario),
               scale = brote_scale_of(plane.scenario);
  for (guint k = 0; k < ARROWS * ARROWS; k++) {
    const guint row = k / ARROWS;
    const double susceptible = (x.low + (x.high - x.low) * (k % ARROWS + 0.5) / ARROWS) / scale,
                 infected = (y.low + (y.high - y.low) * (row + 0.5) / ARROWS) / scale;
    double slopes[2];
    if (susceptible < 0 || infected < 0 || susceptible + infected > population)
      continue;
    if (!brote_plane_get_slopes(plane, susceptible, infected, slopes)) {
      g_array_set_size(arrows->points, 0);
      return FALSE;
    }
    brote_series_add(arrows, scale * susceptible, scale * infected);
    brote_series_add(arrows, scale * (susceptible + 1e-3 * slopes[0]),
                     scale * (infected + 1e-3 * slopes[1]));
  }
  return TRUE;
}

gboolean brote_build_phase(BroteStudy *study, BroteSheet *sheet, GError **error G_GNUC_UNUSED) {
  const BroteScenario *s = study->scenario;
  const BroteModel *model = s->model;
  const char *unit = s->display.percent ? " (%)" : "";
  BrotePanel *panel = brote_figure_add_panel(
      sheet->figure,
      brote_figure_print(sheet->figure, "%s%s", brote_model_get_label(model, (guint)model->waiting),
                         unit),
      brote_figure_print(sheet->figure, "%s%s", brote_label_of_set(model, model->prevalence),
                         unit));
  BroteSeries *arrows = brote_panel_add_series(panel,
                                               (BrotePen){.shape = BROTE_ARROWS,
                                                          .colour = BROTE_INK,
                                                          .alpha = 0.25,
                                                          .weight = 0.5,
                                                          .unranged = TRUE},
                                               NULL);
  const BrotePen pen = {.colour = BROTE_VERMILLION};
  const BroteRun *run = brote_study_get_curve(study, s->method);
  const BrotePlane plane = {s, run};
  const double threshold = brote_plane_find_threshold(plane);
  const gboolean marked = !isnan(threshold),
                 usual = fabs(threshold * sheet->figures.r0 / brote_scenario_get_population(s) -
                              1) < 1e-6;
  panel->y.include.low = 0;
  if (marked)
    panel->x.include.low = threshold * brote_scale_of(s);
  brote_figure_add_key(sheet->figure, pen, _("This run"));
  brote_add_comparisons(study, sheet, panel, add_orbit);
  add_orbit(sheet, panel, s, run, pen, _("This run"));
  const BroteXY *start = brote_series_point(panel->series->pdata[panel->series->len - 1], 0);
  brote_panel_add_mark(panel, (BroteMark){.kind = BROTE_SPOT,
                                          .x = start->x,
                                          .y = start->y,
                                          .colour = pen.colour,
                                          .label = _("Start")});
  if (add_field(plane, arrows, brote_axis_fit(panel, FALSE), brote_axis_fit(panel, TRUE))) {
    brote_note(sheet,
               _("The arrows show where the epidemic heads from each state, without measures."));
  } else {
    brote_note(sheet, _("No arrows: in this model, these two numbers alone do not decide where the "
                        "epidemic heads."));
  }
  if (marked) {
    brote_panel_add_mark(
        panel, (BroteMark){.kind = BROTE_MOMENT,
                           .x = threshold * brote_scale_of(s),
                           .colour = BROTE_INK,
                           .label = usual ? _("Threshold S = N/R₀") : _("Threshold R(t) = 1")});
    brote_note(sheet,
               s->measures->len
                   ? _("Without measures, a case causes more than one other only to the right of "
                       "the threshold.")
                   : _("A case causes more than one other only to the right of the threshold."));
  }
  brote_tabulate_figure(sheet);
  return TRUE;
}
