#include "analysis/observation.h"
#include "fuzz/fuzz.h"
#include "scenario/store.h"

/* What opens must save, and open again as the same. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_set_up();
  g_autofree char *text = g_strndup((const char *)data, size);
  g_autoptr(BroteScenario) s = brote_scenario_from_text(text, NULL);
  if (!s)
    return 0;
  g_autofree char *saved = brote_scenario_to_text(s);
  g_autoptr(GError) error = NULL;
  g_autoptr(BroteScenario) again = brote_scenario_from_text(saved, &error);
  g_assert_no_error(error);
  g_autofree char *saved_again = brote_scenario_to_text(again);
  g_assert_cmpstr(saved, ==, saved_again);
  brote_observation_free(brote_observation_new(s));
  return 0;
}
