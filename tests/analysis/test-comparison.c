#include "analysis/comparison.h"
#include "analysis/fit.h"
#include "analysis/remedy.h"
#include "scenario/store.h"
#include "support/support.h"

static void fit_and_pin(BroteScenario *s, const char *name) {
  g_assert_true(brote_fit(s, NULL, NULL));
  g_assert_true(brote_scenario_pin(s, name, NULL));
}

static void only_fits_to_the_same_points_are_ranked(void) {
  g_autoptr(BroteScenario) s = test_scenario("--lesson boarding-school");
  s->fit_until = 10;
  fit_and_pin(s, "fewer points");
  s->fit_until = 0;
  s->roles[s->model->gamma].estimate = FALSE;
  s->values[s->model->gamma] = 0.2;
  fit_and_pin(s, "held");
  s->values[s->model->beta] = 1;
  g_assert_true(brote_scenario_pin(s, "by hand", NULL));
  s->roles[s->model->gamma].estimate = TRUE;
  g_assert_true(brote_fit(s, NULL, NULL));

  g_autofree char *saved = brote_scenario_to_text(s);
  g_autoptr(BroteScenario) opened = brote_scenario_from_text(saved, NULL);
  g_autoptr(GArray) list = brote_comparison_list(opened);
  const BroteRival *rivals = &g_array_index(list, BroteRival, 0);
  g_assert_cmpuint(list->len, ==, 3);
  g_assert_cmpfloat(rivals[0].excess, ==, 0);
  g_assert_true(isnan(rivals[1].excess));
  const BroteAssessment *best = &rivals[0].assessment, *held = &rivals[2].assessment;
  assert_close(rivals[2].excess, best->n_points * log(held->sse / best->sse) - 2, 1e-9);

  g_autoptr(BroteScenario) other =
      test_scenario("--data %s", test_write("a.csv", "t,n\n1,2\n2,5\n3,9\n", -1));
  brote_scenario_set_data(opened, other->data);
  g_autoptr(GArray) none = brote_comparison_list(opened);
  g_assert_cmpuint(none->len, ==, 0);
}

/* Fits, and takes the cure of the notice `code` if there is one. */
static gboolean fit_and_cure(BroteScenario *s, const char *code) {
  g_autoptr(GPtrArray) notices = brote_notices_new();
  BroteAssessment a;
  g_assert_true(brote_fit(s, NULL, NULL) && brote_assess(s, &a, notices, NULL));
  const BroteNotice *notice = brote_notices_find(notices, code);
  return notice && brote_remedy_apply(notice, s);
}

static void the_cures_lead_from_nonsense_to_the_truth(void) {
  g_autoptr(BroteScenario) truth = test_scenario("--set beta=0.25 --end 160 --step 2");
  g_autoptr(BroteRun) run = brote_run_solve(truth, &(BroteSolve){.method = BROTE_REFERENCE});
  g_autoptr(GString) csv = g_string_new("day,total\n");
  for (gsize row = 0; row < run->n_rows; row++)
    g_string_append_printf(csv, "%d,%d\n", 2 * (int)row,
                           (int)(0.01 * brote_run_state(run, row)[run->n]));
  g_autoptr(BroteScenario) s =
      test_scenario("--data %s --observe new", test_write("a.csv", csv->str, -1));
  s->roles[1].estimate = TRUE;
  g_assert_true(fit_and_cure(s, "looks-cumulative"));
  g_assert_true(fit_and_cure(s, "implausible"));
  g_assert_true(fit_and_cure(s, "poor-fit"));
  g_assert_false(fit_and_cure(s, "poor-fit"));
  assert_close(s->values[s->model->beta], 0.25, 0.03);
  assert_close(s->reporting[0].share, 0.01, 0.03);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/comparison", only_fits_to_the_same_points_are_ranked);
  ADD_TEST("/comparison", the_cures_lead_from_nonsense_to_the_truth);
  return g_test_run();
}
