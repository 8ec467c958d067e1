#include "solve/run.h"
#include "solve/stepper.h"
#include "support/support.h"

static BroteRun *solve(const BroteScenario *s) {
  return brote_run_solve(s, &(BroteSolve){.method = s->method});
}
static const double *last(const BroteRun *run) {
  return brote_run_state(run, run->n_rows - 1);
}

/* Each table meets the conditions up to its order, and misses one of the next. */
static void order_conditions(void) {
  static const double wanted[] = {1,      1. / 2,  1. / 3,  1. / 6, 1. / 4,
                                  1. / 8, 1. / 12, 1. / 24, 1. / 5};
  static const guint orders[] = {1, 2, 3, 3, 4, 4, 4, 4, 5};
  for (const BroteTableau *t = brote_tableaus; t < brote_tableaus + BROTE_REFERENCE; t++) {
    double sums[G_N_ELEMENTS(wanted)] = {0}, ac[BROTE_MAX_STAGES] = {0};
    for (guint i = 0; i < t->stages; i++) {
      double row = 0, acc = 0, aac = 0;
      for (guint j = 0; j < i; j++) {
        row += t->a[i][j];
        ac[i] += t->a[i][j] * t->c[j];
        acc += t->a[i][j] * t->c[j] * t->c[j];
        aac += t->a[i][j] * ac[j];
        g_assert_true(j + 1 == i ||
                      t->a[i][j] == 0); /* the vector kernel keeps only the last slope */
      }
      const double c = t->c[i],
                   terms[] = {1, c, c * c, ac[i], c * c * c, c * ac[i], acc, aac, pow(c, 4)};
      g_assert_cmpfloat(row, ==, c);
      for (gsize k = 0; k < G_N_ELEMENTS(terms); k++)
        sums[k] += t->b[i] * terms[k];
    }
    gboolean misses = FALSE;
    for (gsize k = 0; k < G_N_ELEMENTS(wanted); k++) {
      if (orders[k] <= t->order)
        assert_close(sums[k], wanted[k], 1e-15);
      misses |= orders[k] == t->order + 1 && fabs(sums[k] - wanted[k]) > 1e-3;
    }
    g_assert_true(misses);
  }
}

static void textbook_values(void) {
  static const double infected_on_day_30[] = {21580.3041555, 67982.6159738, 68522.1460889,
                                              75006.5925932};
  for (BroteMethod m = 0; m < BROTE_REFERENCE; m++) {
    g_autoptr(BroteScenario) s = test_scenario(STUDY "--method %s", brote_method_names[m]);
    g_autoptr(BroteRun) run = solve(s);
    assert_close(brote_run_state(run, 30)[1], infected_on_day_30[m], 1e-11);
    g_assert_cmpuint(run->evaluations, ==, (guint64)86 * brote_tableaus[m].stages);
  }
}

static void closed_forms(void) {
  for (int recovers = 0; recovers < 2; recovers++) {
    g_autoptr(BroteScenario) s =
        test_scenario("--model %s --set N=1000 --set I=3 --end 120 --step 1.5 --method reference",
                      recovers ? "sis" : "si");
    g_autoptr(BroteRun) run = solve(s);
    const double rate = 0.5 - 0.1 * recovers, level = 1000 * rate / 0.5;
    for (gsize row = 0; row < run->n_rows; row++)
      assert_close(brote_run_state(run, row)[1],
                   level / (1 + (level / 3 - 1) * exp(-rate * brote_run_time(run, row))), 1e-12);
  }
}

static void final_size_and_peak(void) {
  for (int k = 0; k < 6; k++) {
    const double r0 = 1.2 + 2 * k, s0 = 1e5 - 10;
    g_autoptr(BroteScenario) s =
        test_scenario("--set beta=%.2f --end 5000 --step 500 --method reference", r0 / 10);
    g_autoptr(BroteRun) run = solve(s);
    assert_close(log(s0 / last(run)[0]), r0 * (1 - last(run)[0] / 1e5), 1e-11);
    assert_close(run->outputs[BROTE_PEAK], 1e5 * (1 - (1 + log(r0 * s0 / 1e5)) / r0), 1e-10);
    assert_close(run->outputs[BROTE_INFECTIONS], s0 - last(run)[0], 1e-12);
  }
}

static void people_are_conserved(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  for (int i = 0; i < 400; i++) {
    g_autoptr(BroteScenario) s = test_random_scenario(random);
    g_autoptr(BroteRun) run = solve(s);
    g_assert_true(run->complete);
    g_assert_cmpfloat(brote_run_time(run, run->n_rows - 1), ==, s->end);
    for (gsize row = 0; row < run->n_rows; row++) {
      assert_close(brote_model_sum(s->model, brote_set_below(run->n), brote_run_state(run, row)),
                   brote_scenario_get_population(s), 1e-11);
      g_assert_cmpfloat(brote_run_state(run, row)[0], >=, 0);
    }
  }
}

