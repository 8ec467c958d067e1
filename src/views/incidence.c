/* New infections over time. */
#include "scenario/phrases.h"
#include "views/builders.h"
#include "views/rates-along-run.h"
#include "views/true-course.h"

static double incidence(const BroteSystem *system, double t G_GNUC_UNUSED) {
  double sum = 0;
  for (guint f = 0; f < system->model->n_flows; f++)
    if (system->model->flows[f].counted)
      sum += system->registers[system->model->program->rates[f]];
  return sum;
}

static const BroteDerived curve = {.derive = incidence, .as_people = TRUE};

static void add_incidence(BroteSheet *sheet, BrotePanel *panel, const BroteScenario *of,
                          const BroteRun *run, BrotePen pen, const char *label) {
  brote_derived_add(&curve, sheet, panel, of, run, pen, label);
}

gboolean brote_build_incidence(BroteStudy *study, BroteSheet *sheet, GError **error) {
  const BroteScenario *s = study->scenario;
  if (!brote_set_any(s->model->infected))
    return brote_fail(error, _("No flow of this model infects anyone."));
  brote_derived_build(
      &curve, add_incidence, study, sheet,
      brote_figure_print(sheet->figure, "%s %s",
                         s->display.percent ? _("Percent of the population") : _("People"),
                         brote_phrase_per(s->unit)),
      _("New infections"));
  brote_note(
      sheet,
      _("This is what daily reports count. It peaks before the number of people who are ill."));
  brote_add_reported_infections(study, sheet, &sheet->figure->panels[0]);
  return TRUE;
}
