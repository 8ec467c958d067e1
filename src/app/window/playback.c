/* In front of a class: pin, play, freeze, present, and drag the edges of measures. */
#include <math.h>

#include "app/window/window-private.h"
#include "base/text.h"
#include "scenario/disease.h"
#include "scenario/phrases.h"

#define PLAY_SECONDS 14.0

static void set_toggle(BroteWindow *self, const char *name, gboolean on) {
  g_action_group_change_action_state(G_ACTION_GROUP(self), name, g_variant_new_boolean(on));
}

static gboolean is_alike(const BroteMeasure *a, const BroteMeasure *b) {
  return a->symbol == b->symbol && a->from == b->from && a->to == b->to &&
         brote_measure_get_rate(a, 1) == brote_measure_get_rate(b, 1);
}

/* Named after what sets it apart from the last pin; the first after its measures, or β and γ. */
static char *dup_pin_name(const BroteScenario *s) {
  const BroteScenario *last = s->pins->len ? s->pins->pdata[s->pins->len - 1] : NULL;
  const BroteModel *model = s->model;
  GString *name = g_string_new(last && last->model != model ? brote_model_get_title(model) : NULL);
  for (guint i = model->n_symbols - 1; i > 0 && name->len < 24; i--) {
    const guint symbol =
        i > model->n_compartments ? model->n_symbols + model->n_compartments - i : i;
    if (last ? last->model != model || last->values[symbol] == s->values[symbol]
             : s->measures->len || ((int)symbol != model->beta && (int)symbol != model->gamma))
      continue;
    const gboolean as_r0 = (int)symbol == model->beta && s->entry == BROTE_ENTRY_R0;
    g_autofree char *part = g_strdup_printf(
        "%s = %s", as_r0 ? "R₀" : model->symbols[symbol].glyph,
        brote_show(as_r0 ? brote_disease_r0(s, s->values) : s->values[symbol], 3).text);
    brote_text_join(name, "; ", part);
  }
  for (guint i = 0; i < s->measures->len && name->len < 24; i++) {
    const BroteMeasure *m = brote_scenario_measure(s, i);
    if (last && i < last->measures->len && is_alike(m, brote_scenario_measure(last, i)))
      continue;
    g_autofree char *what = brote_phrase_dup_measure(s, m);
    g_autofree char *part =
        g_strdup_printf("%s, %s–%s", what, brote_show(m->from, 3).text, brote_show(m->to, 3).text);
    brote_text_join(name, "; ", part);
  }
  if (name->len == 0)
    g_string_printf(name, _("Run %u"), s->pins->len + 1);
  return g_string_free(name, FALSE);
}

static void pin(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  g_autoptr(BroteScenario) draft = brote_document_draft(self->document);
  g_autoptr(GError) error = NULL;
  g_autofree char *name = dup_pin_name(draft);
  g_autofree char *done = g_strdup_printf(_("Pinned as “%s”"), name);
  if (brote_scenario_pin(draft, name, &error))
    brote_document_commit(self->document, draft, 0);
  brote_window_say(self, error ? error->message : done);
}

static void on_time_moved(BroteWindow *self) {
  const double share = gtk_adjustment_get_value(self->clock);
  const BroteScenario *s = brote_document_get(self->document);
  brote_results_set_time(self->results, share < 1 ? share * s->end : NAN);
  gtk_label_set_text(GTK_LABEL(self->clock_label),
                     brote_phrase_span(s->unit, brote_round_digits(share * s->end, 2)).text);
  gtk_widget_set_visible(self->clock_bar, share < 1);
  if (share >= 1)
    set_toggle(self, "play", FALSE);
}

static gboolean on_frame(GtkWidget *widget, GdkFrameClock *clock, gpointer data G_GNUC_UNUSED) {
  BroteWindow *self = BROTE_WINDOW(widget);
  const gint64 now = gdk_frame_clock_get_frame_time(clock),
               elapsed = self->last_frame ? now - self->last_frame : 0;
  self->last_frame = now;
  gtk_adjustment_set_value(self->clock, gtk_adjustment_get_value(self->clock) +
                                            1e-6 * (double)elapsed / PLAY_SECONDS);
  return G_SOURCE_CONTINUE;
}

