#include "fuzz/fuzz.h"
#include "model/parser.h"
#include "scenario/disease.h"
#include "views/typeset.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_set_up();
  g_autofree char *text = g_strndup((const char *)data, size);
  g_autoptr(BroteModel) model = brote_model_parse(text, NULL, NULL);
  g_autoptr(BroteScenario) s = model ? brote_scenario_new(model) : NULL;
  if (!s)
    return 0;
  s->end = 2;
  s->step = 1;
  if (!brote_scenario_check(s, NULL))
    return 0;
  brote_run_free(brote_run_solve(s, &(BroteSolve){.method = BROTE_RK4}));
  brote_disease_r0(s, s->values);
  brote_disease_doubling_time(s);
  g_free(brote_typeset_latex(s));
  return 0;
}
