/* A saved sample of each format. The sample of a released format must never be edited. Until its
 * release, give the newest sample each new key by hand, with a value that is not the default. */
#include "base/file.h"
#include "scenario/doubts.h"
#include "scenario/fingerprint.h"
#include "scenario/store.h"
#include "solve/run.h"
#include "support/support.h"

static char *read_sample(const char *name) {
  return brote_file_read_text(g_test_get_filename(G_TEST_DIST, "scenario", name, NULL),
                              BROTE_MAX_SCENARIO_BYTES, NULL);
}

static BroteScenario *open_text(const char *text) {
  g_autoptr(GError) error = NULL;
  BroteScenario *s = brote_scenario_from_text(text, &error);
  g_assert_no_error(error);
  return s;
}

static GKeyFile *parse(const char *text) {
  GKeyFile *file = g_key_file_new();
  g_assert_true(
      g_key_file_load_from_data(file, text, (gsize)-1, G_KEY_FILE_KEEP_TRANSLATIONS, NULL));
  return file;
}

static guint symbol(const BroteScenario *s, const char *name) {
  const int found = brote_model_find(s->model, name);
  g_assert_cmpint(found, >=, 0);
  return (guint)found;
}

static void assert_every_key_is_saved_again(const char *name) {
  g_autofree char *text = read_sample(name);
  g_autoptr(BroteScenario) s = open_text(text);
  g_autofree char *saved = brote_scenario_to_text(s);
  g_autoptr(GKeyFile) before = parse(text);
  g_autoptr(GKeyFile) after = parse(saved);
  g_key_file_set_integer(before, "brote", "format", BROTE_FORMAT_VERSION);
  g_auto(GStrv) groups = g_key_file_get_groups(before, NULL);
  for (GStrv group = groups; *group; group++) {
    g_auto(GStrv) keys = g_key_file_get_keys(before, *group, NULL, NULL);
    for (GStrv key = keys; *key; key++) {
      g_autofree char *old = g_key_file_get_value(before, *group, *key, NULL);
      g_autofree char *now = g_key_file_get_value(after, *group, *key, NULL);
      if (g_strcmp0(old, now) != 0)
        g_test_fail_printf("%s: [%s] %s is not “%s” any more", name, *group, *key, old);
    }
  }
}

static void every_value_of_every_format_arrives(void) {
  for (int format = 1; format <= BROTE_FORMAT_VERSION; format++) {
    g_autofree char *name = g_strdup_printf("format-%d.brote", format);
    assert_every_key_is_saved_again(name);
  }
  assert_every_key_is_saved_again("format-1-loose-fit.brote");
}

static void format_1_means_what_it_meant(void) {
  g_autofree char *text = read_sample("format-1.brote");
  g_autoptr(BroteScenario) s = open_text(text);
  g_autoptr(BroteRun) run = brote_run_solve(s, &(BroteSolve){.method = s->method});
  assert_close(run->outputs[BROTE_PEAK], 48.3336435199, 1e-9);
  g_assert_true(s->per_pair && s->unit == BROTE_WEEK && s->measures->len == 2 &&
                s->display.baseline && s->roles[symbol(s, "beta")].high == 5e-5);
  g_assert_cmpstr(brote_scenario_get_text(s->pins->pdata[0], "title"), ==, "SEIR");
  g_assert_cmpstr(g_hash_table_lookup(s->texts, "title[es]"), ==, "Gripe");
  g_assert_cmpstr(s->data->query->where[0], ==, "place=north");
  g_assert_cmpfloat(g_array_index(s->data->series[0].points, BrotePoint, 2).value, ==, 21.5);
  g_assert_true(!s->mistaken_text && !brote_doubt_of(s, symbol(s, "beta")));
}

/* Version 1.0 fitted β and γ to early growth, which fixes only their difference. */
static void a_loose_fit_of_format_1_gets_its_doubts(void) {
  g_autofree char *sample = read_sample("format-1-loose-fit.brote");
  g_autoptr(BroteScenario) s = open_text(sample);
  g_assert_true(brote_fit_is_current(s));
  g_assert_cmpint(brote_doubt_of(s, symbol(s, "beta")), ==, BROTE_DOUBT_UNDETERMINED);
  g_assert_cmpint(brote_doubt_of(s, symbol(s, "gamma")), ==, BROTE_DOUBT_UNDETERMINED);
  g_assert_cmpint(brote_doubt_of_r0(s), ==, BROTE_DOUBT_UNDETERMINED);
  g_assert_true(!brote_doubt_of(s, symbol(s, "N")) && !brote_doubt_of_growth(s));

  g_autoptr(GString) text = g_string_new(sample);
  g_string_replace(text, "beta=0.4", "beta=0.7", 1);
  g_autoptr(BroteScenario) changed = open_text(text->str);
  g_assert_cmpint(brote_doubt_of_r0(changed), ==, BROTE_DOUBT_NONE);
}

static void format_2_keeps_doubts_and_a_draft(void) {
  g_autofree char *text = read_sample("format-2.brote");
  g_autoptr(BroteScenario) s = open_text(text);
  const BroteScenario *pin = s->pins->pdata[0];
  const BroteQuery *query = s->data->query;
  g_autofree char *pointed = g_strjoin(" ", query->sheet, query->year_column, query->month_column,
                                       query->week_column, query->add[0], NULL);
  g_assert_cmpstr(pointed, ==, "Weekly yr mo wk clinic");
  g_assert_true(query->header_line == 3 && query->direction == BROTE_DIRECTION_DOWN);
  g_assert_cmpstr(s->mistaken_text, ==, "N = 100\n  S -> I : beta * (\n");
  g_assert_cmpint(brote_doubt_of(s, symbol(s, "gamma")), ==, BROTE_DOUBT_ON_BOUND);
  g_assert_cmpint(brote_doubt_of_r0(s), ==, BROTE_DOUBT_UNDETERMINED);
  g_assert_cmpint(brote_doubt_of_growth(s), ==, BROTE_DOUBT_POOR_FIT);
  g_assert_cmpint(brote_doubt_of(pin, symbol(pin, "sigma")), ==, BROTE_DOUBT_POOR_FIT);

  /* A doubt ends with its value, and an emptied text is a draft too. */
  s->values[symbol(s, "gamma")] = 2;
  *s->mistaken_text = '\0';
  g_autofree char *saved = brote_scenario_to_text(s);
  g_autoptr(BroteScenario) back = open_text(saved);
  g_assert_cmpint(brote_doubt_of(back, symbol(back, "gamma")), ==, BROTE_DOUBT_NONE);
  g_assert_cmpstr(back->mistaken_text, ==, "");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/formats", every_value_of_every_format_arrives);
  ADD_TEST("/formats", format_1_means_what_it_meant);
  ADD_TEST("/formats", a_loose_fit_of_format_1_gets_its_doubts);
  ADD_TEST("/formats", format_2_keeps_doubts_and_a_draft);
  return g_test_run();
}
