/* Equations become the flows that their writer had in mind, and always keep their slopes. */
#include "base/text.h"
#include "model/parser.h"
#include "solve/system.h"
#include "support/support.h"

#define VALUES "b = 0.5\ng = 0.2\nm = 0.01\np = 0.3\n"

static void terms_are_paired_as_meant(void) {
  static const struct {
    const char *equations, *flows;
  } cases[] = {
      {"S' = m*N - b*S*I/N - m*S\nI' = b*I*S/N - (g + m)*I\nR' = g*I - m*R",
       "→ S; S → I; S →; I → R; I →; R →"},
      {"S' = -b*S*I\nI' = (b*S - g)*I\nR' = g*I", "S → I; I → R"},
      {"S' = -b*S*I\nI' = b*S*I - g*I\nR' = (1 - p)*g*I\nD' = p*g*I", "S → I; I → R; I → D"},
      {"S' = -b*S*I\nI' = b*S*I - g*I\nR' = (1 - p)*g*I", "S → I; I → R; I →"},
      {"S' = -b*S*I\nI' = b*S*I - (1 - p)*g*I - p*g*I\nR' = g*I", "S → I; I → R"},
      {"f = b*(I + p*A)/N\nS' = -f*S\nI' = b*S*I/N + p*b*S*A/N - g*I\nA' = g*I", "S → I; I → A"},
      {"S' = -b*S*W\nI' = b*S*W - (g + m)*I\nR' = g*I\nW' = p*I - W",
       "S → I; I → R; I →; → W; W →"},
      {"S' = -b*S*I\nC' = b*S*I\nI' = b*S*I - g*I", "S → I; → C; I →"},
      {"A' = m*(B - A)\nB' = m*(A - B)", "A → B; B → A"},
      {"S' = m*(S + R) - m*S\nR' = -m*R", "→ S; S →; R →"},
      {"S' = -p\nV' = p", "S → V"},
      {"S' = -min(p, S)\nV' = min(p, 2*S)", "S →; → V"},
      {"S' = -if(t > 50, p, 0)*S\nV' = if(t > 60, p, 0)*S", "S → V; S →"},
      {"I' = b*I*(1 - I/N) - g*I", "→ I; I →"},
      {"group a = 1..2\nS[a]' = -S[a]*sum(c in a, b*I[c])\nI[a]' = sum(c in a, b*S[a]*I[c])",
       "S[1] → I[1]; S[2] → I[2]"}};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strconcat(VALUES, cases[i].equations, NULL);
    g_autoptr(BroteScenario) s = test_scenario_of_model(text);
    g_autoptr(GString) flows = g_string_new(NULL);
    for (guint f = 0; f < s->model->n_flows; f++) {
      g_autofree char *name = brote_model_dup_flow_name(s->model, f);
      brote_text_join(flows, "; ", name);
    }
    g_assert_cmpstr(flows->str, ==, cases[i].flows);
  }
}

static char *dup_random_slope(GRand *random) {
  static const char *const factors[] = {
      "b", "g",         "(b + g)",         "(1 - p)",         "p", "0.5",
      "f", "min(p, A)", "if(t > 5, b, g)", "if(t > 6, b, g)", "-1"};
  static const char *const bodies[] = {"A", "B", "A*B", "(A + B)", "(B - C)", "C/N", "1"};
  GString *slope = g_string_new("0");
  for (int terms = g_rand_int_range(random, 1, 5); terms > 0; terms--) {
    g_string_append(slope, g_rand_boolean(random) ? " + " : " - ");
    for (int k = g_rand_int_range(random, 0, 3); k > 0; k--)
      g_string_append_printf(slope, "%s*",
                             factors[g_rand_int_range(random, 0, G_N_ELEMENTS(factors))]);
    g_string_append(slope, bodies[g_rand_int_range(random, 0, G_N_ELEMENTS(bodies))]);
  }
  return g_string_free(slope, FALSE);
}

static void find_slopes(const char *text, double t, double *slopes) {
  g_autoptr(BroteScenario) s = test_scenario_of_model(text);
  g_auto(BroteSystem) system;
  s->values[brote_model_find(s->model, "p")] = 1.7;
  brote_system_init(&system, s, NULL);
  brote_system_enter(&system, t);
  brote_system_slopes(&system, t, (const double[]){3, 0.1, 7, 0, 0}, slopes);
}

static void any_equations_keep_their_slopes(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(14);
  for (int i = 0; i < 500; i++) {
    g_autoptr(GString) equations = g_string_new(VALUES "f = b*B + g\n");
    g_autoptr(GString) births = g_string_new(equations->str);
    for (const char *name = "ABC"; *name; name++) {
      g_autofree char *slope = dup_random_slope(random);
      g_string_append_printf(equations, "d%c/dt = %s\n", *name, slope);
      g_string_append_printf(births, "-> %c : %s\n", *name, slope);
    }
    double got[5], wanted[5];
    find_slopes(equations->str, 5.5, got);
    find_slopes(births->str, 5.5, wanted);
    for (int k = 0; k < 3; k++)
      g_assert_cmpfloat_with_epsilon(got[k], wanted[k], 1e-12);
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/equations", terms_are_paired_as_meant);
  ADD_TEST("/equations", any_equations_keep_their_slopes);
  return g_test_run();
}
