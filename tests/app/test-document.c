#include "app/document.h"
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

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/document", a_refused_value_changes_nothing);
  ADD_TEST("/document", a_drag_is_one_step);
  ADD_TEST("/document", what_is_held_stays);
  return g_test_run();
}
