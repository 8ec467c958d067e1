/* Exporting the whole scenario. */
#include "app/window-private.h"
#include "base/file.h"
#include "views/report.h"

typedef struct {
  BroteWindow *window;
  BroteScenario *scenario;
  const char *ending;
  char *path;
} Writing;

static gboolean writing_run(gpointer data, BroteProgress *progress, GError **error) {
  const Writing *w = data;
  g_autoptr(GBytes) bytes = brote_report_build(
      w->scenario, g_str_equal(w->ending, "pdf") ? BROTE_REPORT_PDF : BROTE_REPORT_HTML, progress,
      error);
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

void brote_window_init_report(BroteWindow *self) {
  static const BroteAction actions[] = {{"write", write_whole, "s", FALSE}};
  brote_window_add_actions(self, actions, G_N_ELEMENTS(actions));
}