static void play(BroteWindow *self, GVariant *state) {
  if (self->player)
    gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->player);
  self->player = 0;
  if (!g_variant_get_boolean(state))
    return;
  if (!(brote_view_of(brote_document_get(self->document))->uses & BROTE_USES_TIME))
    brote_document_show_view(self->document, "curves");
  if (gtk_adjustment_get_value(self->clock) >= 1)
    gtk_adjustment_set_value(self->clock, 0);
  self->last_frame = 0;
  self->player = gtk_widget_add_tick_callback(GTK_WIDGET(self), on_frame, NULL, NULL);
}

static void show_all(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  gtk_adjustment_set_value(self->clock, 1);
}
static void freeze(BroteWindow *self, GVariant *state) {
  brote_results_set_frozen(self->results, g_variant_get_boolean(state));
}

static void present(BroteWindow *self, GVariant *state) {
  const gboolean on = g_variant_get_boolean(state);
  if (on == gtk_widget_has_css_class(GTK_WIDGET(self), "presenting"))
    return;
  for (guint i = 0; i < self->details->len; i++)
    gtk_widget_set_visible(self->details->pdata[i], !on);
  gtk_widget_set_visible(self->lectern, on);
  set_toggle(self, "notes", !on);
  (on ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(GTK_WIDGET(self), "presenting");
  (on ? gtk_window_fullscreen : gtk_window_unfullscreen)(GTK_WINDOW(self));
  gtk_paned_set_position(GTK_PANED(self->paned),
                         gtk_paned_get_position(GTK_PANED(self->paned)) + (on ? 30 : -30));
  brote_results_set_presenting(self->results, on);
}

static gboolean on_escape(GtkWidget *window, GVariant *arguments G_GNUC_UNUSED,
                          gpointer data G_GNUC_UNUSED) {
  set_toggle(BROTE_WINDOW(window), "present", FALSE);
  return TRUE;
}

static void on_edge_moved(BroteWindow *self, int handle, gboolean at_end, double time) {
  const BroteScenario *s = brote_document_get(self->document);
  const guint index = (guint)handle - 1;
  if (index >= s->measures->len)
    return;
  const BroteMeasure *m = brote_scenario_measure(s, index);
  const double grain = brote_round_up_nicely(s->end / 250),
               snapped = brote_round_digits(grain * round(time / grain), 12);
  if (at_end)
    brote_document_set(self->document, BROTE_MEASURE(NUMBER, index, to, FALSE),
                       MAX(snapped, m->from + grain));
  else
    brote_document_set(self->document, BROTE_MEASURE(NUMBER, index, from, FALSE),
                       MAX(MIN(snapped, m->to - grain), 0));
}

static void leave_playback(GtkWidget *window, const BroteScenario *s, gpointer data G_GNUC_UNUSED) {
  if (!(brote_view_of(s)->uses & BROTE_USES_TIME))
    show_all(BROTE_WINDOW(window), NULL);
}

void brote_window_init_class(BroteWindow *self) {
  static const BroteAction actions[] = {{"pin", pin, NULL, FALSE},
                                        {"play", play, NULL, TRUE},
                                        {"show-all", show_all, NULL, FALSE},
                                        {"freeze", freeze, NULL, TRUE},
                                        {"present", present, NULL, TRUE}};
  brote_window_add_actions(self, actions, G_N_ELEMENTS(actions));
  g_ptr_array_add(self->details, self->header);
  g_signal_connect_object(self->clock, "value-changed", G_CALLBACK(on_time_moved), self,
                          G_CONNECT_SWAPPED);
  BrotePlot *plot = brote_results_get_plot(self->results);
  g_signal_connect_swapped(plot, "edge-moved", G_CALLBACK(on_edge_moved), self);
  g_signal_connect_object(plot, "grabbed", G_CALLBACK(brote_document_set_dragging), self->document,
                          G_CONNECT_SWAPPED);
  brote_watch(self->document, GTK_WIDGET(self), leave_playback, NULL);
  brote_add_shortcut(GTK_WIDGET(self), "Escape", gtk_callback_action_new(on_escape, NULL, NULL));
}
