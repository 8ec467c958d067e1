#include "app/window/fitting.h"

#include "analysis/assessment.h"
#include "analysis/fit.h"
#include "analysis/remedy.h"
#include "app/controls/binding.h"
#include "app/state/file-watch.h"
#include "app/widgets/toast.h"
#include "base/text.h"
#include "scenario/disease.h"
#include "scenario/phrases.h"

typedef struct {
  BrotePart part;
  BroteFileWatch *watch; /* of the data file */
} Fitting;

typedef struct {
  Fitting *owner;
  BroteScenario *before, *draft;
  gboolean reloads, fits;
  GPtrArray *notices;
} Task;

static gboolean reload(const Task *f, BroteProgress *progress, GError **error) {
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

static gboolean task_run(gpointer data, BroteProgress *progress, GError **error) {
  const Task *f = data;
  return (!f->reloads || reload(f, progress, error)) &&
         (!f->fits || brote_fit(f->draft, progress, error));
}

static void task_finish(gpointer data, const GError *error) {
  const Task *f = data;
  const BroteScenario *now = brote_document_get(f->owner->part.host.document);
  if (error || now->model != f->before->model || now->data != f->before->data) {
    brote_part_say(&f->owner->part,
                   error ? error->message
                         : _("The model or the data changed meanwhile, so the fit was dropped"));
    return;
  }
  f->draft->display = now->display;
  if (!brote_document_commit(f->owner->part.host.document, f->draft, 0))
    return;
  brote_remedy_report_method(f->before->method, f->draft, f->notices);
  if (f->fits && !*f->draft->fitted)
    brote_part_say(&f->owner->part, _("Stopped. The sliders show the best fit so far"));
  else if (f->notices->len)
    brote_part_say(&f->owner->part, ((const BroteNotice *)f->notices->pdata[0])->text);
}

static void task_free(gpointer data) {
  Task *f = data;
  brote_scenario_unref(f->before);
  brote_scenario_unref(f->draft);
  g_ptr_array_unref(f->notices);
  g_free(f);
}

static void start(Fitting *self, gboolean reloads) {
  static const BroteJobClass class = {task_run, task_finish, task_free};
  BroteScenario *s = brote_document_get(self->part.host.document);
  if (!s->data || (reloads && !s->data->path)) {
    brote_part_say(&self->part, _("Open a file of case data first"));
    return;
  }
  const Task f = {self,    brote_scenario_ref(s),  brote_scenario_copy(s),
                  reloads, !reloads || *s->fitted, brote_notices_new()};
  brote_part_start_job(&self->part, f.fits ? _("Fitting…") : _("Reading…"), &class,
                       g_memdup2(&f, sizeof f));
}

static void fit(Fitting *self, GVariant *parameter G_GNUC_UNUSED) {
  start(self, FALSE);
}
static void reload_data(Fitting *self, GVariant *parameter G_GNUC_UNUSED) {
  start(self, TRUE);
}

static void take_growth(Fitting *self, GVariant *parameter G_GNUC_UNUSED) {
  g_autoptr(BroteScenario) draft = brote_document_draft(self->part.host.document);
  g_autoptr(GError) error = NULL;
  double factor = 0;
  draft->entry = BROTE_ENTRY_GROWTH;
  if (brote_assess_early_growth(draft, &factor, &error) &&
      brote_disease_set_growth(draft, factor, &error))
    brote_document_commit(self->part.host.document, draft, 0);
  g_autofree char *text =
      g_strdup_printf(_("At first the data grow by a factor of %s %s"), brote_show(factor, 4).text,
                      brote_phrase_per(draft->unit));
  brote_part_say(&self->part, error ? error->message : text);
}

static void on_file_changed(gpointer data) {
  Fitting *self = data;
  const BroteScenario *s = brote_document_get(self->part.host.document);
  g_autofree char *text = g_strdup_printf(_("“%s” has changed"), s->data->name);
  brote_part_offer(&self->part, text, *s->fitted ? _("Reload and Fit Again") : _("Reload"),
                   "win.reload");
  brote_toast_keep(self->part.host.toast); /* a download may end while nobody is looking */
}

static void follow_file(GtkWidget *window G_GNUC_UNUSED, const BroteScenario *s, gpointer data) {
  const Fitting *self = data;
  if (self->watch)
    brote_file_watch_set_path(self->watch, s->data ? s->data->path : NULL);
}

static void close_part(Fitting *self) {
  g_clear_pointer(&self->watch, brote_file_watch_free);
}

void brote_fitting_attach(const BroteHost *host) {
  static const BroteAction actions[] = {{"fit", G_CALLBACK(fit), NULL, FALSE},
                                        {"reload", G_CALLBACK(reload_data), NULL, FALSE},
                                        {"take-growth", G_CALLBACK(take_growth), NULL, FALSE},
                                        {0}};
  Fitting *self = brote_part_new(host, sizeof *self, actions, G_CALLBACK(close_part));
  self->watch = brote_file_watch_new(on_file_changed, self);
  brote_watch(self->part.host.document, GTK_WIDGET(self->part.host.window), follow_file, self);
}
