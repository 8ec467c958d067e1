/* Curves over time that follow from a run: new infections, R(t) and intensive care. */
#include "model/threshold.h"
#include "scenario/phrases.h"
#include "views/builders.h"
#include "views/parts.h"

#define MAX_MATRICES 1500 /* R(t) costs an eigenvalue a point, and is smooth */

/* Called with the rates at this row in the system's registers. */
typedef double (*Derive)(const BroteSystem *system, double t);

typedef struct {
  BroteSystem *system;
  const BroteRun *run;
  Derive derive;
  double scale;
  gsize stride;
} Derived;

static double incidence(const BroteSystem *system, double t G_GNUC_UNUSED) {
  double sum = 0;
  for (guint f = 0; f < system->model->n_flows; f++)
    if (system->model->flows[f].counted)
      sum += system->registers[system->model->program->rates[f]];
  return sum;
}

static double reproduction(const BroteSystem *system, double t) {
  return brote_threshold_reproduction(system->model, system->registers, t);
}

static double beds(const BroteSystem *system, double t G_GNUC_UNUSED) {
  return system->scenario->icu_share *
         brote_model_sum(system->model, system->model->prevalence, system->registers);
}

static BroteXY sample(gsize index, gconstpointer data) {
  const Derived *d = data;
  const gsize row = MIN(index * d->stride, d->run->n_rows - 1);
  const double t = brote_run_time(d->run, row),
               last = d->system->registers[d->system->model->program->time];
  if (t < last || brote_time_reached(t, d->system->until))
    brote_system_enter(d->system, t);
  brote_system_evaluate(d->system, t, brote_run_state(d->run, row));
  return (BroteXY){t, d->scale * d->derive(d->system, t), 0};
}

static BroteSeries *add_derived(BroteSheet *sheet, BrotePanel *panel, const BroteScenario *of,
                                const BroteRun *run, Derive derive, BrotePen pen,
                                const char *label) {
  g_auto(BroteSystem) system;
  brote_system_init(&system, of, NULL);
  brote_system_enter(&system, 0);
  const gboolean percent = derive == incidence && sheet->scenario->display.percent;
  const Derived d = {&system, run, derive, percent ? 100 / brote_scenario_get_population(of) : 1,
                     derive == reproduction ? run->n_rows / MAX_MATRICES + 1 : 1};
  BroteSeries *series = brote_panel_add_series(panel, pen, label);
  brote_series_sample(series, (run->n_rows + d.stride - 2) / d.stride + 1, sample, &d,
                      sheet->request.focus);
  if (derive != reproduction)
    brote_limit_axis(sheet, &panel->y, run, d.scale);
  else if (!brote_run_is_sound(run))
    panel->y.limit = (BroteRange){-1, 2 * sheet->figures.r0 + 1};
  if (!sheet->request.table || of != sheet->scenario)
    return series;
  brote_table_add_columns(sheet->table, "t", panel->y.title, NULL);
  for (gsize row = 0; row < run->n_rows; row++) {
    const BroteXY point = sample(row, &(Derived){&system, run, derive, d.scale, 1});
    brote_table_add_numbers(sheet->table, (double[]){point.x, point.y}, 2);
  }
  return series;
}

static void add_incidence(BroteSheet *sheet, BrotePanel *panel, const BroteScenario *of,
                          const BroteRun *run, BrotePen pen, const char *label) {
  add_derived(sheet, panel, of, run, incidence, pen, label);
}

static void add_reproduction(BroteSheet *sheet, BrotePanel *panel, const BroteScenario *of,
                             const BroteRun *run, BrotePen pen, const char *label) {
  add_derived(sheet, panel, of, run, reproduction, pen, label);
}

static void add_beds(BroteSheet *sheet, BrotePanel *panel, const BroteScenario *of,
                     const BroteRun *run, BrotePen pen, const char *label) {
  add_derived(sheet, panel, of, run, beds, pen, label);
}

