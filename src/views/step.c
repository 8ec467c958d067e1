/* One step of a method, in numbers and as slopes on the curve. */
#include <string.h>

#include "scenario/phrases.h"
#include "solve/stepper.h"
#include "views/builders.h"
#include "views/time-panels.h"

#define CURVE_POINTS 90

static const char *const slope_names[] = {"k₁", "k₂", "k₃", "k₄"};

typedef struct {
  const BroteTableau *tableau;
  double t, h, from[BROTE_MAX_STATE], to[BROTE_MAX_STATE];
  BroteStages stages;
} Step;

/* "y + h·(k₁ + 2k₂ + 2k₃ + k₄)/6" from a row of the table. */
static const char *describe_sum(BroteFigure *figure, const double *weights, guint count) {
  g_autoptr(GString) sum = g_string_new(NULL);
  double least = 1;
  guint terms = 0;
  for (guint j = 0; j < count; j++)
    least = weights[j] > 0 ? MIN(least, weights[j]) : least;
  for (guint j = 0; j < count; j++)
    if (weights[j] > 0)
      g_string_append_printf(sum, "%s%s%s", terms++ ? " + " : "",
                             weights[j] > least ? brote_show(weights[j] / least, 1).text : "",
                             slope_names[j]);
  return brote_figure_print(figure, terms > 1 ? "y + h·(%s)%s%s" : "y + h·%s%s%s", sum->str,
                            least < 1 ? "/" : "", least < 1 ? brote_show(1 / least, 1).text : "");
}

static void add_row(BroteSheet *sheet, const char *name, double t, const double *values) {
  brote_table_add_word(sheet->table, name);
  brote_table_add(sheet->table, t);
  brote_table_add_numbers(sheet->table, values, sheet->scenario->model->n_compartments);
}

static void tabulate(BroteSheet *sheet, const Step *step) {
  const BroteModel *model = sheet->scenario->model;
  brote_table_add_columns(sheet->table, _("Quantity"), "t", NULL);
  for (guint i = 0; i < model->n_compartments; i++)
    brote_table_add_column(sheet->table, "%s", model->symbols[i].name);
  for (guint j = 0; j < step->tableau->stages; j++) {
    const double t = step->t + step->tableau->c[j] * step->h;
    add_row(sheet, j ? describe_sum(sheet->figure, step->tableau->a[j], j) : "y", t,
            step->stages.at[j]);
    add_row(sheet, brote_figure_print(sheet->figure, _("%s, the slope there"), slope_names[j]), t,
            step->stages.k[j]);
  }
  add_row(sheet, describe_sum(sheet->figure, step->tableau->b, step->tableau->stages),
          step->t + step->h, step->to);
}

/* The exact solution through the start of this step, so that only this step's error shows. */
static double add_exact(BroteStudy *study, BroteSheet *sheet, const Step *step, guint shown) {
  const BrotePen pen = {
      .colour = brote_colour_of(study->scenario->model, shown), .alpha = 0.45, .weight = 1.6};
  BroteSeries *curve =
      brote_panel_add_series(&sheet->figure->panels[0], pen, _("Exact solution from y"));
  double times[CURVE_POINTS + 1];
  for (guint i = 0; i <= CURVE_POINTS; i++)
    times[i] = step->t + step->h * i / CURVE_POINTS;
  g_autoptr(BroteRun) run =
      brote_run_solve(study->scenario, &(BroteSolve){.method = BROTE_REFERENCE,
                                                     .times = times,
                                                     .n_times = CURVE_POINTS + 1,
                                                     .start = step->from,
                                                     .impatient = TRUE});
  for (gsize i = 0; i < run->n_rows; i++)
    brote_series_add(curve, times[i], brote_run_state(run, i)[shown]);
  brote_figure_add_key(sheet->figure, pen, curve->label);
  return run->complete ? brote_run_state(run, CURVE_POINTS)[shown] : NAN;
}

