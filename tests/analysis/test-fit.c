#include <gsl/gsl_randist.h>

#include "analysis/assessment.h"
#include "analysis/fit.h"
#include "support/support.h"

#define TRIALS 300
#define RUN_TRIALS 120

static GPtrArray *fit(BroteScenario *s, BroteAssessment *a) {
  GPtrArray *notices = brote_notices_new();
  g_autoptr(GError) error = NULL;
  if (brote_fit(s, NULL, &error))
    brote_assess(s, a, notices, &error);
  g_assert_no_error(error);
  g_assert_true(brote_fit_is_current(s));
  return notices;
}

/* Gives the scenario its own solution as data, at `count` times `interval` apart. */
static GArray *observe_itself(BroteScenario *s, const char *meaning, guint count, double interval) {
  g_autoptr(BroteData) data = brote_data_new();
  GArray *points = g_array_new(FALSE, FALSE, sizeof(BrotePoint));
  data->series[data->n_series++] = (BroteObserved){g_strdup("made up"), g_strdup(meaning), points};
  for (guint i = 1; i <= count; i++)
    g_array_append_vals(points, &(BrotePoint){i * interval, 1}, 1);
  brote_scenario_set_data(s, data);
  g_autoptr(BroteProblem) p = brote_problem_new(s, NULL);
  g_autofree double *expected = g_new(double, count);
  g_assert_true(brote_problem_predict(p, s, expected, NULL));
  for (guint i = 0; i < count; i++)
    g_array_index(points, BrotePoint, i).value = expected[i];
  return points;
}

/* The expected values are SciPy's. */
static void the_boarding_school_from_any_start(void) {
  static const double expected[][3] = {{1.66922613529, 0.443450189597, 1e-6},
                                       {1.6894346365, 0.476116504331, 1e-5},
                                       {1.72664124648, 0.541045889815, 1e-4}};
  static const char *const starts[] = {"", "--set beta=0 --set gamma=0",
                                       "--set beta=40 --set gamma=0.001"};
  for (int i = 0; i < 9; i++) {
    g_autoptr(BroteScenario) s = test_scenario("--lesson boarding-school %s", starts[i / 3]);
    BroteAssessment a = {0};
    s->loss = (BroteLoss)(i % 3);
    g_autoptr(GPtrArray) notices = fit(s, &a);
    assert_close(a.estimates[0].value, expected[i % 3][0], expected[i % 3][2]);
    assert_close(a.estimates[1].value, expected[i % 3][1], expected[i % 3][2]);
    g_assert_cmpuint(notices->len, ==, s->loss == BROTE_POISSON); /* overdispersed */
    s->offset = 1;
    g_assert_false(brote_fit_is_current(s));
  }
}

static void the_truth_is_found_without_a_guess(void) {
  static const char *const meanings[] = {"I", "new", "cumulative"};
  g_autoptr(GRand) random = g_rand_new_with_seed(6);
  for (int i = 0; i < 18; i++) {
    const double gamma = g_rand_double_range(random, 0.05, 0.5),
                 r0 = g_rand_double_range(random, 1.4, 6),
                 n = pow(10, g_rand_double_range(random, 3, 8));
    g_autoptr(BroteScenario) s =
        test_scenario("--model %s --set beta=%.17g --set gamma=%.17g --set N=%.0f",
                      i % 2 ? "sir" : "seir", r0 * gamma, gamma, n);
    const guint population = s->model->n_compartments;
    observe_itself(s, meanings[i % 3], 30, (i % 2 ? 1 : 2.5) * log(n) / (gamma * (r0 - 1)) / 15);
    s->values[s->model->beta] = s->values[s->model->gamma] = 0.01;
    s->roles[population].estimate = i % 3 == 0;
    if (i % 3 == 0)
      s->values[population] = 5000;
    BroteAssessment a = {0};
    g_ptr_array_unref(fit(s, &a));
    assert_close(a.r0.value, r0, 1e-3);
    assert_close(s->values[population], n, 1e-3);
  }
}

static void the_strength_of_a_lockdown(void) {
  g_autoptr(BroteScenario) s = test_scenario("--change beta=15:50:0.3");
  observe_itself(s, "new", 40, 2);
  *brote_scenario_measure(s, 0) =
      (BroteMeasure){.symbol = s->model->beta, .from = 15, .to = 50, .amount = 1, .estimate = TRUE};
  BroteAssessment a = {0};
  g_ptr_array_unref(fit(s, &a));
  assert_close(brote_scenario_measure(s, 0)->amount, 0.3, 1e-5);
}

