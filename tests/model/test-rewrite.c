#include "model/catalogue.h"
#include "model/parser.h"
#include "model/rewrite.h"
#include "scenario/model-text.h"
#include "support/support.h"

#define FLOWS "S -> I : beta * S * I / N\nI -> R : gamma * I"

static void set(BroteScenario *s, const char *name, double value) {
  s->values[brote_model_find(s->model, name)] = value;
}

static void assert_shows(const BroteScenario *s, const char *wanted) {
  g_autofree char *text = brote_scenario_dup_model_text(s);
  g_assert_cmpstr(text, ==, wanted);
}

static void only_what_changed_is_touched(void) {
  g_autoptr(BroteScenario) s = test_scenario_of_model(
      "S = 990\nI = 10\n  β=1/2     # per día\ngamma = 1/10 # slow\ntime 50 0.5\n" FLOWS);
  assert_shows(s, s->model->text);
  set(s, "beta", 0.25);
  set(s, "R", 90);
  s->end = 200;
  assert_shows(
      s,
      "S = 900\nI = 10\nR = 90\n  β=0.25    # per día\ngamma = 1/10 # slow\ntime 200 0.5\n" FLOWS);
}

static void beta_is_written_per_person(void) {
  g_autoptr(BroteScenario) s = test_scenario_of_model("N = 763\nbeta = 1/3\ngamma = 0.1\n" FLOWS);
  brote_scenario_convert_beta(s, TRUE);
  assert_shows(s, s->model->text);
  set(s, "beta", 0.001);
  assert_shows(s, "N = 763\nbeta = 0.763\ngamma = 0.1\n" FLOWS);
}

static void an_edit_makes_every_value_that_of_the_text(void) {
  g_autoptr(BroteScenario) s = test_scenario("--set gamma=0.2 --set R=5");
  g_autoptr(BroteModel) retyped = brote_model_parse(s->model->text, NULL, NULL);
  brote_scenario_set_model(s, retyped, TRUE);
  g_assert_cmpfloat(s->values[s->model->gamma], ==, 0.1);
  assert_shows(s, retyped->text);
}

static void the_text_reads_back_as_the_values(void) {
  static const char *const own[] = {
      "beta = 1/2\ngamma = 1/10\n" FLOWS,
      "S = 99 # most\nI = 1\nbeta = 0.5\ngamma = 0.1\n" FLOWS "\n",
      FLOWS "\nbeta = 0.5\ngamma = 0.1\nk = -1/4\nN = 100\nS = 100",
      FLOWS "\r\nβ = 0.5\r\nγ = 0.1\r\nI = 200\r\n",
      "S -> I : S * I / N",
  };
  g_auto(GStrv) bundled = brote_model_list();
  g_autoptr(GRand) random = g_rand_new_with_seed(10);
  for (guint round = 0; round < 600; round++) {
    g_autoptr(BroteModel) model =
        round % 2 ? brote_model_parse(own[round / 2 % G_N_ELEMENTS(own)], NULL, NULL)
                  : brote_model_load(bundled[round / 2 % g_strv_length(bundled)], NULL);
    const guint n = model->n_compartments;
    double values[BROTE_MAX_SYMBOLS] = {0};
    gboolean formulas = !model->first_takes_rest;
    for (guint i = 1; i < model->n_symbols; i++)
      formulas |= !brote_model_is_free(model, i);
    for (guint i = 1; i < model->n_symbols; i++) {
      const double any = g_rand_double(random) * pow(10, g_rand_int_range(random, -9, 9));
      values[i] = g_rand_boolean(random)   ? model->symbols[i].value
                  : g_rand_boolean(random) ? any
                                           : floor(any);
    }
    /* Far from their own values, formulas give counts that no scenario may have. */
    for (guint i = 0; i < model->n_symbols && formulas; i++)
      values[i] = model->symbols[i].value * g_rand_double_range(random, 0.9, 1);
    const double others = brote_model_sum(model, brote_model_get_people(model), values);
    if (values[n] <= others && !formulas)
      values[n] = others > 0 ? others * g_rand_int_range(random, 1, 4) : 1;
    g_autofree char *text = brote_model_rewrite(model, values, 30, 0.25);
    g_autoptr(GError) error = NULL;
    g_autoptr(BroteModel) read = brote_model_parse(text, NULL, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(read->n_symbols, ==, model->n_symbols);
    for (guint i = 1; i < model->n_symbols; i++)
      if (brote_model_is_free(model, i))
        g_assert_cmpfloat(read->symbols[i].value, ==, values[i]);
    g_assert_cmpfloat(read->end, ==, model->end > 0 ? 30 : 0);
    g_autofree char *again = brote_model_rewrite(read, values, 30, 0.25);
    g_assert_cmpstr(again, ==, text);
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/rewrite", only_what_changed_is_touched);
  ADD_TEST("/rewrite", beta_is_written_per_person);
  ADD_TEST("/rewrite", an_edit_makes_every_value_that_of_the_text);
  ADD_TEST("/rewrite", the_text_reads_back_as_the_values);
  return g_test_run();
}
