/* Bringing case data into the scenario. */
#include <math.h>
#include <string.h>

#include "analysis/observation.h"
#include "app/dialogs/import.h"
#include "app/window/window-private.h"
#include "scenario/phrases.h"

static void adopt(const BroteImported *imported, gpointer data) {
  BroteWindow *self = data;
  g_autoptr(BroteScenario) draft = brote_document_draft(self->document);
  const BroteWord word = imported->cases->dated ? BROTE_WORD_OTHER : imported->cases->time_word;
  g_autoptr(BroteData) series =
      brote_data_from_cases(imported->layout, imported->query, imported->cases);
  BroteLayout *old = self->layout;
  self->layout = brote_layout_ref(imported->layout);
  g_clear_pointer(&old, brote_layout_unref);
  if (!draft->data || !g_str_equal(draft->data->name, series->name)) {
    draft->offset = draft->fit_until = 0;
    draft->differences = FALSE;
    brote_scenario_set_text(draft, "credit", ""); /* it was the old data's */
    /* A calendar says nothing about how many were infected, or at risk, on its first day. */
    for (guint i = 1;
         i <= draft->model->n_compartments && series->origin && series->series[0].points->len > 20;
         i++)
      draft->roles[i].estimate |=
          i == draft->model->n_compartments || BROTE_HAS(draft->model->prevalence, i);
  }
  brote_scenario_set_data(draft, series);
  draft->rest_observed = imported->rest;
  if (word >= BROTE_WORD_DAY && word <= BROTE_WORD_MONTH)
    draft->unit = word == BROTE_WORD_DAY    ? BROTE_DAY
                  : word == BROTE_WORD_WEEK ? BROTE_WEEK
                                            : BROTE_MONTH;
  brote_observation_frame(draft);
  if (!(brote_view_of(draft)->uses & BROTE_USES_SERIES) ||
      !g_str_equal(series->series[0].meaning, "I"))
    g_strlcpy(draft->display.view, "data", sizeof draft->display.view);
  if (!brote_document_commit(self->document, draft, 0) || imported->asked)
    return;
  const char *meaning = series->series[0].meaning;
  g_autofree char *text = g_strdup_printf(_("“%s” was read as: %s"), series->series[0].name,
                                          brote_import_describe_meaning(draft->model, meaning));
  brote_window_offer(self, text, _("Change…"), "win.reimport");
}

typedef struct {
  BroteWindow *window;
  char *path;
  GBytes *pasted;
  BroteQuery *query; /* of an earlier reading, to be changed */
  BroteLayout *layout;
  BroteCases *cases;
} Reading;

static void reading_free(gpointer data) {
  Reading *r = data;
  g_free(r->path);
  g_clear_pointer(&r->pasted, g_bytes_unref);
  g_clear_pointer(&r->query, brote_query_free);
  g_clear_pointer(&r->layout, brote_layout_unref);
  g_clear_pointer(&r->cases, brote_cases_free);
  g_free(r);
}

static gboolean reading_run(gpointer data, BroteProgress *progress, GError **error) {
  Reading *r = data;
  r->layout =
      brote_layout_guess(r->path ? brote_source_open(r->path, error)
                                 : brote_source_new_from_bytes(r->pasted, _("Pasted cells"), error),
                         error);
  g_autoptr(BroteQuery) plain = brote_query_new();
  /* A failure here only means that there are questions to ask. */
  if (r->layout && !r->query && r->layout->region < 0 && !r->layout->is_list)
    r->cases = brote_cases_extract(r->layout, plain, progress, NULL);
  return r->layout && brote_progress_check(progress, error);
}

static void reading_finish(gpointer data, const GError *error) {
  const Reading *r = data;
  g_autoptr(BroteQuery) plain = brote_query_new();
  if (error)
    brote_window_say(r->window, error->message);
  else if (r->cases && r->cases->notices->len == 0)
    adopt(&(BroteImported){r->layout, plain, r->cases, FALSE, FALSE}, r->window);
  else
    brote_import_ask(GTK_WIDGET(r->window), brote_document_get(r->window->document), r->layout,
                     r->query, adopt, r->window);
}

static void start_reading(Reading reading) {
  static const BroteJobClass class = {reading_run, reading_finish, reading_free};
  brote_window_start_job(reading.window, _("Reading…"), &class,
                         g_memdup2(&reading, sizeof reading));
}

void brote_window_import(BroteWindow *self, const char *path) {
  start_reading((Reading){.window = self, .path = g_strdup(path)});
}

void brote_window_import_text(BroteWindow *self, const char *text) {
  start_reading((Reading){.window = self, .pasted = g_bytes_new(text, strlen(text))});
}

static void reimport(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  const BroteScenario *s = brote_document_get(self->document);
  if (s->data && s->data->path)
    start_reading((Reading){.window = self,
                            .path = g_strdup(s->data->path),
                            .query = brote_query_copy(s->data->query)});
  else if (s->data && self->layout && g_str_equal(self->layout->source->name, s->data->name))
    brote_import_ask(GTK_WIDGET(self), s, self->layout, NULL, adopt, self);
  else
    brote_window_say(self, _("These data came with the scenario. Open a file to use others"));
}

static void on_pasted(GObject *clipboard, GAsyncResult *result, gpointer data) {
  g_autoptr(BroteWindow) self = data;
  g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
  if (!gtk_widget_get_realized(GTK_WIDGET(self)))
    return;
  if (text)
    brote_window_import_text(self, text);
  else
    brote_window_say(self, _("The clipboard has no cells. Copy them in a spreadsheet first"));
}

static void paste(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(self)), NULL, on_pasted,
                                g_object_ref(self));
}

void brote_window_init_data(BroteWindow *self) {
  static const BroteAction actions[] = {{"reimport", reimport, NULL, FALSE},
                                        {"paste", paste, NULL, FALSE}};
  brote_window_add_actions(self, actions, G_N_ELEMENTS(actions));
  brote_add_shortcut(GTK_WIDGET(self), "<Control>v", gtk_named_action_new("win.paste"));
}
