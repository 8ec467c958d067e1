#include "analysis/convergence.h"
#include "analysis/sensitivity.h"
#include "support/support.h"

static void rank(const BroteScenario *s, const BroteSweep *ranges, int threads,
                 BroteInfluence *influences) {
  g_autoptr(GPtrArray) notices = brote_notices_new();
  brote_parallel_set_threads(threads);
  brote_sensitivity_rank(s, ranges, BROTE_PEAK, 8192, influences, notices, NULL);
}

/* The peak is a·b. For a and b uniform on [0, 1], each has 3/7 of the variance alone and 4/7 in
 * all. */
static void sobol_indices_of_a_product(void) {
  g_autoptr(BroteScenario) s =
      test_scenario_of_model("a = 0.5\nb = 0.5\nc = 1\nS -> I : a * b\nS -> R : c\ntime 1 1");
  const BroteSweep ranges = {{{4, 0, 1, 0}, {5, 0, 1, 0}, {6, 0, 1, 0}}, 3};
  BroteInfluence one[3], several[3], reseeded[3];
  rank(s, &ranges, 1, one);
  rank(s, &ranges, 5, several);
  g_assert_cmpmem(one, sizeof one, several, sizeof several);
  for (guint j = 0; j < 2; j++) {
    assert_close(one[j].first_order.value, 3. / 7, 0.02);
    assert_close(one[j].total.value, 4. / 7, 0.02);
    g_assert_true(one[j].total.low < 4. / 7 && 4. / 7 < one[j].total.high &&
                  one[j].total.high - one[j].total.low < 0.1);
    g_assert_cmpfloat(one[j].prcc.low, >, 0.8);
  }
  g_assert_true(one[2].total.value == 0 && one[2].prcc.low < 0 && one[2].prcc.high > 0);
  s->seed++;
  rank(s, &ranges, 0, reseeded);
  g_assert_cmpfloat(reseeded[0].total.value, !=, one[0].total.value);
}

static void elasticity_of_the_peak(void) {
  g_autoptr(BroteScenario) s = test_scenario("--set I=0.001 --end 200");
  const double expected = log(5) / 5 / (1 - (1 + log(5)) / 5);
  assert_close(brote_elasticity(s, 4, BROTE_PEAK, NULL), expected, 1e-6);
  assert_close(brote_elasticity(s, 5, BROTE_PEAK, NULL), -expected, 1e-6);
}

static void measured_orders_leave_out_the_floor(void) {
  static const double orders[] = {1, 2, 2, 4};
  g_autoptr(BroteScenario) s = test_scenario(STUDY);
  BroteConvergence c;
  g_assert_true(brote_converge(s, 15, 1, 9, &c, NULL, NULL));
  for (BroteMethod m = 0; m < BROTE_REFERENCE; m++)
    assert_close(brote_convergence_get_slope(&c, m), orders[m], 0.01);
  assert_close(c.rows[BROTE_EULER][1].error, 52023.9579797, 1e-9);
  g_assert_true(c.rows[BROTE_RK4][9].error < c.floor && isnan(c.rows[BROTE_RK4][9].order));
  g_assert_false(brote_converge(s, 1, 1, 20, &c, NULL, NULL));
}

static void the_closed_form_gives_published_values(void) {
  g_autoptr(BroteScenario) s = test_scenario("--lesson logistic");
  BroteLogistic logistic;
  g_assert_true(brote_logistic_find(s, &logistic));
  assert_close(brote_logistic_get(&logistic, 15), 47.62379509, 1e-9);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/sensitivity", sobol_indices_of_a_product);
  ADD_TEST("/sensitivity", elasticity_of_the_peak);
  ADD_TEST("/sensitivity", measured_orders_leave_out_the_floor);
  ADD_TEST("/sensitivity", the_closed_form_gives_published_values);
  return g_test_run();
}
