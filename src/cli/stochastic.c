#include "analysis/caveats.h"
#include "analysis/ensemble.h"
#include "cli/command.h"

gboolean brote_command_stochastic(BroteCall *call, GError **error) {
  g_autoptr(BroteEnsemble) e = brote_ensemble_run(call->scenario, FALSE, INFINITY, NULL, error);
  if (!e)
    return FALSE;
  g_autoptr(BroteTable) table = brote_table_new();
  brote_table_add_columns(table, "run", "peak", "peak_time", "infections", NULL);
  for (gsize i = 0; i < e->count; i++) {
    brote_table_add(table, (double)i + 1);
    brote_table_add_numbers(table, e->trials[i].outputs, BROTE_N_OUTPUTS);
  }
  brote_print_table(table);
  brote_caveats_find(call->scenario, call->notices);
  return TRUE;
}