static void draw_slopes(BroteSheet *sheet, const Step *step, guint shown) {
  static const BroteColour colours[] = {BROTE_BLUE, BROTE_GREEN, BROTE_PURPLE, BROTE_ORANGE};
  BrotePanel *panel = &sheet->figure->panels[0];
  for (guint j = 0; j < step->tableau->stages; j++) {
    const double t = step->t + step->tableau->c[j] * step->h, y = step->stages.at[j][shown],
                 reach = 0.16 * step->h, rise = reach * step->stages.k[j][shown];
    BroteSeries *slope = brote_panel_add_series(
        panel, (BrotePen){.shape = BROTE_SEGMENTS, .colour = colours[j]}, NULL);
    brote_series_add(slope, t - reach, y - rise);
    brote_series_add(slope, t + reach, y + rise);
    brote_panel_add_mark(
        panel,
        (BroteMark){
            .kind = BROTE_SPOT, .x = t, .y = y, .colour = colours[j], .label = slope_names[j]});
  }
  const BrotePen pen = {.colour = BROTE_INK, .dash = BROTE_DASHED, .weight = 0.6};
  BroteSeries *update = brote_panel_add_series(panel, pen, _("The step taken"));
  brote_series_add(update, step->t, step->from[shown]);
  brote_series_add(update, step->t + step->h, step->to[shown]);
  brote_figure_add_key(sheet->figure, pen, update->label);
  brote_panel_add_mark(panel, (BroteMark){.kind = BROTE_SPOT,
                                          .x = step->t + step->h,
                                          .y = step->to[shown],
                                          .colour = BROTE_INK,
                                          .label = _("next y")});
}

gboolean brote_build_step(BroteStudy *study, BroteSheet *sheet, GError **error) {
  const BroteScenario *s = study->scenario;
  if (s->method == BROTE_REFERENCE)
    return brote_fail(
        error,
        _("The reference chooses its own steps. Choose Euler, Heun, midpoint or RK4 below."));
  const BroteRun *run = brote_study_get_run(study, s->method);
  if (run->n_rows < 2)
    return brote_fail(error, _("This run has no finite step to show."));
  const gsize index = MIN((gsize)s->display.step_index, run->n_rows - 2);
  Step step = {.tableau = &brote_tableaus[s->method], .t = brote_run_time(run, index)};
  g_auto(BroteSystem) system;
  brote_system_init(&system, s, NULL);
  brote_system_enter(&system, step.t);
  memcpy(step.from, brote_run_state(run, index), system.size * sizeof(double));
  brote_system_note_emptied(&system, step.from);
  step.h = MIN(brote_run_time(run, index + 1), system.until) - step.t;
  brote_step(&system, step.tableau, step.t, step.h, step.from, step.to, &step.stages);

  const BroteSet visible = brote_set_without(brote_set_below(run->n), s->display.hidden);
  const guint shown = (guint)brote_set_first(brote_set_overlap(visible, s->model->prevalence) ||
                                                     !brote_set_any(visible)
                                                 ? s->model->prevalence
                                                 : visible);
  brote_figure_add_panel(
      sheet->figure, brote_figure_print(sheet->figure, _("Time (%s)"), brote_phrase_units(s->unit)),
      brote_phrase_compartment(s, shown));
  const double exact = add_exact(study, sheet, &step, shown);
  draw_slopes(sheet, &step, shown);
  tabulate(sheet, &step);
  sheet->n_headline = 0;
  brote_note(sheet, _("%s with h = %s. This one step misses %s by %s."),
             brote_phrase_method(s->method), brote_show(step.h, 6).text,
             s->model->symbols[shown].glyph, brote_show(fabs(step.to[shown] - exact), 3).text);
  const int waiting = s->model->waiting;
  if (fabs(step.to[waiting] - brote_run_state(run, index + 1)[waiting]) >
      1e-12 * fabs(step.to[waiting]))
    brote_note(sheet, _("A measure starts or ends within it, so the run splits it there."));
  return TRUE;
}
