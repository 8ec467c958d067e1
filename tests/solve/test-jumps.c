/* Events and switches, on models whose solutions are known exactly. */
#include "solve/chance.h"
#include "solve/run.h"
#include "support/support.h"

#define DECAY "N = 1000\nk = 0.1\nS -> X : k * S\n"

static BroteRun *solve(BroteScenario *s, BroteMethod method, double end, double step) {
  s->end = end;
  s->step = step;
  return brote_run_solve(s, &(BroteSolve){.method = method});
}

static double find_last(BroteScenario *s, BroteMethod method, double step) {
  g_autoptr(BroteRun) run = solve(s, method, 10, step);
  g_assert_true(brote_run_is_sound(run));
  return brote_run_state(run, run->n_rows - 1)[0];
}

static void each_method_keeps_its_order(void) {
  const double halved = 10 * G_LN2; /* when S is 500 */
  const struct {
    const char *text;
    double last;
  } cases[] = {{DECAY "at 0.37 every 3 : S -> V : S / 2", 1000 * exp(-1) / 16},
               {DECAY "at 4.321 : k = 0.3", 1000 * exp(-0.4321 - 0.3 * 5.679)},
               {DECAY "when S < 500 : k = 0.3", 500 * exp(-0.3 * (10 - halved))},
               {DECAY "u = 99\nwhen S < 500 : u = t\nat u + 1 : k = 0", 500 * exp(-0.1)},
               {"S -> X : if(S > 500, 0.1, 0.3) * S", 500 * exp(-0.3 * (10 - halved))},
               {"S -> X : if(mod(t, 3) < 1.37, 0.2, 0) * S", 1000 * exp(-0.2 * (3 * 1.37 + 1))},
               {"S -> X : floor(t / 3.3) / 10 * S", 1000 * exp(-0.33 - 0.66 - 0.03)}};
  static const double orders[] = {1, 2, 2, 4};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(BroteScenario) s = test_scenario_of_model(cases[i].text);
    assert_close(find_last(s, BROTE_REFERENCE, 10), cases[i].last, 1e-11);
    for (BroteMethod m = 0; m < BROTE_REFERENCE; m++) {
      const double coarse = find_last(s, m, 0.16) - cases[i].last,
                   fine = find_last(s, m, 0.02) - cases[i].last;
      g_assert_cmpfloat_with_epsilon(log2(coarse / fine) / 3, orders[m], 0.2);
    }
  }
}

static void the_reference_steps_over_no_switch(void) {
  const struct {
    const char *text;
    double moved;
  } cases[] = {{"S -> X : if(7 < t < 7.0001, 1000, 0)", 0.1},
               {"S -> X : if(sin(t) > 0.999, 1, 0)", 4 * acos(0.999)},
               {"S -> X : if(t < 4, sqrt(4 - t)^2, 0)", 8},
               /* Y rises to 25 and falls again. */
               {"S -> X : if(Y > 24.99, 1, 0)\n-> Y : 10 - 2 * t", 0.2}};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(BroteScenario) s = test_scenario_of_model(cases[i].text);
    assert_close(1000 - find_last(s, BROTE_REFERENCE, 10), cases[i].moved, 1e-8);
  }
}

static void an_event_moves_no_more_than_there_are(void) {
  g_autoptr(BroteScenario) s =
      test_scenario_of_model("N = 100\nS -> I : 0.1 * S * I * 0\nI -> R : 0 * I\nat 0 : S -> I : "
                             "5\nat 1 every 1 : S -> V : 40\nat 2 : S -> V : -3");
  for (BroteMethod m = 0; m < BROTE_N_METHODS; m++) {
    g_autoptr(BroteRun) run = solve(s, m, 4, 1);
    static const double left[] = {95, 55, 15, 0, 0};
    for (gsize row = 0; row < G_N_ELEMENTS(left); row++)
      assert_close(brote_run_state(run, row)[0], left[row], 0);
    assert_close(run->outputs[BROTE_INFECTIONS], 5, 0);
    g_assert_cmpuint(run->firings->len, ==, 6);
  }
}

