#include "support/support.h"

#include "model/parser.h"
#include "scenario/options.h"

/* GLib leaks the names of each test's private folders on purpose, so LeakSanitizer is told to
 * watch the tests themselves and not what runs between them. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
static void watch_leaks(gboolean watch) {
  static gboolean watching = TRUE;
  if (watch != watching)
    (watch ? __lsan_enable : __lsan_disable)();
  watching = watch;
}
#else
static void watch_leaks(gboolean watch) {
  (void)watch;
}
#endif

static void run(gconstpointer function) {
  watch_leaks(TRUE);
  ((GTestFunc)function)();
  watch_leaks(FALSE);
}

void test_add(const char *path, GTestFunc function) {
  watch_leaks(FALSE);
  g_test_add_data_func(path, (gconstpointer)function, run);
}

void test_init(int *argc, char ***argv) {
  g_test_init(argc, argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
  g_setenv("LC_ALL", "C.UTF-8", TRUE);
  brote_setup("en");
}

BroteScenario *test_try_scenario(const char *line, GError **error) {
  g_autofree char *whole = g_strconcat("test ", line, NULL);
  g_auto(GStrv) words = NULL;
  g_auto(BroteOptions) options = {0};
  g_autoptr(GOptionContext) context = g_option_context_new(NULL);
  g_autoptr(GPtrArray) notices = brote_notices_new();
  brote_options_add_scenario(&options, context);
  brote_options_add_data(&options, context);
  g_assert_true(g_shell_parse_argv(whole, NULL, &words, NULL));
  return g_option_context_parse_strv(context, &words, error)
             ? brote_options_build(&options, words[1], notices, error)
             : NULL;
}

BroteScenario *test_scenario(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *line = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_autoptr(GError) error = NULL;
  BroteScenario *scenario = test_try_scenario(line, &error);
  g_assert_no_error(error);
  return scenario;
}

BroteScenario *test_scenario_of_model(const char *text) {
  g_autoptr(GError) error = NULL;
  g_autoptr(BroteModel) model = brote_model_parse(text, NULL, &error);
  g_assert_no_error(error);
  return brote_scenario_new(model);
}

BroteScenario *test_random_scenario(GRand *random) {
  static const char *const names[] = {"si",     "sis",  "sir",  "sirs",
                                      "sirs-v", "seir", "sird", "sir-births"};
  BroteScenario *s =
      test_scenario("--model %s", names[g_rand_int_range(random, 0, G_N_ELEMENTS(names))]);
  const guint n = s->model->n_compartments;
  s->values[n] = pow(10, g_rand_double_range(random, 0, 8));
  for (guint i = 1; i < s->model->n_symbols; i++)
    if (i != n)
      s->values[i] = g_rand_double(random) * (i < n ? 0.05 * s->values[n] : 0.8);
  s->end = g_rand_double_range(random, 5, 120);
  s->step = g_rand_double_range(random, 0.05, 0.6);
  s->method = (BroteMethod)g_rand_int_range(random, 0, BROTE_N_METHODS);
  brote_scenario_convert_beta(s, g_rand_boolean(random));
  for (int left = g_rand_int_range(random, 0, 4); left > 0; left--) {
    BroteMeasure m = {.symbol = s->model->vaccinated >= 0 && g_rand_boolean(random)
                                    ? BROTE_VACCINATION
                                    : s->model->beta,
                      .from = g_rand_double(random) * s->end};
    m.to = m.from + g_rand_double_range(random, 0.1, 40);
    m.amount = g_rand_double(random) * (m.symbol == BROTE_VACCINATION ? 0.05 * s->values[n] : 1);
    g_array_append_val(s->measures, m);
  }
  g_assert_true(brote_scenario_check(s, NULL));
  return s;
}

const char *test_path(const char *name) {
  g_assert_cmpint(g_mkdir_with_parents(g_get_user_cache_dir(), 0700), ==, 0);
  char *path = g_build_filename(g_get_user_cache_dir(), name, NULL);
  g_test_queue_free(path);
  return path;
}

const char *test_write(const char *name, const char *content, gssize size) {
  const char *path = test_path(name);
  g_assert_true(g_file_set_contents(path, content, size, NULL));
  return path;
}
