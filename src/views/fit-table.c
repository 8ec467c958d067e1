#include "views/fit-table.h"

#include "analysis/comparison.h"
#include "base/text.h"
#include "scenario/doubts.h"

static void join_estimate(GString *text, const char *name, double value, BroteDoubt doubt) {
  brote_text_join(text, "; ", name);
  g_string_append_printf(text, "\u00a0=\u00a0%s", brote_show(value, 3).text);
  if (doubt)
    g_string_append_printf(text, " (%s)", brote_doubt_get_word(doubt));
}

static void add_row(BroteTable *table, const BroteRival *rival) {
  const BroteScenario *s = rival->scenario;
  const BroteAssessment *a = &rival->assessment;
  g_autoptr(GString) model = g_string_new(brote_model_get_title(s->model));
  g_autoptr(GString) estimates = g_string_new(NULL);
  if (s->drift.on)
    g_string_append_printf(model, _(", smooth %s"), s->model->symbols[s->drift.symbol].glyph);
  for (guint j = 0; j < a->n_unknowns; j++) {
    g_autofree char *name = brote_unknown_dup_name(&a->unknowns[j], s, TRUE);
    const int symbol = a->unknowns[j].symbol;
    join_estimate(estimates,
                  symbol == (int)s->model->n_compartments ? _("Effective population") : name,
                  a->estimates[j].value,
                  symbol < 0 ? a->estimates[j].doubt : brote_doubt_of(s, (guint)symbol));
  }
  brote_table_add_word(table, rival->pin < 0 ? _("This fit") : brote_scenario_get_text(s, "title"));
  brote_table_add_word(table, model->str);
  if (isnan(rival->excess))
    brote_table_add_word(table, _("other points"));
  else
    brote_table_add(table, round(10 * rival->excess) / 10);
  brote_table_add_numbers(table, (double[]){brote_round_digits(a->rmse, 4), a->n_points}, 2);
  brote_table_add_word(table, estimates->str);
}

gboolean brote_tabulate_fits(BroteSheet *sheet, GError **error) {
  g_autoptr(GArray) rivals = brote_comparison_list(sheet->scenario);
  gboolean pinned = FALSE, in_runs = FALSE;
  brote_table_add_columns(sheet->table, C_("noun", "Fit"), _("Model"), _("ΔAIC"), _("RMSE"),
                          _("Points"), _("Estimates"), NULL);
  for (guint i = 0; i < rivals->len; i++) {
    const BroteRival *rival = &g_array_index(rivals, BroteRival, i);
    add_row(sheet->table, rival);
    pinned |= rival->pin >= 0;
    in_runs |= rival->excess == 0 && rival->assessment.widening > 1;
  }
  if (!pinned)
    return brote_fail(
        error, _("Pin a fit to these data, change the model or what is estimated, and fit again"));
  brote_note(sheet, _("ΔAIC is 0 for the best of the fits to the same points; above 10, a fit has "
                      "little support."));
  if (in_runs)
    brote_note(sheet, _("The residuals come in runs, so it overstates the differences."));
  return TRUE;
}