/* 95 % of 300 has a standard error of 1.3 %. */
static void intervals_cover_the_truth(void) {
  gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
  for (BroteLoss loss = 0; loss <= BROTE_NEGBIN; loss++) {
    int covered[3] = {0};
    for (int trial = 0; trial < TRIALS; trial++) {
      g_autoptr(BroteScenario) s = test_scenario("--set N=20000 --set beta=0.5 --set gamma=0.2");
      GArray *points = observe_itself(s, loss == BROTE_SQUARES ? "I" : "new", 25, 2);
      for (guint i = 0; i < points->len; i++) {
        double *y = &g_array_index(points, BrotePoint, i).value;
        *y = loss == BROTE_SQUARES   ? *y + gsl_ran_gaussian(random, 150)
             : loss == BROTE_POISSON ? gsl_ran_poisson(random, *y)
                                     : gsl_ran_negative_binomial(random, 20 / (20 + *y), 20);
      }
      BroteAssessment a = {0};
      s->loss = loss;
      g_assert_true(brote_fit_locally(s, NULL));
      brote_fit_profile(s, NULL);
      g_assert_true(brote_assess(s, &a, NULL, NULL));
      /* A fit that gives no interval is counted as a miss. */
      covered[0] += a.estimates[0].low < 0.5 && 0.5 < a.estimates[0].high;
      covered[1] += a.estimates[1].low < 0.2 && 0.2 < a.estimates[1].high;
      covered[2] += a.r0.low < 2.5 && 2.5 < a.r0.high;
    }
    g_test_message("%s: %d, %d and %d of %d", brote_loss_names[loss], covered[0], covered[1],
                   covered[2], TRIALS);
    for (guint k = 0; k < 3; k++)
      g_assert_cmpfloat_with_epsilon((double)covered[k] / TRIALS, 0.95, 0.035);
  }
  gsl_rng_free(random);
}

/* Errors that keep `memory` of the last one, half of the time with independent ones on top. */
static void check_coverage_in_runs(double memory) {
  gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
  int covered[3] = {0};
  for (int trial = 0; trial < RUN_TRIALS; trial++) {
    g_autoptr(BroteScenario) s = test_scenario("--set N=200000 --set beta=0.5 --set gamma=0.2");
    s->loss = trial % 4 < 2 ? BROTE_SQUARES : BROTE_NEGBIN;
    GArray *points = observe_itself(s, s->loss == BROTE_SQUARES ? "I" : "new", 70, 1);
    double slow = gsl_ran_ugaussian(random);
    for (guint i = 0; i < points->len; i++) {
      double *y = &g_array_index(points, BrotePoint, i).value;
      slow = memory * slow + gsl_ran_gaussian(random, sqrt(1 - memory * memory));
      const double error = slow + (trial % 2 ? gsl_ran_gaussian(random, 0.5) : 0);
      *y = s->loss == BROTE_SQUARES ? *y + 1500 * error
                                    : gsl_ran_poisson(random, *y * exp(0.2 * error));
    }
    BroteAssessment a = {0};
    g_assert_true(brote_fit_locally(s, NULL));
    brote_fit_profile(s, NULL);
    g_assert_true(brote_assess(s, &a, NULL, NULL));
    covered[0] += a.estimates[0].low < 0.5 && 0.5 < a.estimates[0].high;
    covered[1] += a.estimates[1].low < 0.2 && 0.2 < a.estimates[1].high;
    covered[2] += a.r0.low < 2.5 && 2.5 < a.r0.high;
  }
  g_test_message("memory %d %%: %d, %d and %d of %d", (int)round(100 * memory), covered[0],
                 covered[1], covered[2], RUN_TRIALS);
  for (guint k = 0; k < 3; k++)
    g_assert_cmpfloat(covered[k], >=, 0.88 * RUN_TRIALS);
  g_assert_cmpint(covered[0] + covered[1] + covered[2], <, 0.99 * 3 * RUN_TRIALS); /* nor vast */
  gsl_rng_free(random);
}

static void intervals_allow_for_errors_in_runs(void) {
  check_coverage_in_runs(0.97);
  check_coverage_in_runs(0.9);
  check_coverage_in_runs(0.6);
}

/* A Gompertz wave, which SIR fits so roughly that the curvature says little. At each end of an
 * interval, the best fit with that value held must be worse by just the 95 % margin. */
