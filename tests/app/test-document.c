#include "app/state/document.h"
#include "support/support.h"

static double beta_of(BroteDocument *document) {
  return brote_document_get(document)->values[4];
}
static void remember(char **reason, const char *text) {
  *reason = g_strdup(text);
}

static void a_refused_value_changes_nothing(void) {
  static const struct {
    guint symbol;
    double value;
    const char *says;
  } cases[] = {
      {4, -1, "negative"}, {4, NAN, "number"}, {1, 1e9, "population"}, {3, 0, "more than 0"}};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(BroteDocument) document = brote_document_new();
    g_autofree char *reason = NULL;
    const BroteScenario *before = brote_document_get(document);
    g_signal_connect_swapped(document, "refused", G_CALLBACK(remember), &reason);
    g_assert_false(brote_document_set(document, BROTE_OF(SYMBOL, cases[i].symbol), cases[i].value));
    assert_mentions(reason ? reason : "", cases[i].says);
    g_assert_true(brote_document_get(document) == before);
  }
}

static void a_drag_is_one_step(void) {
  g_autoptr(BroteDocument) document = brote_document_new();
  for (int drag = 1; drag <= 2; drag++) {
    brote_document_set_dragging(document, TRUE);
    for (int i = 50; i >= 0; i--)
      brote_document_set(document, BROTE_OF(SYMBOL, 4), drag + i);
    brote_document_set_dragging(document, FALSE);
  }
  brote_document_set(document, BROTE_INT(display.log), TRUE);
  brote_document_travel(document, -1);
  g_assert_cmpfloat(beta_of(document), ==, 1);
  brote_document_travel(document, -1);
  g_assert_cmpfloat(beta_of(document), ==, 0.5);
  g_assert_true(brote_document_get(document)->display.log);
  g_assert_false(brote_document_is_modified(document));
  brote_document_travel(document, 1);
  g_assert_cmpfloat(beta_of(document), ==, 1);
  g_assert_true(brote_document_is_modified(document));
}

static void what_is_held_stays(void) {
  g_autoptr(BroteDocument) document = brote_document_new();
  brote_document_set(document, BROTE_OF(PER_PAIR, 0), TRUE);
  g_assert_cmpfloat(beta_of(document), ==, 5e-6);
  brote_document_set(document, BROTE_OF(PER_PAIR, 0), FALSE);
  g_assert_cmpfloat(beta_of(document), ==, 0.5);
  brote_document_set(document, BROTE_INT(entry), BROTE_ENTRY_R0);
  brote_document_set(document, BROTE_OF(PERIOD, 0), 20);
  g_assert_cmpfloat(beta_of(document), ==, 0.25);
  brote_document_set(document, BROTE_INT(entry), BROTE_ENTRY_GROWTH);
  brote_document_set(document, BROTE_OF(GROWTH, 0), 1.1);
  brote_document_set(document, BROTE_OF(SYMBOL, 5), 0.069);
  assert_close(beta_of(document), 0.069 + log(1.1), 1e-13);
}

static void only_moved_sliders_go_without_a_question(void) {
  enum { SLIDER, PIN, MEASURE, TITLE, TRY, MISTAKE, BEDS, RANGE, N_CHANGES };
  for (int change = 0; change < N_CHANGES; change++) {
    g_autoptr(BroteDocument) document = brote_document_new();
    g_autoptr(BroteScenario) draft = brote_document_draft(document);
    draft->values[4] = 0.7;
    draft->end = 50;
    if (change == PIN)
      brote_scenario_pin(draft, "Before", NULL);
    if (change == MEASURE)
      g_array_append_vals(draft->measures, &(BroteMeasure){.symbol = 4, .to = 9}, 1);
    if (change == TITLE || change == TRY)
      brote_scenario_set_text(draft, change == TRY ? "try" : "title", "Mine");
    draft->mistaken_text = g_strdup(change == MISTAKE ? "S ->" : NULL);
    draft->icu_beds = change == BEDS ? 100 : 0;
    draft->roles[4].high = change == RANGE ? 1 : 0;
    g_assert_true(brote_document_commit(document, draft, 0));
    g_assert_cmpint(brote_document_is_precious(document), ==, change != SLIDER);
    brote_document_travel(document, -1);
    g_assert_false(brote_document_is_precious(document));
  }
}

static void saving_notices_what_another_has_saved(void) {
  g_autoptr(BroteDocument) one = brote_document_new();
  g_autoptr(BroteDocument) other = brote_document_new();
  const char *path = test_path("shared.brote");
  g_assert_true(brote_document_save(one, path, NULL));
  brote_document_load(other, brote_document_get(one), path, FALSE);
  g_assert_false(brote_document_would_clash(other, path));
  brote_document_set(one, BROTE_OF(SYMBOL, 4), 0.7);
  g_assert_true(brote_document_save(one, path, NULL));
  g_assert_false(brote_document_would_clash(one, path));
  g_assert_true(brote_document_would_clash(other, path));
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/document", a_refused_value_changes_nothing);
  ADD_TEST("/document", a_drag_is_one_step);
  ADD_TEST("/document", what_is_held_stays);
  ADD_TEST("/document", only_moved_sliders_go_without_a_question);
  ADD_TEST("/document", saving_notices_what_another_has_saved);
  return g_test_run();
}
