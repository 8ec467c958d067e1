/* Scenario files as people type them: what is harmless opens, and the rest names line and cause. */
#include "scenario/store.h"
#include "support/support.h"

#define START "[brote]\nformat=2\n"
#define SIR START "[model]\nbuilt-in=sir\n" /* four lines */
#define SERIES SIR "[series 1]\nmeaning=I\n"

static void refusals_name_the_line_and_the_cause(void) {
  static const char *const cases[][2] = {
      {"day,cases\n0,1\n", "Line 1: This is not a Brote scenario"},
      {SIR "[text]\nnotes=One\nand two\n", "Line 7: “and two” is neither"},
      {SIR "[values]\nbeta=1\n\nbeta = 2\n", "Line 8: “beta” is already given on line 6"},
      {SIR "[measure 1]\nto=5\n[measure 1]\nto=9\n", "Line 7: [measure 1] is already on line 5"},
      {SIR "[text]\ntitle=C:\\Users\\x\n",
       "Line 6: “title” has a single backslash. Write each one twice"},
      {SIR "[values]\ngama=1\n", "Line 6: “gama” is unknown in [values]. Did you mean “gamma”?"},
      {SIR "[values]\nend=50\n", "Line 6: “end” belongs in a group such as [scenario]"},
      {SIR "[values]\nS=50\n", "Line 6: S is the rest of the population"},
      {SIR "[valeus]\nbeta=1\n", "Line 5: The group [valeus] is unknown. Did you mean [values]?"},
      {START "[modle]\nbuilt-in=sir\n",
       "Line 3: The group [model] is missing. Is it misspelt as [modle]?"},
      {START "[model]\nbuilt-in=sirr\n", "Line 4: “built-in” cannot be “sirr”. Choose from: "},
      {SIR "1=N = 5\n", "Line 4: Give “built-in” or"},
      {START "[model]\n1=N = 9\n3=S -> I : S\n", "Line 5: [model] has a line “3” but no “2”"},
      {START "[model]\n1=N = 9\\nI = 1\n# Note\n2=S -> I : oops * S\n",
       "Line 6: [model] has a mistake"},
      {SIR "[measure 2]\nto=5\n", "Line 5: There is [measure 2] but no [measure 1]"},
      {SIR "[pin 2 model]\nbuilt-in=si\n", "Line 5: There is [pin 2 model] but no [pin 1 model]"},
      {SIR "[measure 1]\namount=5\n", "Line 5: [measure 1] needs “to”"},
      {SIR "[measure 1]\nto=5\nby-coverage=true\nefficacy=67\n", "Line 8: Coverage and efficacy"},
      {SIR "[values]\nbeta=0,5\n", "Line 6: “beta” needs a number with a decimal point, not “0,5”"},
      {SIR "[values]\nN=500\nbeta=-1\ngamma=1\n", "Line 7: Transmission"},
      {SIR "[scenario]\nend=50\nstep=0\nruns=5\n", "Line 7: The step must be more than 0"},
      {SIR "[measure 1]\nto=5\namount=-2\n[measure 2]\nto=5\n", "Line 7: The rate or factor"},
      {SIR "[scenario]\nchance=yes\n",
       "Line 6: “chance” cannot be “yes”. Choose from: false, true"},
      {SIR "[display]\nhidden=S;Q\n", "Line 6: “hidden” cannot be “Q”. Choose from: S, I, R"},
      {SERIES "times=0;2;1\nvalues=1;2;3\n", "Line 7: The times must increase"},
      {SERIES "times=0;1\nvalues=1\n", "Line 8: [series 1] needs as many times as values"},
      {SERIES "[data]\nfirst-date=soon\n", "Line 8: “first-date” needs a date"}};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(brote_scenario_from_text(cases[i][0], &error));
    assert_mentions(error->message, cases[i][1]);
  }
}

static void assert_same_scenario(const char *plain, const char *typed) {
  g_autoptr(GError) error = NULL;
  g_autoptr(BroteScenario) one = brote_scenario_from_text(plain, NULL);
  g_autoptr(BroteScenario) other = brote_scenario_from_text(typed, &error);
  g_assert_no_error(error);
  g_autofree char *expected = brote_scenario_to_text(one);
  g_autofree char *got = brote_scenario_to_text(other);
  g_assert_cmpstr(got, ==, expected);
}

static void spaces_at_the_ends_of_lines_change_nothing(void) {
  static const char plain[] = SERIES
      "times=0;7;\nvalues=1;2\n[data]\nfirst-date=2021-01-04\n[values]\nbeta=0.3\n"
      "[display]\nhidden=S;R;\nmethods=euler;heun\nx=gamma\nlog=true\n[fit]\nintervals=1;none;\n";
  g_autoptr(GString) typed = g_string_new(plain);
  g_string_replace(typed, "\n", " \t\n", 0);
  assert_same_scenario(plain, typed->str);
}

static void a_group_may_go_on_further_down(void) {
  assert_same_scenario(SIR "[values]\nbeta=1\ngamma=2\n",
                       SIR "[values]\nbeta=1\n[unused]\n[values]\ngamma=2\n");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/hand-edits", refusals_name_the_line_and_the_cause);
  ADD_TEST("/hand-edits", spaces_at_the_ends_of_lines_change_nothing);
  ADD_TEST("/hand-edits", a_group_may_go_on_further_down);
  return g_test_run();
}
