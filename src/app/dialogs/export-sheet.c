#include "app/dialogs/export-sheet.h"

#include "app/state/settings.h"

typedef struct {
  AdwComboRow *format;
  BroteExportChosen chosen;
  gpointer data;
} Answer;

static void on_save(GtkWindow *dialog) {
  const Answer answer = *(const Answer *)g_object_get_data(G_OBJECT(dialog), "answer");
  const int format = (int)adw_combo_row_get_selected(answer.format);
  gtk_window_destroy(dialog);
  answer.chosen(format, answer.data);
}

static void on_format(AdwComboRow *row, GParamSpec *property G_GNUC_UNUSED, GtkBuilder *builder) {
  static const char *const figure_rows[] = {"width_row", "height_row", "caption_row"};
  const gboolean table = adw_combo_row_get_selected(row) == BROTE_CSV;
  for (gsize i = 0; i < G_N_ELEMENTS(figure_rows); i++)
    g_object_set(gtk_builder_get_object(builder, figure_rows[i]), "visible", !table, NULL);
  g_object_set(gtk_builder_get_object(builder, "comma_row"), "visible", table, NULL);
}

static void bind_settings(GtkBuilder *builder) {
  static const char *const keys[][3] = {{"export-width", "width", "value"},
                                        {"export-height", "height", "value"},
                                        {"export-caption", "caption", "active"},
                                        {"decimal-comma", "comma", "active"}};
  g_autoptr(GVariant) chosen = g_settings_get_user_value(brote_settings_get(), "decimal-comma");
  if (!chosen && brote_number_get_decimal_mark() == ',')
    g_settings_set_boolean(brote_settings_get(), "decimal-comma", TRUE);
  for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
    g_settings_bind(brote_settings_get(), keys[i][0], gtk_builder_get_object(builder, keys[i][1]),
                    keys[i][2], G_SETTINGS_BIND_DEFAULT);
}

void brote_export_sheet_show(GtkWidget *parent, BroteDocument *document G_GNUC_UNUSED,
                             const BroteSheet *sheet, gboolean as_table, BroteExportChosen chosen,
                             gpointer data) {
  const gboolean only_table = (sheet->view->uses & BROTE_ONLY_TABLE) != 0;
  GtkBuilder *builder = NULL;
  GtkWindow *dialog = brote_dialog_load(&builder, BROTE_UI("export.ui"), parent);
  AdwComboRow *format = ADW_COMBO_ROW(gtk_builder_get_object(builder, "format"));
  bind_settings(builder);
  g_signal_connect(format, "notify::selected", G_CALLBACK(on_format), builder);
  g_object_set(format, "selected", only_table || as_table ? BROTE_CSV : BROTE_PNG, "sensitive",
               !only_table, NULL);
  g_object_set_data_full(G_OBJECT(dialog), "answer",
                         g_memdup2(&(Answer){format, chosen, data}, sizeof(Answer)), g_free);
  g_signal_connect_swapped(gtk_builder_get_object(builder, "save"), "clicked", G_CALLBACK(on_save),
                           dialog);
  gtk_window_set_focus(dialog, gtk_window_get_default_widget(dialog));
  gtk_window_present(dialog);
}