static BroteSeries *build(BroteStudy *study, BroteSheet *sheet, const char *axis, const char *label,
                          BroteRunAdder add) {
  const BroteScenario *s = study->scenario;
  const BrotePen pen = {.colour = add == add_reproduction ? BROTE_BLUE : BROTE_VERMILLION};
  BrotePanel *panel = brote_add_time_panel(sheet, axis);
  panel->y.log = s->display.log && sheet->view->uses & BROTE_USES_LOG;
  if (panel->y.log)
    panel->y.limit.low =
        1e-8 * brote_scenario_get_population(s) * (add == add_incidence ? brote_scale_of(s) : 1);
  brote_figure_add_key(sheet->figure, pen, label);
  brote_add_comparisons(study, sheet, panel, add);
  add(sheet, panel, s, brote_study_get_curve(study, s->method), pen, label);
  return panel->series->pdata[panel->series->len - 1];
}

gboolean brote_build_incidence(BroteStudy *study, BroteSheet *sheet, GError **error) {
  const BroteScenario *s = study->scenario;
  if (!s->model->infected)
    return brote_fail(error, _("No flow of this model infects anyone."));
  build(study, sheet,
        brote_figure_print(sheet->figure, "%s %s",
                           s->display.percent ? _("Percent of the population") : _("People"),
                           brote_phrase_per(s->unit)),
        _("New infections"), add_incidence);
  brote_note(
      sheet,
      _("This is what daily reports count. It peaks before the number of people who are ill."));
  return TRUE;
}

gboolean brote_build_reproduction(BroteStudy *study, BroteSheet *sheet, GError **error) {
  if (!isfinite(sheet->figures.r0))
    return brote_fail(error, _("A reproduction number exists only where people are infected and "
                               "later stop being infectious."));
  const BroteSeries *series = build(study, sheet, _("Cases per case"), "R(t)", add_reproduction);
  BrotePanel *panel = &sheet->figure->panels[0];
  panel->y.include.high = 1.1;
  brote_panel_add_mark(
      panel, (BroteMark){.kind = BROTE_LEVEL, .y = 1, .colour = BROTE_INK, .label = "R(t) = 1"});
  brote_note(sheet, _("The epidemic grows while R(t) is above 1."));
  for (guint i = 1; i < series->points->len; i++) {
    const BroteXY *a = brote_series_point(series, i - 1), *b = a + 1;
    if (!(a->y > 1 && b->y <= 1))
      continue;
    brote_note(sheet, _("It first falls below 1 at %s."),
               brote_phrase_moment(study->scenario->unit,
                                   a->x + (b->x - a->x) * (a->y - 1) / (a->y - b->y))
                   .text);
    break;
  }
  return TRUE;
}

gboolean brote_build_beds(BroteStudy *study, BroteSheet *sheet, GError **error) {
  const BroteScenario *s = study->scenario;
  if (s->icu_share == 0)
    return brote_fail(error, _("Nobody needs intensive care. Set its share under Measures."));
  const BroteSeries *series =
      build(study, sheet, _("Intensive-care beds"), _("Beds needed"), add_beds);
  BrotePanel *panel = &sheet->figure->panels[0];
  brote_add_peak(sheet, panel, s->icu_share);
  brote_note(sheet, _("%s of the infected need a bed."), brote_show_percent(s->icu_share).text);
  if (s->icu_beds == 0)
    return TRUE;
  panel->y.include.high = s->icu_beds;
  brote_panel_add_mark(panel,
                       (BroteMark){.kind = BROTE_LEVEL,
                                   .y = s->icu_beds,
                                   .colour = BROTE_INK,
                                   .label = brote_figure_print(sheet->figure, _("Capacity %s"),
                                                               brote_show(s->icu_beds, 3).text)});
  double over = 0;
  for (guint i = 1; i < series->points->len; i++) {
    const BroteXY *a = brote_series_point(series, i - 1), *b = a + 1;
    const double high = MAX(a->y, b->y), low = MIN(a->y, b->y);
    over += (b->x - a->x) * (low >= s->icu_beds   ? 1
                             : high > s->icu_beds ? (high - s->icu_beds) / (high - low)
                                                  : 0);
  }
  if (over > 0)
    brote_note(sheet, _("Capacity is exceeded for %s."), brote_phrase_span(s->unit, over).text);
  else
    brote_note(sheet, _("Capacity is never exceeded."));
  return TRUE;
}
