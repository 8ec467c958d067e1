/* What the user changes on a figure: hidden curves, other words, pins and herd immunity. */
#include "plot/line-breaks.h"
#include "scenario/pin-names.h"
#include "scenario/store.h"
#include "scenario/wording.h"
#include "support/support.h"
#include "views/palette.h"
#include "views/view.h"

static BroteSheet *build(BroteScenario *s, const char *view) {
  return brote_sheet_build(s, brote_view_find(view), (BroteRequest){.exported = TRUE}, NULL);
}

static const BroteSeries *find_series(const BroteSheet *sheet, const char *label) {
  const GPtrArray *all = sheet->figure->panels[0].series;
  for (guint i = 0; i < all->len; i++)
    if (g_strcmp0(((const BroteSeries *)all->pdata[i])->label, label) == 0)
      return all->pdata[i];
  return NULL;
}

static const BroteXY *last_point(const BroteSeries *series) {
  return brote_series_point(series, series->points->len - 1);
}

static void a_hidden_entry_takes_only_its_own_curves(void) {
  g_autoptr(BroteScenario) s = test_scenario(STUDY);
  brote_wording_set_hidden(s, "Recovered", TRUE);
  brote_wording_set_hidden(s, "Euler", TRUE);
  g_autoptr(BroteSheet) error = build(s, "error"), stacked = build(s, "stacked");
  g_assert_null(find_series(error, "Recovered, RK4"));
  g_assert_null(find_series(error, "Infected, Euler"));
  g_assert_nonnull(find_series(error, "Infected, RK4"));
  assert_close(last_point(find_series(stacked, "Susceptible"))->base,
               last_point(find_series(stacked, "Infected"))->y, 1e-9);
}

static void own_words_survive_saving(void) {
  g_autoptr(BroteScenario) s = test_scenario(STUDY);
  brote_wording_set(s, "Infected", "Ill <b>");
  brote_wording_set(s, "Time (days)", "Day");
  brote_wording_set(s, "a = [1]", "odd");
  brote_wording_set_title(s, "curves", "Our town");
  g_autofree char *text = brote_scenario_to_text(s);
  g_autoptr(BroteScenario) again = brote_scenario_load(test_write("words.brote", text, -1), NULL);
  g_autoptr(BroteSheet) curves = build(again, "curves"), other = build(again, "rt");
  g_assert_cmpstr(brote_wording_get(again, "a = [1]"), ==, "odd");
  g_assert_cmpstr(g_array_index(curves->figure->legend, BroteKey, 1).label, ==, "Ill <b>");
  g_assert_cmpstr(curves->figure->panels[0].x.title, ==, "Day");
  g_assert_cmpstr(curves->figure->title, ==, "Our town");
  g_assert_null(other->figure->title);
}

static void pins_are_named_for_what_differs(void) {
  g_autoptr(BroteScenario) s = test_scenario(STUDY);
  g_assert_true(brote_scenario_pin(s, "", NULL));
  s->values[s->model->n_compartments] = 500;
  g_autofree char *one = brote_pin_dup_name(s, 0);
  g_assert_cmpstr(one, ==, "N = 228,006");
  s->values[s->model->n_compartments] = 228006;
  s->values[s->model->beta] = 0.50001;
  g_assert_true(brote_scenario_pin(s, "", NULL));
  g_autofree char *first = brote_pin_dup_name(s, 0), *second = brote_pin_dup_name(s, 1);
  g_assert_cmpstr(first, ==, "β = 0.5");
  g_assert_cmpstr(second, ==, "β = 0.50001");
}

static void no_compartment_has_the_colour_of_a_pin(void) {
  g_autoptr(BroteScenario) s = test_scenario("--model dengue");
  for (guint pin = 0; pin < BROTE_MAX_PINS; pin++)
    for (guint i = 0; i < s->model->n_compartments; i++)
      g_assert_cmphex(brote_colour_of_pin(pin), !=, brote_colour_of(s->model, i));
}

/* With R₀ = 2, half stay susceptible at the threshold, and 0.2031879 of them in the end. */
static void the_overshoot_follows_the_final_size(void) {
  g_autoptr(BroteScenario) s = test_scenario(
      "--set N=1e9 --set I=1 --set R=0 --set beta=0.4 --set gamma=0.2 --end 400 --step 0.1");
  s->display.herd = TRUE;
  g_autoptr(BroteSheet) sheet = build(s, "curves");
  const BroteXY *end = last_point(find_series(sheet, "Overshoot"));
  assert_close(end->y, 0.5e9, 1e-8);
  assert_close(end->base, 0.2031879e9, 1e-6);
  g_assert_cmpstr(sheet->headline[sheet->n_headline - 1].value.text, ==, "29.7\u00a0%");
}

static void measles_opens_on_its_waves(void) {
  g_autoptr(BroteScenario) s = test_scenario("--model measles");
  g_autoptr(BroteSheet) sheet = build(s, "curves");
  g_assert_null(find_series(sheet, "Recovered"));
  g_assert_nonnull(find_series(sheet, "Infected"));
}

static void a_formula_does_not_break_at_a_slash(void) {
  static const char text[] = "beta/gamma or a / b";
  g_autoptr(PangoAttrList) breaks = brote_line_breaks_for(text);
  PangoLogAttr places[sizeof text];
  pango_get_log_attrs(text, -1, 0, NULL, places, sizeof text);
  g_assert_true(places[5].is_line_break);
  pango_attr_break(text, sizeof text - 1, breaks, 0, places, sizeof text);
  g_assert_false(places[5].is_line_break || places[18].is_line_break);
  g_assert_true(places[11].is_line_break);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/handling", a_hidden_entry_takes_only_its_own_curves);
  ADD_TEST("/handling", own_words_survive_saving);
  ADD_TEST("/handling", pins_are_named_for_what_differs);
  ADD_TEST("/handling", no_compartment_has_the_colour_of_a_pin);
  ADD_TEST("/handling", the_overshoot_follows_the_final_size);
  ADD_TEST("/handling", measles_opens_on_its_waves);
  ADD_TEST("/handling", a_formula_does_not_break_at_a_slash);
  return g_test_run();
}
