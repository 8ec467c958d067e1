#include "analysis/cori.h"
#include "base/text.h"
#include "cli/command.h"

gboolean brote_command_rt(BroteCall *call, GError **error) {
  BroteScenario *s = call->scenario;
  if (!s->data)
    return brote_fail_usage(error, _("R(t) from the counts needs data (--data)"));
  if (s->serial_mean == 0)
    return brote_fail_usage(error, _("Give the serial interval in days (--serial MEAN:SD)"));
  /* These data were read for this call alone, so nobody shares them. */
  if (call->options.data && !call->options.observe)
    brote_text_set(&s->data->series[0].meaning, BROTE_MEANS_NEW);
  g_autoptr(BroteCori) cori = brote_cori_new(s, call->notices, error);
  if (!cori)
    return FALSE;
  g_autoptr(BroteTable) table = brote_table_new();
  brote_table_add_columns(table, "time", "mean", "low", "high", "cases",
                          s->data->origin ? "date" : NULL, NULL);
  guint few = 0;
  for (guint i = 0; i < cori->windows->len; i++) {
    const BroteCoriWindow *w = &g_array_index(cori->windows, BroteCoriWindow, i);
    const double day = s->data->origin + (w->time - s->offset) * brote_unit_get_days(s->unit);
    brote_table_add_numbers(table, (double[]){w->time, w->mean, w->low, w->high, w->cases}, 5);
    if (s->data->origin)
      brote_table_add_word(table, brote_day_format((guint32)llround(day)).text);
    few += w->cases < BROTE_CORI_FEW_CASES;
  }
  if (few)
    brote_notices_add(call->notices, "few-cases",
                      _("Windows with fewer than %d cases, where the prior weighs on R(t): %u."),
                      BROTE_CORI_FEW_CASES, few);
  brote_print_table(table);
  return TRUE;
}
