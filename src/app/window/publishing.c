/* The scenario as a whole: reports, scripts, and its model as text. */
#include "app/dialogs/editor.h"
#include "app/window/window-private.h"
#include "base/file.h"
#include "views/scenario-export.h"
#include "views/typeset.h"

typedef struct {
  BroteWindow *window;
  BroteScenario *scenario;
  const char *ending;
  char *path;
} Writing;

static gboolean writing_run(gpointer data, BroteProgress *progress, GError **error) {
  const Writing *w = data;
  g_autoptr(GBytes) bytes = brote_scenario_export_build(w->scenario, w->ending, progress, error);
  return bytes &&
         brote_file_write(w->path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}

static void writing_finish(gpointer data, const GError *error) {
  brote_window_say_written(((Writing *)data)->window, ((Writing *)data)->path, error);
}

static void writing_free(gpointer data) {
  Writing *w = data;
  brote_scenario_unref(w->scenario);
  g_free(w->path);
  g_free(w);
}

static void start(BroteWindow *self, const char *path, gpointer ending) {
  static const BroteJobClass class = {writing_run, writing_finish, writing_free};
  const Writing w = {self, brote_scenario_ref(brote_document_get(self->document)), ending,
                     g_strdup(path)};
  brote_window_start_job(self, _("Exporting…"), &class, g_memdup2(&w, sizeof w));
}

static void write_whole(BroteWindow *self, GVariant *parameter) {
  const char *ending = g_intern_string(g_variant_get_string(parameter, NULL)),
             *title = brote_scenario_get_text(brote_document_get(self->document), "title");
  g_autofree char *name = g_strconcat(*title ? title : _("Scenario"), ".", ending, NULL);
  g_autofree char *kind = g_ascii_strup(ending, -1);
  brote_window_choose(self, _("Export"), name, kind, ending, start, (gpointer)ending, NULL);
}

static void copy_latex(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  g_autofree char *latex = brote_typeset_latex(brote_document_get(self->document));
  gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), latex);
  brote_window_say(self, _("Copied"));
}

static void edit_model(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  if (!self->editor)
    g_set_weak_pointer(&self->editor, brote_editor_new(GTK_WIDGET(self), self->document));
  gtk_window_present(self->editor);
}

void brote_window_init_whole(BroteWindow *self) {
  static const BroteAction actions[] = {{"write", write_whole, "s", FALSE},
                                        {"copy-latex", copy_latex, NULL, FALSE},
                                        {"edit-model", edit_model, NULL, FALSE}};
  brote_window_add_actions(self, actions, G_N_ELEMENTS(actions));
}
