/* The views that are tables: the run's values, and the pinned runs side by side. */
#include "base/text.h"
#include "scenario/doubts.h"
#include "scenario/phrases.h"
#include "scenario/pin-names.h"
#include "views/builders.h"
#include "views/time-panels.h"

gboolean brote_build_table(BroteStudy *study, BroteSheet *sheet, GError **error G_GNUC_UNUSED) {
  brote_tabulate_run(sheet->table, study->scenario,
                     brote_study_get_run(study, study->scenario->method));
  return TRUE;
}

static void add_r0(BroteTable *table, double r0, BroteDoubt doubt) {
  const char *word = brote_doubt_get_word(doubt);
  g_autofree char *both = g_strdup_printf("%s (%s)", brote_show(r0, table->digits).text, word);
  if (doubt)
    brote_table_add_word(table, doubt == BROTE_DOUBT_UNDETERMINED ? word : both);
  else
    brote_table_add(table, r0);
}

static char *dup_outcome(const BroteKeyFigures *f) {
  const BroteNumber peak = brote_show(f->eventual.peak, 4),
                    infections = brote_show(f->eventual.infections, 4);
  if (isnan(f->infections))
    return g_strdup("");
  if (f->fate == BROTE_FATE_UNKNOWN)
    return g_strdup(_("so far"));
  if (f->so_far.peak && isfinite(f->eventual.infections))
    return g_strdup_printf(_("so far; in the end peak %s, %s infections"), peak.text,
                           infections.text);
  if (f->so_far.peak)
    return g_strdup_printf(_("so far; in the end peak %s"), peak.text);
  if (f->so_far.infections && isfinite(f->eventual.infections))
    return g_strdup_printf(_("so far; in the end %s infections"), infections.text);
  return g_strdup(f->so_far.infections            ? _("so far; the disease stays")
                  : f->fate == BROTE_FATE_ENDEMIC ? _("the disease stays")
                                                  : C_("outcome", "over"));
}

/* A narrow window hides the last column, so the note names the runs that were cut short too. */
static void add_row(BroteTable *table, GString *cut, const char *name, const BroteScenario *s,
                    const BroteKeyFigures *f, double to_unit) {
  g_autofree char *outcome = dup_outcome(f);
  if (f->so_far.peak || f->so_far.infections)
    brote_text_join(cut, "; ", name);
  brote_table_add_word(table, name);
  add_r0(table, f->r0, brote_doubt_of_r0(s));
  brote_table_add(table, f->peak);
  if (f->plateau)
    brote_table_add_word(table, _("no peak day"));
  else if (f->peak_time >= s->end)
    brote_table_add_word(table, _("still rising"));
  else
    brote_table_add(table, f->peak_time * to_unit);
  brote_table_add_numbers(table, (double[]){f->infections, f->icu_peak}, 2);
  brote_table_add_word(table, outcome);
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
      _("Beds"), _("Outcome"), NULL);
  g_autoptr(GString) cut = g_string_new(NULL);
  add_row(sheet->table, cut, _("This run"), s, &sheet->figures, 1);
  for (guint i = 0; i < s->pins->len; i++) {
    g_autoptr(BroteStudy) pinned = brote_study_new(s->pins->pdata[i], study->progress);
    if (!brote_run_check_size(pinned->scenario, error))
      return FALSE;
    pinned->quick = study->quick;
    const BroteKeyFigures figures = brote_study_get_figures(pinned);
    sheet->rough |= figures.provisional;
    g_autofree char *name = brote_pin_dup_name(s, i);
    add_row(sheet->table, cut, name, pinned->scenario, &figures,
            brote_unit_get_days(pinned->scenario->unit) / brote_unit_get_days(s->unit));
  }
  if (s->pins->len == 0)
    brote_note(sheet, _("Pin this run, then move a slider: the two appear side by side."));
  else if (cut->len)
    brote_note(sheet, _("These runs end before their figures are final: %s."), cut->str);
  return TRUE;
}
