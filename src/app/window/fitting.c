/* Fitting, and keeping the fit current when the data file changes. */
#include "analysis/assessment.h"
#include "analysis/fit.h"
#include "app/window/window-private.h"
#include "base/text.h"
#include "scenario/disease.h"
#include "scenario/phrases.h"

typedef struct {
  BroteWindow *window;
  BroteScenario *before, *draft;
  gboolean reloads, fits;
  GPtrArray *notices;
} Fitting;

static gboolean reload(const Fitting *f, BroteProgress *progress, GError **error) {
  BroteScenario *s = f->draft;
  g_autoptr(BroteData) data =
      brote_data_read(s->data->path, s->data->query, f->notices, progress, error);
  if (!data)
    return FALSE;
  /* A date keeps its place on the model's axis, and its series their meanings. */
  if (data->origin && s->data->origin)
    s->offset += ((double)data->origin - s->data->origin) / brote_unit_get_days(s->unit);
  for (guint i = 0; i < MIN(data->n_series, s->data->n_series); i++)
    brote_text_set(&data->series[i].meaning, s->data->series[i].meaning);
  brote_scenario_set_data(s, data);
  brote_observation_frame(s);
  s->end = MAX(s->end, f->before->end);
  return TRUE;
}

static gboolean fitting_run(gpointer data, BroteProgress *progress, GError **error) {
  const Fitting *f = data;
  return (!f->reloads || reload(f, progress, error)) &&
         (!f->fits || brote_fit(f->draft, progress, error));
}

static void fitting_finish(gpointer data, const GError *error) {
  const Fitting *f = data;
  const BroteScenario *now = brote_document_get(f->window->document);
  if (error || now->model != f->before->model || now->data != f->before->data) {
    brote_window_say(f->window,
                     error ? error->message
                           : _("The model or the data changed meanwhile, so the fit was dropped"));
    return;
  }
  f->draft->display = now->display;
  if (!brote_document_commit(f->window->document, f->draft, 0))
    return;
  if (f->fits && !*f->draft->fitted)
    brote_window_say(f->window, _("Stopped. The sliders show the best fit so far"));
  else if (f->notices->len)
    brote_window_say(f->window, ((const BroteNotice *)f->notices->pdata[0])->text);
}

static void fitting_free(gpointer data) {
  Fitting *f = data;
  brote_scenario_unref(f->before);
  brote_scenario_unref(f->draft);
  g_ptr_array_unref(f->notices);
  g_free(f);
}

static void start(BroteWindow *self, gboolean reloads) {
  static const BroteJobClass class = {fitting_run, fitting_finish, fitting_free};
  BroteScenario *s = brote_document_get(self->document);
  if (!s->data || (reloads && !s->data->path)) {
    brote_window_say(self, _("Open a file of case data first"));
    return;
  }
  const Fitting f = {self,    brote_scenario_ref(s),  brote_scenario_copy(s),
                     reloads, !reloads || *s->fitted, brote_notices_new()};
  brote_window_start_job(self, f.fits ? _("Fitting…") : _("Reading…"), &class,
                         g_memdup2(&f, sizeof f));
}

static void fit(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  start(self, FALSE);
}
static void reload_data(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  start(self, TRUE);
}

static void take_growth(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  g_autoptr(BroteScenario) draft = brote_document_draft(self->document);
  g_autoptr(GError) error = NULL;
  double factor = 0;
  draft->entry = BROTE_ENTRY_GROWTH;
  if (brote_assess_early_growth(draft, &factor, &error) &&
      brote_disease_set_growth(draft, factor, &error))
    brote_document_commit(self->document, draft, 0);
  g_autofree char *text =
      g_strdup_printf(_("At first the data grow by a factor of %s %s"), brote_show(factor, 4).text,
                      brote_phrase_per(draft->unit));
  brote_window_say(self, error ? error->message : text);
}

static void on_file_changed(gpointer data) {
  BroteWindow *self = data;
  const BroteScenario *s = brote_document_get(self->document);
  g_autofree char *text = g_strdup_printf(_("“%s” has changed"), s->data->name);
  brote_window_offer(self, text, *s->fitted ? _("Reload and Fit Again") : _("Reload"),
                     "win.reload");
  brote_toast_keep(self->toast); /* a download may end while nobody is looking */
}

static void follow_file(GtkWidget *window, const BroteScenario *s, gpointer data G_GNUC_UNUSED) {
  brote_file_watch_set_path(BROTE_WINDOW(window)->watch, s->data ? s->data->path : NULL);
}

void brote_window_init_fit(BroteWindow *self) {
  static const BroteAction actions[] = {{"fit", fit, NULL, FALSE},
                                        {"reload", reload_data, NULL, FALSE},
                                        {"take-growth", take_growth, NULL, FALSE}};
  brote_window_add_actions(self, actions, G_N_ELEMENTS(actions));
  self->watch = brote_file_watch_new(on_file_changed, self);
  brote_watch(self->document, GTK_WIDGET(self), follow_file, NULL);
}
