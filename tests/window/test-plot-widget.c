/* No headless compositor can pinch, so the gesture's own signal stands in for the fingers. */
#include <adwaita.h>

#include "app/widgets/plot.h"
#include "support/support.h"

static GObject *find_pinch(GtkWidget *widget) {
  g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(widget);
  for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
    g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
    if (GTK_IS_GESTURE_ZOOM(controller))
      return controller;
  }
  return NULL;
}

static void a_pinch_zooms_by_its_own_scale(void) {
  g_autoptr(BroteFigure) figure = brote_figure_new();
  BrotePanel *panel = brote_figure_add_panel(figure, "x", "y");
  panel->x.include = panel->y.include = (BroteRange){0, 100};
  BrotePlot *plot = g_object_new(BROTE_TYPE_PLOT, NULL);
  GtkWindow *window = g_object_new(GTK_TYPE_WINDOW, "child", plot, NULL);
  brote_plot_set_figure(plot, figure);
  gtk_window_present(window);
  while (!brote_plot_is_zoomed(plot)) { /* which it can be once it has been drawn */
    g_main_context_iteration(NULL, TRUE);
    brote_plot_zoom(plot, 2);
  }
  const BroteRange before = brote_plot_get_viewport(plot).x;
  g_signal_emit_by_name(find_pinch(GTK_WIDGET(plot)), "scale-changed", 1.25);
  g_signal_emit_by_name(find_pinch(GTK_WIDGET(plot)), "scale-changed", 2.0);
  const BroteRange shown = brote_plot_get_viewport(plot).x;
  assert_close(shown.high - shown.low, (before.high - before.low) / 2, 1e-9);
  gtk_window_destroy(window);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  adw_init();
  g_test_add_func("/plot-widget/a_pinch_zooms_by_its_own_scale", a_pinch_zooms_by_its_own_scale);
  return g_test_run();
}
