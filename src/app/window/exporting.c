/* Exporting what is on screen. The sheet is built again, in full and off the main thread. */
#include <string.h>

#include "app/state/settings.h"
#include "app/widgets/table-view.h"
#include "app/window/window-private.h"
#include "base/file.h"
#include "base/text.h"
#include "plot/export.h"

enum { CSV = BROTE_PDF + 1 };
static const char *const endings[] = {"png", "svg", "pdf", "csv", NULL};

typedef struct {
  BroteWindow *window;
  BroteScenario *scenario;
  BroteViewport viewport;
  int format, width, height;
  gboolean caption, decimal_comma;
  char *path; /* NULL for the clipboard */
  GBytes *bytes;
} Export;

static void export_free(gpointer data) {
  Export *e = data;
  brote_scenario_unref(e->scenario);
  g_clear_pointer(&e->bytes, g_bytes_unref);
  g_free(e->path);
  g_free(e);
}

static gboolean export_run(gpointer data, BroteProgress *progress, GError **error) {
  Export *e = data;
  const BroteRequest request = {BROTE_EFFORT_FULL, e->format == CSV, e->caption, e->viewport.x};
  g_autoptr(BroteSheet) sheet =
      brote_sheet_build(e->scenario, brote_view_of(e->scenario), request, progress);
  if (sheet->obstacle)
    return brote_fail(error, "%s", sheet->obstacle->message);
  e->bytes =
      e->format == CSV
          ? g_string_free_to_bytes(brote_table_to_csv(
                sheet->table, e->decimal_comma ? (BroteDialect){';', ',', TRUE} : BROTE_CSV_PLAIN))
          : brote_figure_export(sheet->figure, &e->viewport, (BroteFormat)e->format, e->width,
                                e->height, error);
  return e->bytes && (!e->path || brote_file_write(e->path, g_bytes_get_data(e->bytes, NULL),
                                                   g_bytes_get_size(e->bytes), error));
}

void brote_window_say_written(BroteWindow *self, const char *path, const GError *error) {
  g_autofree char *name = g_filename_display_basename(path);
  g_autofree char *text = g_strdup_printf(_("Saved “%s”"), name);
  brote_window_say(self, error ? error->message : text);
}

static void export_finish(gpointer data, const GError *error) {
  const Export *e = data;
  if (e->path || error) {
    brote_window_say_written(e->window, e->path ? e->path : "", error);
    return;
  }
  g_autoptr(GdkContentProvider) picture = gdk_content_provider_new_for_bytes("image/png", e->bytes);
  gdk_clipboard_set_content(gtk_widget_get_clipboard(GTK_WIDGET(e->window)), picture);
  brote_window_say(e->window, _("Copied"));
}

static void start(BroteWindow *self, const char *path, gpointer data) {
  static const BroteJobClass class = {export_run, export_finish, export_free};
  Export *e = g_memdup2(data, sizeof *e);
  brote_scenario_ref(e->scenario);
  e->path = g_strdup(path);
  /* Whoever types "figure.pdf" wants a PDF, whatever the dialog said. */
  g_autofree char *ending =
      g_ascii_strdown(path && strrchr(path, '.') ? strrchr(path, '.') + 1 : "", -1);
  if (brote_text_index(ending, endings) >= 0 && e->format != CSV)
    e->format = brote_text_index(ending, endings);
  brote_window_start_job(self, _("Exporting…"), &class, e);
}

/* NULL, after saying why, if there is nothing to export. */
static Export *export_new(BroteWindow *self, int format) {
  const BroteSheet *sheet = brote_results_get_sheet(self->results);
  GSettings *settings = brote_settings_get();
  if (!sheet || sheet->obstacle) {
    brote_window_say(self, _("There is nothing to export on this page"));
    return NULL;
  }
  const Export e = {self,
                    brote_scenario_ref(sheet->scenario),
                    brote_plot_get_viewport(brote_results_get_plot(self->results)),
                    format,
                    g_settings_get_int(settings, "export-width"),
                    g_settings_get_int(settings, "export-height"),
                    g_settings_get_boolean(settings, "export-caption"),
                    g_settings_get_boolean(settings, "decimal-comma"),
                    NULL,
                    NULL};
  return g_memdup2(&e, sizeof e);
}

