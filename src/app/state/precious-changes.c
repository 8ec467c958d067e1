#include "app/state/precious-changes.h"

#include <string.h>

#include "scenario/store.h"
#include "scenario/wording.h"

/* The sliders are put back and the files compared, so that whatever a file keeps counts. */
gboolean brote_differs_beyond_sliders(const BroteScenario *now, const BroteScenario *before) {
  if (now->data != before->data || now->measures->len != before->measures->len ||
      g_strcmp0(now->mistaken_text, before->mistaken_text) != 0 ||
      !g_str_equal(now->model->text, before->model->text))
    return TRUE;
  g_autoptr(BroteScenario) a = brote_scenario_copy(now);
  g_autoptr(BroteScenario) b = brote_scenario_copy(before);
  memcpy(a->values, b->values, sizeof a->values);
  brote_wording_show_all(a);
  brote_wording_show_all(b);
  a->end = b->end;
  a->step = b->step;
  a->display = b->display;
  for (guint i = 0; i < a->measures->len; i++) {
    brote_scenario_measure(a, i)->amount = brote_scenario_measure(b, i)->amount;
    brote_scenario_measure(a, i)->coverage = brote_scenario_measure(b, i)->coverage;
  }
  brote_scenario_set_data(a, NULL);
  brote_scenario_set_data(b, NULL);
  g_autofree char *first = brote_scenario_to_text(a);
  g_autofree char *second = brote_scenario_to_text(b);
  return !g_str_equal(first, second);
}