static void the_grid_lands_on_the_end(void) {
  static const struct {
    const char *options;
    gsize rows;
  } cases[] = {{"--end 10 --step 3", 5},
               {"--end 2.1 --step 0.3", 8},
               {"--end 0.3 --step 0.1", 4},
               {"--end 1 --step 5", 2}};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(BroteScenario) s = test_scenario("%s", cases[i].options);
    g_autoptr(BroteRun) run = solve(s);
    g_assert_cmpuint(run->n_rows, ==, cases[i].rows);
    g_assert_cmpuint(run->evaluations, ==, 4 * (cases[i].rows - 1));
  }
}

static double error_of_rk4(const char *options, const char *step) {
  g_autoptr(BroteScenario) s = test_scenario("%s --step %s", options, step);
  g_autoptr(BroteRun) run = solve(s);
  g_autoptr(BroteRun) truth = brote_run_solve(s, &(BroteSolve){.method = BROTE_REFERENCE});
  return fabs(last(run)[2] - last(truth)[2]);
}

static void measures_keep_the_order(void) {
  static const char *const measures[] = {"--end 40 --change beta=10.37:21.91:0.3",
                                         "--end 40 --vaccinate 3.33:39:6000",
                                         "--model sirs --end 40 --vaccinate 3.33:39:9000"};
  for (gsize i = 0; i < G_N_ELEMENTS(measures); i++)
    g_assert_cmpfloat(error_of_rk4(measures[i], "0.4"), >, 100 * error_of_rk4(measures[i], "0.1"));
}

static void a_huge_campaign_empties_s_exactly(void) {
  for (BroteMethod m = 0; m < BROTE_N_METHODS; m++) {
    g_autoptr(BroteScenario) s =
        test_scenario("--vaccinate 0.3:9:1e12 --end 2 --step 1 --method %s", brote_method_names[m]);
    g_autoptr(BroteRun) run = solve(s);
    g_assert_cmpfloat(last(run)[0], ==, 0);
    assert_close(run->outputs[BROTE_INFECTIONS], 1.59, 0.07);
  }
}

static void the_reference_keeps_tiny_numbers(void) {
  g_autoptr(BroteScenario) s =
      test_scenario("--model sir-births --set N=100 --set I=1 --set mu=3.913894324853229e-5 --end "
                    "11529 --step 1 --method reference");
  g_autoptr(BroteRun) run = solve(s);
  assert_close(last(run)[1], 4.5246384918, 1e-6);
}

static void the_reference_survives_stiffness(void) {
  g_autoptr(BroteScenario) s =
      test_scenario("--mass-action --set N=8e6 --set beta=0.5 --set I=1 --method reference");
  g_autoptr(BroteRun) run = solve(s);
  const double r0 = 0.5 * 8e6 / 0.1;
  g_assert_true(brote_run_is_sound(run));
  assert_close(run->outputs[BROTE_PEAK], 8e6 * (1 - (1 + log(r0)) / r0), 1e-9);
  assert_close(last(run)[1], 8e6 * exp(-10), 1e-5);
  g_assert_cmpuint(run->evaluations, <, 1000000);
}

static void a_fault_names_its_flow_and_time(void) {
  for (BroteMethod m = 0; m < BROTE_N_METHODS; m++) {
    g_autoptr(BroteScenario) s =
        test_scenario_of_model("I = 1\nS -> I : 0.1\nI -> R : 0.01 * I * sqrt(7.2 - t)");
    g_autoptr(BroteRun) run = brote_run_solve(s, &(BroteSolve){.method = m});
    g_assert_false(run->complete);
    g_assert_cmpuint(run->fault.flow, ==, 1);
    assert_mentions(run->fault.cause, "root of a negative");
    g_assert_cmpfloat_with_epsilon(run->fault.time, 7.35, 0.16);
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/run", order_conditions);
  ADD_TEST("/run", textbook_values);
  ADD_TEST("/run", closed_forms);
  ADD_TEST("/run", final_size_and_peak);
  ADD_TEST("/run", people_are_conserved);
  ADD_TEST("/run", the_grid_lands_on_the_end);
  ADD_TEST("/run", measures_keep_the_order);
  ADD_TEST("/run", a_huge_campaign_empties_s_exactly);
  ADD_TEST("/run", the_reference_keeps_tiny_numbers);
  ADD_TEST("/run", the_reference_survives_stiffness);
  ADD_TEST("/run", a_fault_names_its_flow_and_time);
  return g_test_run();
}
