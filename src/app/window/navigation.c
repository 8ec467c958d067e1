#include "app/window/navigation.h"

#include "app/dialogs/help.h"

typedef struct {
  BrotePart part;
  BroteResults *results;
  char last_view[BROTE_N_PAGES][24]; /* each page comes back as it was left */
} Navigation;

static void stop(Navigation *self, GVariant *parameter G_GNUC_UNUSED) {
  brote_busy_bar_stop(self->part.host.busy);
}

static void show_page(Navigation *self, GVariant *page) {
  const BroteView *view = brote_views;
  while (view->id && (int)view->page != g_variant_get_int32(page))
    view++;
  if (view->id)
    brote_document_show_view(self->part.host.document,
                             *self->last_view[view->page] ? self->last_view[view->page] : view->id);
}

static void show_view(Navigation *self, GVariant *id) {
  brote_document_show_view(self->part.host.document, g_variant_get_string(id, NULL));
}

static void say(Navigation *self, GVariant *text) {
  brote_part_say(&self->part, g_variant_get_string(text, NULL));
}
static void zoom(Navigation *self, GVariant *factor) {
  brote_plot_zoom(brote_results_get_plot(self->results), g_variant_get_double(factor));
}
static void help(Navigation *self, GVariant *parameter G_GNUC_UNUSED) {
  brote_help_show(GTK_WIDGET(self->part.host.window));
}
static void focus_plot(Navigation *self, GVariant *parameter G_GNUC_UNUSED) {
  gtk_widget_grab_focus(GTK_WIDGET(brote_results_get_plot(self->results)));
}

static void follow_view(GtkWidget *window G_GNUC_UNUSED, const BroteScenario *s, gpointer data) {
  Navigation *self = data;
  const BroteView *view = brote_view_of(s);
  g_strlcpy(self->last_view[view->page], view->id, sizeof self->last_view[0]);
  g_simple_action_set_state(brote_part_get_action(&self->part, "page"),
                            g_variant_new_int32((int)view->page));
}

void brote_navigation_attach(const BroteHost *host, BroteResults *results) {
  static const BroteAction actions[] = {{"page", G_CALLBACK(show_page), "i", TRUE},
                                        {"view", G_CALLBACK(show_view), "s", FALSE},
                                        {"zoom", G_CALLBACK(zoom), "d", FALSE},
                                        {"focus-plot", G_CALLBACK(focus_plot), NULL, FALSE},
                                        {"say", G_CALLBACK(say), "s", FALSE},
                                        {"stop", G_CALLBACK(stop), NULL, FALSE},
                                        {"help", G_CALLBACK(help), NULL, FALSE},
                                        {0}};
  Navigation *self = brote_part_new(host, sizeof *self, actions, NULL);
  self->results = results;
  brote_watch(host->document, GTK_WIDGET(host->window), follow_view, self);
}
