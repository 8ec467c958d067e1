#include "views/herd-immunity.h"

#include "scenario/phrases.h"
#include "views/time-panels.h"

#define MAX_POINTS 600

static double infections_at(const BroteRun *run, gsize row) {
  return brote_run_state(run, row)[run->n];
}

/* The point at which the susceptible fall to `level`: its time, and as y the infections so far.
 * Returns the first row after it, or the number of rows if they never do. */
static gsize find_crossing(const BroteRun *run, guint susceptible, double level, BroteXY *at) {
  gsize row = 0;
  while (row < run->n_rows && brote_run_state(run, row)[susceptible] > level)
    row++;
  if (row == 0 || row == run->n_rows)
    return row;
  const double before = brote_run_state(run, row - 1)[susceptible],
               share = (before - level) / (before - brote_run_state(run, row)[susceptible]);
  at->x = (1 - share) * brote_run_time(run, row - 1) + share * brote_run_time(run, row);
  at->y = (1 - share) * infections_at(run, row - 1) + share * infections_at(run, row);
  return row;
}

static void add_overshoot(BroteSheet *sheet, BrotePanel *panel, const BroteRun *run,
                          guint susceptible, double level) {
  const BroteScenario *s = sheet->scenario;
  BroteXY crossing = {0};
  const gsize first = find_crossing(run, susceptible, level, &crossing),
              stride = run->n_rows / MAX_POINTS + 1;
  if (first == 0)
    brote_note(sheet, _("Herd immunity holds from the start, so there is no overshoot."));
  if (first == run->n_rows)
    brote_note(sheet, _("The threshold of herd immunity is not reached in this run."));
  if (first == 0 || first == run->n_rows)
    return;
  const double scale = brote_scale_of(s),
               overshoot = infections_at(run, run->n_rows - 1) - crossing.y;
  const BrotePen pen = {.shape = BROTE_AREA, .colour = BROTE_VERMILLION, .alpha = 0.18};
  BroteSeries *area = brote_panel_add_series(panel, pen, _("Overshoot"));
  brote_figure_add_key(sheet->figure, pen, area->label);
  brote_series_add_between(area, crossing.x, level * scale, level * scale);
  for (gsize next = first; next < run->n_rows + stride - 1; next += stride) {
    const gsize row = MIN(next, run->n_rows - 1);
    brote_series_add_between(area, brote_run_time(run, row), level * scale,
                             (level - infections_at(run, row) + crossing.y) * scale);
  }
  if (sheet->n_headline < BROTE_MAX_KEY_FIGURES)
    sheet->headline[sheet->n_headline++] =
        (BroteKeyFigure){sheet->figures.so_far.infections ? _("Overshoot so far") : _("Overshoot"),
                         brote_show_percent(overshoot / brote_scenario_get_population(s)),
                         {""}};
  brote_note(sheet,
             _("Herd immunity is reached at %s. The overshoot is the %s infections after that."),
             brote_phrase_moment(s->unit, crossing.x).text, brote_show(overshoot, 3).text);
}

void brote_add_herd_immunity(BroteStudy *study, BroteSheet *sheet, BrotePanel *panel) {
  const BroteScenario *s = sheet->scenario;
  const BroteRun *run = brote_study_get_curve(study, s->method);
  const double herd = sheet->figures.herd_immunity,
               level = (1 - herd) * brote_scenario_get_population(s);
  if (!(herd > 0) || !brote_run_is_sound(run)) {
    brote_note(sheet, _("These values give no threshold of herd immunity to show."));
    return;
  }
  if (brote_set_count(s->model->susceptible) != 1) {
    brote_note(sheet, _("With several kinds of susceptible, herd immunity depends on who is "
                        "immune, so it is no single line."));
    return;
  }
  const guint susceptible = (guint)brote_set_first(s->model->susceptible);
  brote_panel_add_mark(panel, (BroteMark){.kind = BROTE_LEVEL,
                                          .y = level * brote_scale_of(s),
                                          .colour = brote_colour_of(s->model, susceptible),
                                          .label = _("Herd immunity: S = N/R₀")});
  /* Where the susceptible are renewed, they cross the line again and again. */
  if (!brote_outlook_is_renewed(s->model))
    add_overshoot(sheet, panel, run, susceptible, level);
}
