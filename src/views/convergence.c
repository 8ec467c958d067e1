/* Error against step, and against the work that it costs. */
#include "analysis/convergence.h"

#include "scenario/phrases.h"
#include "views/builders.h"
#include "views/time-panels.h"

#define MOST_FIRST_STEPS 500
#define QUICK_STEPS 4000
#define FULL_STEPS 110000

static void add_method(BroteSheet *sheet, const BroteConvergence *c, BroteMethod m,
                       gboolean by_cost) {
  BrotePanel *panel = &sheet->figure->panels[0];
  const BrotePen pen = {.colour = BROTE_INK, .dash = brote_dash_of(m), .weight = 0.8};
  const double slope = brote_convergence_get_slope(c, m);
  BroteSeries *line = brote_panel_add_series(panel, pen, brote_phrase_method(m));
  BroteSeries *above = brote_panel_add_series(
      panel,
      (BrotePen){.shape = BROTE_POINTS, .colour = BROTE_VERMILLION, .filled = TRUE, .weight = 1.3},
      NULL);
  BroteSeries *below =
      brote_panel_add_series(panel, (BrotePen){.shape = BROTE_POINTS, .colour = BROTE_GREY}, NULL);
  brote_figure_add_key(sheet->figure, pen,
                       isnan(slope)
                           ? brote_phrase_method(m)
                           : brote_figure_print(sheet->figure, _("%s, order %s"),
                                                brote_phrase_method(m), brote_show(slope, 3).text));
  for (guint i = 0; i < c->n_rows; i++) {
    const BroteRefinement *row = &c->rows[m][i];
    brote_series_add(line, by_cost ? row->evaluations : row->step, row->error);
    brote_series_add(row->error > c->floor ? above : below, by_cost ? row->evaluations : row->step,
                     row->error);
    if (!sheet->request.table)
      continue;
    brote_table_add_word(sheet->table, brote_phrase_method(m));
    brote_table_add_numbers(sheet->table,
                            (double[]){row->step, row->evaluations, row->error, row->order}, 4);
  }
  sheet->headline[sheet->n_headline++] =
      (BroteKeyFigure){brote_figure_print(sheet->figure, _("Order of %s"), brote_phrase_method(m)),
                       brote_show(slope, 3),
                       {""}};
}

static gboolean build(BroteStudy *study, BroteSheet *sheet, gboolean by_cost, GError **error) {
  const BroteScenario *s = study->scenario;
  const guint methods = s->display.methods & ~(1U << BROTE_REFERENCE);
  if (!methods)
    return brote_fail(error, _("Tick at least one method below."));
  double step = MIN(s->step, s->end);
  while (s->end / step > MOST_FIRST_STEPS)
    step *= 2;
  const guint halvings =
      (guint)MIN(log2((sheet->request.effort ? FULL_STEPS : QUICK_STEPS) * step / s->end), 9);
  BroteConvergence c;
  if (!brote_converge(s, methods, step, halvings, &c, study->progress, error))
    return FALSE;
  sheet->rough = sheet->request.effort == 0;
  sheet->n_headline = 0;

  BrotePanel *panel = brote_figure_add_panel(
      sheet->figure,
      by_cost ? _("Evaluations of the equations")
              : brote_figure_print(sheet->figure, _("Step (%s)"), brote_phrase_units(s->unit)),
      _("Largest error (people)"));
  panel->x.log = panel->y.log = panel->x.exact = TRUE;
  panel->y.include.low = c.floor / 10;
  panel->y.limit.low = c.floor / 1e4;
  /* The first, quick picture has the axis of the full one. */
  panel->x.include.low =
      by_cost ? 4 * MIN(FULL_STEPS, 512 * s->end / step) : MAX(step / 512, s->end / FULL_STEPS);
  brote_panel_add_mark(panel, (BroteMark){.kind = BROTE_LEVEL,
                                          .y = c.floor,
                                          .colour = BROTE_GREY,
                                          .label = _("Round-off floor")});
  if (sheet->request.table)
    brote_table_add_columns(sheet->table, _("Method"), _("Step"), _("Evaluations"),
                            _("Absolute error"), _("Order"), NULL);
  for (BroteMethod m = 0; m < BROTE_REFERENCE; m++)
    if (methods & 1U << m)
      add_method(sheet, &c, m, by_cost);
  brote_note(sheet, "%s",
             by_cost ? _("Read across at the error that you can accept: the line furthest left "
                         "gets there with the least work.")
                     : _("The slope is the order p: halving the step divides the error by 2ᵖ. "
                         "Under the floor, round-off may show, so those points do not count."));
  return TRUE;
}

gboolean brote_build_convergence(BroteStudy *study, BroteSheet *sheet, GError **error) {
  return build(study, sheet, FALSE, error);
}
gboolean brote_build_cost(BroteStudy *study, BroteSheet *sheet, GError **error) {
  return build(study, sheet, TRUE, error);
}
