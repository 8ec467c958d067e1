/* The infected against the susceptible. */
#include "plot/axis.h"
#include "views/builders.h"
#include "views/parts.h"

#define MAX_POINTS 4000
#define ARROWS 17

static void add_orbit(BroteSheet *sheet, BrotePanel *panel, const BroteScenario *of,
                      const BroteRun *run, BrotePen pen, const char *label) {
  const double scale =
      sheet->scenario->display.percent ? 100 / brote_scenario_get_population(of) : 1;
  BroteSeries *series = brote_panel_add_series(panel, pen, label);
  for (gsize row = 0; row < run->n_rows; row += run->n_rows / MAX_POINTS + 1)
    brote_series_add(
        series, scale * brote_run_state(run, row)[0],
        scale * brote_model_sum(of->model, of->model->prevalence, brote_run_state(run, row)));
  brote_limit_axis(sheet, &panel->x, run, scale);
  brote_limit_axis(sheet, &panel->y, run, scale);
}

/* Whoever is neither susceptible nor infected is taken to have recovered. */
static void add_field(const BroteScenario *s, BroteSeries *arrows, BroteRange x, BroteRange y) {
  const guint infected = (guint)__builtin_ctzll(s->model->prevalence);
  const int recovered = brote_model_find(s->model, "R");
  const double population = brote_scenario_get_population(s), scale = brote_scale_of(s);
  g_autoptr(BroteScenario) plain = brote_scenario_copy(s);
  g_array_set_size(plain->measures, 0);
  g_auto(BroteSystem) system;
  brote_system_init(&system, plain, NULL);
  brote_system_enter(&system, 0);
  for (guint k = 0; k < ARROWS * ARROWS; k++) {
    double state[BROTE_MAX_STATE] = {0}, slopes[BROTE_MAX_STATE];
    const guint row = k / ARROWS;
    state[0] = (x.low + (x.high - x.low) * (k % ARROWS + 0.5) / ARROWS) / scale;
    state[infected] = (y.low + (y.high - y.low) * (row + 0.5) / ARROWS) / scale;
    if (state[0] < 0 || state[infected] < 0 || state[0] + state[infected] > population)
      continue;
    if (recovered > 0 && recovered < (int)system.n)
      state[recovered] = population - state[0] - state[infected];
    brote_system_slopes(&system, 0, state, slopes);
    brote_series_add(arrows, scale * state[0], scale * state[infected]);
    brote_series_add(arrows, scale * (state[0] + 1e-3 * slopes[0]),
                     scale * (state[infected] + 1e-3 * slopes[infected]));
  }
}

gboolean brote_build_phase(BroteStudy *study, BroteSheet *sheet, GError **error G_GNUC_UNUSED) {
  const BroteScenario *s = study->scenario;
  const BroteModel *model = s->model;
  const char *unit = s->display.percent ? " (%)" : "";
  BrotePanel *panel = brote_figure_add_panel(
      sheet->figure,
      brote_figure_print(sheet->figure, "%s%s", brote_model_get_label(model, 0), unit),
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
  const double threshold = brote_scenario_get_population(s) / sheet->figures.r0;
  const BroteRun *run = brote_study_get_curve(study, s->method);
  panel->y.include.low = 0;
  guint sources = 0;
  for (guint f = 0; f < model->n_flows; f++)
    sources += model->flows[f].infects && model->flows[f].from != 0;
  const gboolean marked = threshold > 0 && sheet->figures.r0 > 0.5 && sources == 0;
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
  if (model->infected == model->prevalence && !(model->infected & (model->infected - 1)) &&
      !model->uses_time) {
    add_field(s, arrows, brote_axis_fit(panel, FALSE), brote_axis_fit(panel, TRUE));
    brote_note(sheet,
               _("The arrows show where the epidemic heads from each state, without measures."));
  } else {
    brote_note(sheet, _("No arrows: in this model, these two numbers alone do not decide where the "
                        "epidemic heads."));
  }
  if (marked) {
    brote_panel_add_mark(panel, (BroteMark){.kind = BROTE_MOMENT,
                                            .x = threshold * brote_scale_of(s),
                                            .colour = BROTE_INK,
                                            .label = _("Threshold S = N/R₀")});
    brote_note(sheet, _("Infections grow only to the right of the threshold."));
  }
  brote_tabulate_figure(sheet);
  return TRUE;
}