static void copy(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  Export *e = export_new(self, BROTE_PNG);
  if (!e)
    return;
  if (brote_view_of(e->scenario)->uses & BROTE_ONLY_TABLE)
    brote_table_view_copy(brote_results_get_table(self->results));
  else
    start(self, NULL, e);
  export_free(e);
}

static void on_save(GtkWindow *dialog) {
  BroteWindow *self = BROTE_WINDOW(gtk_window_get_transient_for(dialog));
  Export *e = export_new(
      self, (int)adw_combo_row_get_selected(g_object_get_data(G_OBJECT(dialog), "format")));
  gtk_window_destroy(dialog);
  if (!e)
    return;
  g_autofree char *name =
      g_strconcat(_(brote_view_of(e->scenario)->title), ".", endings[e->format], NULL);
  g_autofree char *kind = g_ascii_strup(endings[e->format], -1);
  brote_window_choose(self, _("Export"), name, kind, endings[e->format], start, e, export_free);
}

static void on_format(AdwComboRow *row, GParamSpec *property G_GNUC_UNUSED, GtkBuilder *builder) {
  static const char *const figure_rows[] = {"width_row", "height_row", "caption_row"};
  const gboolean table = adw_combo_row_get_selected(row) == CSV;
  for (gsize i = 0; i < G_N_ELEMENTS(figure_rows); i++)
    g_object_set(gtk_builder_get_object(builder, figure_rows[i]), "visible", !table, NULL);
  g_object_set(gtk_builder_get_object(builder, "comma_row"), "visible", table, NULL);
}

static void export_dialog(BroteWindow *self, GVariant *table) {
  static const char *const keys[][3] = {{"export-width", "width", "value"},
                                        {"export-height", "height", "value"},
                                        {"export-caption", "caption", "active"},
                                        {"decimal-comma", "comma", "active"}};
  Export *e = export_new(self, BROTE_PNG);
  if (!e)
    return;
  const gboolean only_table = (brote_view_of(e->scenario)->uses & BROTE_ONLY_TABLE) != 0;
  export_free(e);
  GtkBuilder *builder = NULL;
  GtkWindow *dialog = brote_dialog_load(&builder, BROTE_UI("export.ui"), GTK_WIDGET(self));
  GObject *format = gtk_builder_get_object(builder, "format");
  g_autoptr(GVariant) chosen = g_settings_get_user_value(brote_settings_get(), "decimal-comma");
  if (!chosen && brote_number_get_decimal_mark() == ',')
    g_settings_set_boolean(brote_settings_get(), "decimal-comma", TRUE);
  for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
    g_settings_bind(brote_settings_get(), keys[i][0], gtk_builder_get_object(builder, keys[i][1]),
                    keys[i][2], G_SETTINGS_BIND_DEFAULT);
  g_signal_connect(format, "notify::selected", G_CALLBACK(on_format), builder);
  g_object_set(format, "selected", only_table || g_variant_get_boolean(table) ? CSV : BROTE_PNG,
               "sensitive", !only_table, NULL);
  g_object_set_data(G_OBJECT(dialog), "format", format);
  g_signal_connect_swapped(gtk_builder_get_object(builder, "save"), "clicked", G_CALLBACK(on_save),
                           dialog);
  gtk_window_set_focus(dialog, gtk_window_get_default_widget(dialog));
  gtk_window_present(dialog);
}

void brote_window_init_export(BroteWindow *self) {
  static const BroteAction actions[] = {{"export", export_dialog, "b", FALSE},
                                        {"copy", copy, NULL, FALSE}};
  brote_window_add_actions(self, actions, G_N_ELEMENTS(actions));
}
