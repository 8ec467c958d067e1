#include "views/fit-table.h"

#include "analysis/comparison.h"
#include "base/text.h"
#include "scenario/doubts.h"

#define LINE_LENGTH 42 /* characters of estimates that fit beside the other columns */

static char *dup_estimate(const BroteRival *rival, guint j) {
  const BroteScenario *s = rival->scenario;
  const BroteAssessment *a = &rival->assessment;
  const int symbol = a->unknowns[j].symbol;
  const BroteDoubt doubt = symbol < 0 ? a->estimates[j].doubt : brote_doubt_of(s, (guint)symbol);
  g_autofree char *name = symbol == (int)s->model->n_compartments
                              ? g_strdup(_("Effective population"))
                              : brote_unknown_dup_name(&a->unknowns[j], s, TRUE);
  return g_strdup_printf("%s\u00a0=\u00a0%s%s%s%s", name, brote_show(a->estimates[j].value, 3).text,
                         doubt ? " (" : "", brote_doubt_get_word(doubt), doubt ? ")" : "");
}

/* Ends the row, and goes on in rows of their own if need be. */
static void add_estimates(BroteTable *table, const BroteRival *rival) {
  g_autoptr(GString) line = g_string_new(NULL);
  for (guint j = 0; j < rival->assessment.n_unknowns; j++) {
    g_autofree char *estimate = dup_estimate(rival, j);
    if (line->len && g_utf8_strlen(line->str, -1) + g_utf8_strlen(estimate, -1) > LINE_LENGTH) {
      brote_table_add_word(table, line->str);
      for (guint column = 1; column < table->headers->len; column++)
        brote_table_add_word(table, "");
      g_string_truncate(line, 0);
    }
    brote_text_join(line, "; ", estimate);
  }
  brote_table_add_word(table, line->str);
}

static void add_row(BroteTable *table, const BroteRival *rival) {
  const BroteScenario *s = rival->scenario;
  const BroteAssessment *a = &rival->assessment;
  g_autoptr(GString) model = g_string_new(brote_model_get_title(s->model));
  if (s->drift.on)
    g_string_append_printf(model, _(", smooth %s"), s->model->symbols[s->drift.symbol].glyph);
  brote_table_add_word(table, rival->pin < 0 ? _("This fit") : brote_scenario_get_text(s, "title"));
  brote_table_add_word(table, model->str);
  if (isnan(rival->excess))
    brote_table_add_word(table, _("other points"));
  else
    brote_table_add(table, round(10 * rival->excess) / 10);
  brote_table_add_numbers(table, (double[]){brote_round_digits(a->rmse, 4), a->n_points}, 2);
  add_estimates(table, rival);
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
