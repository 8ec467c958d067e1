/* The views that are tables: the run's values, and the pinned runs side by side. */
#include "scenario/phrases.h"
#include "views/builders.h"
#include "views/parts.h"

gboolean brote_build_table(BroteStudy *study, BroteSheet *sheet, GError **error G_GNUC_UNUSED) {
  brote_tabulate_run(sheet->table, study->scenario->model,
                     brote_study_get_run(study, study->scenario->method));
  return TRUE;
}

static void add_row(BroteTable *table, const char *name, const BroteKeyFigures *f, double to_unit) {
  brote_table_add_word(table, name);
  brote_table_add_numbers(
      table, (double[]){f->r0, f->peak, f->peak_time * to_unit, f->infections, f->icu_peak}, 5);
}

gboolean brote_build_compare(BroteStudy *study, BroteSheet *sheet, GError **error) {
  const BroteScenario *s = study->scenario;
  const BrotePen pen = {.colour = brote_colour_of_set(s->model, s->model->prevalence)};
  BrotePanel *panel = brote_add_people_panel(sheet);
  const char *label = brote_figure_print(sheet->figure, _("%s in this run"),
                                         brote_label_of_set(s->model, s->model->prevalence));
  brote_figure_add_key(sheet->figure, pen, label);
  brote_add_comparisons(study, sheet, panel, brote_add_prevalence);
  brote_add_prevalence(sheet, panel, s, brote_study_get_curve(study, s->method), pen, label);
  brote_add_peak(sheet, panel, brote_scale_of(s));

  sheet->table->digits = 4;
  brote_table_add_columns(
      sheet->table, _("Run"), "R₀", _("Peak"),
      brote_figure_print(sheet->figure, _("At (%s)"), brote_phrase_units(s->unit)), _("Infections"),
      _("Beds"), NULL);
  add_row(sheet->table, _("This run"), &sheet->figures, 1);
  for (guint i = 0; i < s->pins->len; i++) {
    g_autoptr(BroteStudy) pinned = brote_study_new(s->pins->pdata[i], study->progress);
    if (!brote_run_check_size(pinned->scenario, error))
      return FALSE;
    const BroteKeyFigures figures = brote_study_get_figures(pinned);
    add_row(sheet->table, brote_scenario_get_text(pinned->scenario, "title"), &figures,
            brote_unit_get_days(pinned->scenario->unit) / brote_unit_get_days(s->unit));
  }
  if (s->pins->len == 0)
    brote_note(sheet, _("Pin this run, then move a slider: the two appear side by side."));
  return TRUE;
}
