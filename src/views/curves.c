/* The compartments over time. */
#include "scenario/gauge.h"
#include "views/builders.h"
#include "views/herd-immunity.h"
#include "views/own-lines.h"
#include "views/strands.h"
#include "views/time-panels.h"

static void tabulate(BroteStudy *study, BroteTable *table, guint methods) {
  const BroteScenario *s = study->scenario;
  if (methods == 1U << s->method) {
    brote_tabulate_run(table, s, brote_study_get_run(study, s->method));
    return;
  }
  brote_tabulate_methods(study, table, methods, FALSE);
}

gboolean brote_build_curves(BroteStudy *study, BroteSheet *sheet, GError **error) {
  const BroteScenario *s = study->scenario;
  const BroteModel *model = s->model;
  const guint methods = 1U << s->method | (s->display.overlay ? s->display.methods : 0);
  BrotePanel *panel = brote_add_people_panel(sheet);

  /* The legend starts with the compartments, although the comparisons lie beneath them. */
  for (guint i = 0; i < model->n_compartments; i++)
    if (brote_set_any(brote_strand_at(s, i)))
      brote_strand_add_key(s, i, sheet->figure, BROTE_LINE, 0);
  brote_add_vaccinated(sheet, panel, brote_study_get_curve(study, s->method));
  g_autoptr(GError) reason = NULL;
  const gboolean by_chance = s->chance && brote_add_chance(study, sheet, panel, &reason);
  if (!brote_progress_check(study->progress, error))
    return FALSE;
  if (reason)
    brote_notices_add(sheet->notices, "no-chance", "%s", reason->message);
  if (s->display.herd)
    brote_add_herd_immunity(study, sheet, panel);
  brote_add_comparisons(study, sheet, panel, brote_add_prevalence);
  for (BroteMethod m = 0; m < BROTE_N_METHODS; m++)
    if (methods & 1U << m)
      brote_add_compartments(sheet, panel, brote_study_get_curve(study, m),
                             m == s->method ? BROTE_SOLID : brote_dash_of(m), methods != 1U << m);
  if (!brote_set_within(model->prevalence, s->display.hidden)) {
    if (!brote_set_equal(model->prevalence,
                         brote_strand_at(s, (guint)MAX(brote_set_first(model->prevalence), 0))) &&
        brote_set_count(model->prevalence) > 1) {
      const BrotePen pen = {.colour = BROTE_INK, .weight = 0.6};
      brote_add_prevalence(sheet, panel, s, brote_study_get_curve(study, s->method), pen,
                           _("All infected"));
      brote_figure_add_key(sheet->figure, pen, _("All infected"));
    }
    brote_add_peak(sheet, panel, brote_scale_of(s));
  }
  BroteGauge hospital;
  if (brote_gauge_find(model, s->hospital, &hospital, NULL) && s->icu_beds > 0 && !hospital.output)
    brote_panel_add_mark(panel, (BroteMark){.kind = BROTE_LEVEL,
                                            .y = s->icu_beds * brote_scale_of(s),
                                            .colour = BROTE_INK,
                                            .label = _("The beds are full")});
  if (!*s->hospital && s->icu_beds > 0 && s->icu_share > 0)
    brote_panel_add_mark(panel, (BroteMark){.kind = BROTE_LEVEL,
                                            .y = s->icu_beds / s->icu_share * brote_scale_of(s),
                                            .colour = BROTE_INK,
                                            .label = _("Intensive care is full")});
  brote_add_observed(sheet, panel);
  brote_add_events(sheet, panel, brote_study_get_curve(study, s->method));
  brote_add_outputs(sheet, brote_study_get_curve(study, s->method));
  if (sheet->request.table && !by_chance)
    tabulate(study, sheet->table, methods);
  return TRUE;
}
