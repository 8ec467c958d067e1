#include "fuzz/fuzz.h"
#include "model/parser.h"
#include "model/rewrite.h"
#include "scenario/disease.h"
#include "views/typeset.h"

/* Larger models are only read: running them would use up the fuzzer's time. */
#define MOST_TO_RUN 300 /* registers and flows */

/* The text with a slider moved is still a model. */
static void move_last_parameter(const BroteModel *model, BroteScenario *s) {
  const guint last = model->n_symbols - 1;
  if (last == model->n_compartments || !brote_model_is_free(model, last) || model->n_ordered > 1 ||
      !model->first_takes_rest || model->n_events > 0)
    return;
  s->values[last] = 0.125;
  g_autofree char *text = brote_model_rewrite(model, s->values, model->end, model->step);
  g_autoptr(BroteModel) moved = brote_model_parse(text, NULL, NULL);
  g_assert_nonnull(moved);
  g_assert_cmpfloat(moved->symbols[brote_model_find(moved, model->symbols[last].name)].value, ==,
                    0.125);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_set_up();
  g_autofree char *text = g_strndup((const char *)data, size);
  g_autoptr(BroteModel) model = brote_model_parse(text, NULL, NULL);
  g_autoptr(BroteScenario) s = model ? brote_scenario_new(model) : NULL;
  if (!s || model->program->n_registers + model->n_flows > MOST_TO_RUN)
    return 0;
  s->end = 2;
  s->step = 1;
  if (!brote_scenario_check(s, NULL))
    return 0;
  brote_run_free(brote_run_solve(s, &(BroteSolve){.method = BROTE_RK4}));
  brote_disease_r0(s, s->values);
  brote_disease_doubling_time(s);
  g_free(brote_typeset_latex(s));
  move_last_parameter(model, s);
  return 0;
}
