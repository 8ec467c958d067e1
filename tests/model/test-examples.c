/* What the editor offers must run as it is. */
#include "model/catalogue.h"
#include "model/examples.h"
#include "model/parser.h"
#include "support/support.h"

static void every_example_is_a_model_without_slips(void) {
  g_autoptr(BroteModel) sir = brote_model_load("sir", NULL);
  for (const BroteExample *example = brote_examples; example->title; example++) {
    g_autofree char *text = g_strconcat(example->whole ? "" : sir->text, example->text, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(BroteModel) model = brote_model_parse(text, NULL, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(model->slips->len, ==, 0);
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/examples", every_example_is_a_model_without_slips);
  return g_test_run();
}
