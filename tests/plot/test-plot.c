

#include "plot/export.h"
#include "plot/readout.h"
#include "plot/series.h"
#include "support/support.h"

static BroteFigure *new_line(const double *y, guint count) {
  BroteFigure *figure = brote_figure_new();
  BrotePanel *panel = brote_figure_add_panel(figure, "x <b>&", "y");
  BroteSeries *series = brote_panel_add_series(panel, (BrotePen){.colour = 0xff0000}, "line");
  panel->timed = TRUE;
  for (guint i = 0; i < count; i++)
    brote_series_add(series, i, y[i]);
  return figure;
}

static void ticks_are_round(void) {
  BroteTicks ticks;
  brote_axis_ticks(&(BroteAxis){0}, (BroteRange){0, 239406}, 6, &ticks);
  g_assert_cmpuint(ticks.count, ==, 5);
  g_assert_cmpstr(ticks.labels[4].text, ==, "200,000");
  brote_axis_ticks(&(BroteAxis){.log = TRUE}, (BroteRange){1e-9, 2e3}, 5, &ticks);
  g_assert_cmpstr(ticks.labels[0].text, ==, "10⁻⁹");
  brote_axis_ticks(&(BroteAxis){.first_day = brote_day_from_ymd(2020, 2, 24), .days_per_unit = 1},
                   (BroteRange){0, 86}, 4, &ticks);
  g_assert_cmpstr(ticks.labels[0].text, ==, "Mar 2020");
  g_assert_cmpfloat(ticks.at[0], ==, 6);
  brote_axis_ticks(&(BroteAxis){0}, (BroteRange){-1400, 1300}, 2, &ticks);
  g_assert_cmpuint(ticks.count, ==, 3);
}

static void far_segments_are_cut_in_doubles(void) {
  BroteXY a = {0, 50, 0}, b = {1e10, 1e10 + 50, 0}, lost = {NAN, 0, 0};
  g_assert_true(brote_clip_segment((BroteBox){0, 0, 100, 100}, &a, &b));
  assert_close(b.x, 50, 1e-9);
  g_assert_false(brote_clip_segment((BroteBox){0, 0, 100, 100}, &a, &lost));
}

static BroteXY spike(gsize index, gconstpointer data G_GNUC_UNUSED) {
  return (BroteXY){(double)index, index == 654321 ? 9 : sin((double)index), 0};
}

static void thinning_keeps_the_extremes(void) {
  g_autoptr(BroteFigure) figure = new_line(NULL, 0);
  BroteSeries *series = figure->panels[0].series->pdata[0];
  brote_series_sample(series, 1000001, spike, NULL, (BroteRange){0, 0});
  g_assert_cmpuint(series->points->len, <, 4000);
  g_assert_cmpfloat(brote_axis_fit(&figure->panels[0], TRUE).high, >, 9);
  g_assert_cmpfloat(brote_series_point(series, series->points->len - 1)->x, ==, 1e6);
}

static void a_png_is_white_and_records_its_resolution(void) {
  g_autoptr(BroteFigure) figure = new_line((double[]){1, 3, NAN, 1e300, -1e300, 2}, 6);
  figure->panels[0].y.limit = (BroteRange){0, 4};
  g_autoptr(GBytes) bytes = brote_figure_export(figure, NULL, BROTE_PNG, 900, 600, NULL);
  static const guint8 resolution[] = {'p', 'H', 'Y',  's',
                                      0,   0,   0x2e, 0x23}; /* 11,811 dots a metre */
  gboolean recorded = FALSE;
  for (gsize i = 0; i < 200; i++)
    recorded |=
        memcmp((const char *)g_bytes_get_data(bytes, NULL) + i, resolution, sizeof resolution) == 0;
  g_assert_true(recorded);
  cairo_surface_t *image = cairo_image_surface_create_from_png(
      test_write("a.png", g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes)));
  const guint32 *pixels = (const guint32 *)(gpointer)cairo_image_surface_get_data(image);
  guint red = 0;
  g_assert_cmpint(cairo_image_surface_get_width(image), ==, 900);
  g_assert_cmphex(pixels[0] & 0xffffff, ==, 0xffffff);
  for (gsize i = 0; i < (gsize)900 * 600; i++)
    red += (pixels[i] & 0xffffff) == 0xff0000;
  g_assert_cmpuint(red, >, 500);
  g_assert_cmpuint(red, <, 8000);
  cairo_surface_destroy(image);
  g_assert_null(brote_figure_export(figure, NULL, BROTE_PNG, 100000, 600, NULL));
}

static void the_readout_gives_the_computed_value(void) {
  g_autoptr(BroteFigure) figure = new_line((double[]){1, 3, 7, 2}, 4);
  cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 600, 400);
  cairo_t *cr = cairo_create(image);
  BroteFrame frames[BROTE_MAX_PANELS];
  brote_paint(figure, cr, (BroteBox){0, 0, 600, 400}, &(BroteStyle){.scale = 1}, NULL, frames);
  g_autoptr(BroteReadout) readout = brote_readout_new(
      figure, frames, &(BroteViewport){.playing = FALSE}, brote_frame_x(frames, 2.2), 200);
  g_autofree char *sentence = brote_readout_dup_sentence(readout);
  g_assert_cmpstr(sentence, ==, "x <b>& 2; line 7");
  cairo_destroy(cr);
  cairo_surface_destroy(image);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/plot", ticks_are_round);
  ADD_TEST("/plot", far_segments_are_cut_in_doubles);
  ADD_TEST("/plot", thinning_keeps_the_extremes);
  ADD_TEST("/plot", a_png_is_white_and_records_its_resolution);
  ADD_TEST("/plot", the_readout_gives_the_computed_value);
  return g_test_run();
}