static void intervals_end_where_the_fit_gets_worse(void) {
  g_autoptr(GString) csv = g_string_new("day,total\n");
  for (int day = 0; day < 81; day++)
    g_string_append_printf(csv, "%d,%.0f\n", day,
                           64000 * exp(-exp(-0.11 * (day - 24))) + 0.6 * day * day);
  g_autoptr(BroteScenario) s =
      test_scenario("--data %s --observe cumulative", test_write("a.csv", csv->str, -1));
  for (guint i = 1; i < s->model->n_symbols; i++)
    s->roles[i].estimate = i != 2;
  BroteAssessment a = {0}, held = {0};
  g_ptr_array_unref(fit(s, &a));
  g_assert_true(a.all_determined);
  for (guint i = 0; i < 2 * a.n_unknowns; i++) {
    g_autoptr(BroteScenario) end = brote_scenario_copy(s);
    const int symbol = a.unknowns[i / 2].symbol;
    end->roles[symbol].estimate = FALSE;
    end->values[symbol] = i % 2 ? a.estimates[i / 2].high : a.estimates[i / 2].low;
    g_ptr_array_unref(fit(end, &held));
    assert_close(sqrt((held.sse / a.sse - 1) * 77), a.quantile, 0.03);
  }
}

static void totals_can_be_fitted_as_new_cases(void) {
  g_autoptr(BroteScenario) s = test_scenario("--model sir");
  GArray *points = observe_itself(s, "cumulative", 30, 2);
  for (guint i = 0; i < points->len; i++)
    g_array_index(points, BrotePoint, i).value += 5000; /* an earlier wave */
  g_array_remove_index(points, 12);
  s->differences = TRUE;
  s->values[s->model->beta] = 2;
  BroteAssessment a = {0};
  g_autoptr(GPtrArray) notices = fit(s, &a);
  assert_close(a.r0.value, 5, 1e-5);
  g_assert_null(brote_notices_find(notices, "correlated"));
}

static void early_growth_fixes_only_the_growth(void) {
  g_autoptr(BroteScenario) s = test_scenario("--set N=1e9 --set beta=0.9 --set gamma=0.6");
  GArray *points = observe_itself(s, "I", 14, 1);
  for (guint i = 0; i < points->len; i++)
    g_array_index(points, BrotePoint, i).value *= 1 + 0.03 * sin(2.0 * i);
  BroteAssessment a = {0};
  double factor = 0;
  g_autoptr(GPtrArray) notices = fit(s, &a);
  assert_mentions(brote_notices_find(notices, "not-identifiable")->text, "β, γ or R₀");
  g_assert_true(isnan(a.r0.low) && a.growth_rate.low > 0.28 && a.growth_rate.high < 0.32);
  g_assert_true(brote_assess_early_growth(s, &factor, NULL));
  assert_close(factor, exp(0.3), 0.01);
}

static void bounds_and_wrong_models_are_said(void) {
  g_autoptr(BroteScenario) waves = test_scenario("--set N=5000");
  g_autoptr(BroteScenario) forever = test_scenario("--set N=5000 --set gamma=0");
  GArray *points = observe_itself(waves, "I", 60, 1);
  for (guint i = 0; i < points->len; i++)
    g_array_index(points, BrotePoint, i).value = 500 * pow(sin(i / 6.0), 2);
  observe_itself(forever, "I", 30, 1);
  BroteAssessment a = {0};
  g_autoptr(GPtrArray) poor = fit(waves, &a);
  g_autoptr(GPtrArray) bound = fit(forever, &a);
  g_assert_nonnull(brote_notices_find(poor, "poor-fit"));
  assert_mentions(brote_notices_find(bound, "on-bound")->text, "γ");
}

static void stopping_keeps_the_best(void) {
  g_autoptr(BroteScenario) s = test_scenario("--lesson eyam");
  g_assert_true(brote_fit(s, &(BroteProgress){.stopped = TRUE}, NULL));
  assert_close(s->values[s->model->beta], 6, 1e-14);
  g_assert_false(brote_fit_is_current(s));
  g_autoptr(GError) error = NULL;
  s->fit_until = 0.1;
  g_assert_false(brote_fit(s, NULL, &error));
  assert_mentions(error->message, "no cases to fit");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/fit", the_boarding_school_from_any_start);
  ADD_TEST("/fit", the_truth_is_found_without_a_guess);
  ADD_TEST("/fit", the_strength_of_a_lockdown);
  ADD_TEST("/fit", intervals_cover_the_truth);
  ADD_TEST("/fit", intervals_allow_for_errors_in_runs);
  ADD_TEST("/fit", intervals_end_where_the_fit_gets_worse);
  ADD_TEST("/fit", totals_can_be_fitted_as_new_cases);
  ADD_TEST("/fit", early_growth_fixes_only_the_growth);
  ADD_TEST("/fit", bounds_and_wrong_models_are_said);
  ADD_TEST("/fit", stopping_keeps_the_best);
  return g_test_run();
}