static void outputs_see_what_events_have_set(void) {
  g_autoptr(BroteScenario) s =
      test_scenario_of_model(DECAY "twice = 2 * k\noutput loss = twice * S\nat 5 : k = 1");
  g_autoptr(BroteRun) run = solve(s, BROTE_REFERENCE, 10, 1);
  g_autofree double *loss = brote_run_trace(s, NULL, run, s->model->outputs[0].value);
  assert_close(loss[4], 200 * exp(-0.4), 1e-11);
  assert_close(loss[6], 2000 * exp(-1.5), 1e-11);
}

static void side_steps_leave_the_events_as_they_were(void) {
  g_autoptr(BroteScenario) s =
      test_scenario_of_model(DECAY "at 2.2 : k = 2 * k\nwhen S < 500 : S -> V : 100");
  const double expected = find_last(s, BROTE_RK4, 1), times[] = {2.3, 2.9, 4.6, 4.7, 10};
  g_autoptr(BroteRun) run = brote_run_solve(
      s, &(BroteSolve){.method = BROTE_RK4, .times = times, .n_times = G_N_ELEMENTS(times)});
  assert_close(brote_run_state(run, 4)[0], expected, 1e-14);
}

static void endless_jumps_are_stopped_and_explained(void) {
  static const struct {
    const char *text, *says;
  } cases[] = {
      {"-> S : 50\nS -> X : if(S > 1100, 100, 0)",
       "Line 2 of the model stops the run at t = 2. Its condition chatters"},
      {"k = 0\n-> S : 50\nS -> X : k\nwhen S > 1100 : k = 100\nwhen S < 1100 : k = 0", "chatters"},
      {DECAY "at 1 : k = 1\nwhen k > 0.5 : k = 0\nwhen k < 0.05 : k = 1", "set each other off"},
      {DECAY "at 1 every 1e-9 : S -> X : 0", "too often"},
      {DECAY "at 1 every 1e-300 : S -> X : 0", "too often"},
      {"S -> X : mod(t, 1e-9)", "too often"},
      {DECAY "at 1 : k = log(-S)", "no number"}};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(BroteScenario) s = test_scenario_of_model(cases[i].text);
    for (BroteMethod m = BROTE_RK4; m <= BROTE_REFERENCE; m++) {
      g_autoptr(BroteRun) run = solve(s, m, 10, 1);
      g_assert_false(run->complete);
      g_assert_true(isnan(run->outputs[BROTE_PEAK]));
      g_autofree char *sentence = brote_fault_dup_sentence(&run->fault, s->model);
      assert_mentions(sentence, cases[i].says);
    }
  }
}

static void chance_has_the_same_jumps(void) {
  const struct {
    const char *text;
    double mean, error;
  } cases[] = {{DECAY "at 4.321 : S -> V : S / 3", 1000 * exp(-1) * 2 / 3, 6},
               {DECAY "when S <= 700 : k = 0", 700, 1e-9},
               {"S -> X : if(7 < t < 7.001, 1000, 0) * S", 1000 * exp(-1), 8}};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(BroteScenario) s = test_scenario_of_model(cases[i].text);
    double sum = 0;
    s->end = 10;
    for (guint number = 0; number < 100; number++) {
      float path[2 * 3];
      g_assert_null(brote_chance_run(s, number, path, 2, NULL).fault.cause);
      sum += path[s->model->n_compartments];
    }
    g_assert_cmpfloat_with_epsilon(sum / 100, cases[i].mean, cases[i].error);
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/jumps", each_method_keeps_its_order);
  ADD_TEST("/jumps", the_reference_steps_over_no_switch);
  ADD_TEST("/jumps", an_event_moves_no_more_than_there_are);
  ADD_TEST("/jumps", outputs_see_what_events_have_set);
  ADD_TEST("/jumps", side_steps_leave_the_events_as_they_were);
  ADD_TEST("/jumps", endless_jumps_are_stopped_and_explained);
  ADD_TEST("/jumps", chance_has_the_same_jumps);
  return g_test_run();
}
