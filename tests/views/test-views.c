#include "analysis/fit.h"
#include "model/catalogue.h"
#include "plot/export.h"
#include "support/support.h"
#include "views/view.h"

static BroteSheet *build(BroteScenario *s, const char *view) {
  return brote_sheet_build(s, brote_view_find(view), (BroteRequest){.table = TRUE, .caption = TRUE},
                           NULL);
}

/* What R(t) from the counts and the comparison of fits need. */
static BroteScenario *new_pinned_fit(void) {
  const char *data =
      test_write("b.csv", "day,cases\n1,12\n2,15\n3,24\n4,30\n5,44\n6,58\n7,81\n8,99\n9,140\n", -1);
  BroteScenario *s = test_scenario("--end 30 --set gamma=0.4 --observe new --data %s", data);
  s->serial_mean = s->serial_sd = 2.5;
  s->roles[s->model->gamma].estimate = FALSE;
  g_assert_true(brote_fit(s, NULL, NULL) && brote_scenario_pin(s, "First", NULL));
  return s;
}

static void every_view_of_every_model_paints(void) {
  const char *data = test_write("a.csv", "day,cases\n1,3\n2,8\n4,20\n", -1);
  g_auto(GStrv) models = brote_model_list();
  g_autoptr(BroteScenario) fitted = new_pinned_fit();
  for (guint i = 0; models[i]; i++) {
    g_autoptr(BroteScenario) s =
        test_scenario("--model %s --end 30 --step 0.5 --data %s", models[i], data);
    s->display.log = i % 2 == 1;
    s->runs = 20;
    for (const BroteView *view = brote_views; view->id; view++) {
      const gboolean needs_more = g_str_equal(view->id, "cori") || g_str_equal(view->id, "fits");
      g_autoptr(BroteSheet) sheet =
          build(needs_more && g_str_equal(models[i], "sir") ? fitted : s, view->id);
      if (g_str_equal(models[i], "sir"))
        g_assert_no_error(sheet->obstacle);
      if (sheet->obstacle)
        continue;
      g_autoptr(GBytes) svg = brote_figure_export(sheet->figure, NULL, BROTE_SVG, 1200, 800, NULL);
      g_assert_cmpuint(g_bytes_get_size(svg), >, 2000);
      g_assert_cmpuint(brote_table_count_rows(sheet->table), >, 0);
      g_assert_cmpuint(sheet->table->numbers->len % sheet->table->headers->len, ==, 0);
    }
  }
}

static void a_blow_up_does_not_wreck_the_axes(void) {
  g_autoptr(BroteScenario) s = test_scenario("--set beta=9 --step 1 --method euler");
  g_autoptr(BroteSheet) sheet = build(s, "curves");
  const BroteRange range = brote_axis_fit(&sheet->figure->panels[0], TRUE);
  g_assert_nonnull(brote_notices_find(sheet->notices, "diverged"));
  g_assert_true(range.low < 0 && range.low > -5e4 && range.high > 1e5 && range.high < 1.5e5);
}

static void errors_come_with_their_curves(void) {
  g_autoptr(BroteScenario) s = test_scenario(STUDY);
  g_autoptr(BroteSheet) sheet = build(s, "error");
  g_assert_cmpstr(sheet->table->headers->pdata[11], ==, "I Euler error");
  assert_close(g_array_index(sheet->table->numbers, double, 30 * 16 + 11) /
                   g_array_index(sheet->table->numbers, double, 30 * 16 + 8),
               0.712480448578, 1e-9);
}

static void the_run_without_measures_has_none(void) {
  g_autoptr(BroteScenario) s = test_scenario("--set I=1e-6 --change beta=5:20:0.1 --end 10");
  s->display.baseline = TRUE;
  g_autoptr(BroteSheet) sheet = build(s, "rt");
  const GPtrArray *series = sheet->figure->panels[0].series;
  assert_close(brote_series_point(series->pdata[0], 20)->y, 5, 1e-6);
  assert_close(brote_series_point(series->pdata[1], 20)->y, 0.5, 1e-6);
}

/* No parameter is determined by early growth, but the curve through the points is. */
static void an_undetermined_fit_has_a_narrow_band(void) {
  g_autoptr(GString) csv = g_string_new("day,total\n");
  for (int day = 0; day < 64; day++)
    g_string_append_printf(csv, "%d,%.0f\n", day, 2e-4 * exp(0.2 * day) * (1 + 0.1 * sin(day)));
  g_autoptr(BroteScenario) s =
      test_scenario("--data %s --observe cumulative", test_write("a.csv", csv->str, -1));
  for (guint i = 1; i < s->model->n_symbols; i++)
    s->roles[i].estimate = i != 2;
  g_assert_true(brote_fit(s, NULL, NULL));
  g_autoptr(BroteSheet) sheet = build(s, "data");
  g_assert_nonnull(brote_notices_find(sheet->notices, "not-identifiable"));
  g_autoptr(BroteSheet) curves =
      brote_sheet_build(s, brote_views, (BroteRequest){.caption = TRUE}, NULL);
  g_assert_nonnull(brote_notices_find(curves->notices, "not-identifiable"));
  assert_mentions(curves->figure->caption, "only one possibility.");
  assert_mentions(curves->figure->caption, "Data: a.csv (total).");
  const BroteSeries *band = sheet->figure->panels[0].series->pdata[0];
  g_assert_cmpint(band->pen.shape, ==, BROTE_AREA);
  for (guint i = 0; i < band->points->len && brote_series_point(band, i)->x <= 63; i++)
    g_assert_cmpfloat(brote_series_point(band, i)->y, <, 100);
}

static void one_step_by_hand(void) {
  g_autoptr(BroteScenario) s = test_scenario("--set N=100 --set I=10 --step 2 --method heun");
  g_autoptr(BroteSheet) sheet = build(s, "step");
  g_autoptr(GString) csv = brote_table_to_csv(sheet->table, (BroteDialect){'|', '.', FALSE});
  assert_mentions(csv->str, "|0|-4.5|3.5|1\ny + h·k₁|2|81|17|2\n");
  assert_mentions(csv->str, "y + h·(k₁ + k₂)/2|2|78.615|18.685|2.7\n");
}

static void csv_for_spanish_spreadsheets(void) {
  g_autoptr(BroteTable) table = brote_table_new();
  brote_table_add_columns(table, "a;b", "t", NULL);
  brote_table_add_word(table, "=1+\"2\"");
  brote_table_add(table, -0.25);
  g_autoptr(GString) csv = brote_table_to_csv(table, (BroteDialect){';', ',', TRUE});
  g_assert_cmpstr(csv->str, ==, "\xef\xbb\xbf\"a;b\";t\n\"'=1+\"\"2\"\"\";-0,25\n");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/views", every_view_of_every_model_paints);
  ADD_TEST("/views", a_blow_up_does_not_wreck_the_axes);
  ADD_TEST("/views", errors_come_with_their_curves);
  ADD_TEST("/views", the_run_without_measures_has_none);
  ADD_TEST("/views", an_undetermined_fit_has_a_narrow_band);
  ADD_TEST("/views", one_step_by_hand);
  ADD_TEST("/views", csv_for_spanish_spreadsheets);
  return g_test_run();
}
