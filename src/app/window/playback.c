#include "app/window/playback.h"

#include <math.h>

#include "scenario/phrases.h"

#define PLAY_SECONDS 14.0

typedef struct {
  BrotePart part;
  BroteResults *results;
  GtkWidget *clock_bar, *clock_label;
  GtkAdjustment *clock; /* the share of the duration that has been played */
  guint player;
  gint64 last_frame;
} Playback;

static void on_time_moved(Playback *self) {
  const double share = gtk_adjustment_get_value(self->clock);
  const BroteScenario *s = brote_document_get(self->part.host.document);
  brote_results_set_time(self->results, share < 1 ? share * s->end : NAN);
  gtk_label_set_text(GTK_LABEL(self->clock_label),
                     brote_phrase_span(s->unit, brote_round_digits(share * s->end, 2)).text);
  gtk_widget_set_visible(self->clock_bar, share < 1);
  if (share >= 1)
    brote_part_toggle(&self->part, "play", FALSE);
}

static gboolean on_frame(GtkWidget *widget G_GNUC_UNUSED, GdkFrameClock *clock, gpointer data) {
  Playback *self = data;
  const gint64 now = gdk_frame_clock_get_frame_time(clock),
               elapsed = self->last_frame ? now - self->last_frame : 0;
  self->last_frame = now;
  gtk_adjustment_set_value(self->clock, gtk_adjustment_get_value(self->clock) +
                                            1e-6 * (double)elapsed / PLAY_SECONDS);
  return G_SOURCE_CONTINUE;
}

static void play(Playback *self, GVariant *state) {
  if (self->player)
    gtk_widget_remove_tick_callback(GTK_WIDGET(self->part.host.window), self->player);
  self->player = 0;
  if (!g_variant_get_boolean(state))
    return;
  if (!(brote_view_of(brote_document_get(self->part.host.document))->uses & BROTE_USES_TIME))
    brote_document_show_view(self->part.host.document, "curves");
  if (gtk_adjustment_get_value(self->clock) >= 1)
    gtk_adjustment_set_value(self->clock, 0);
  self->last_frame = 0;
  self->player =
      gtk_widget_add_tick_callback(GTK_WIDGET(self->part.host.window), on_frame, self, NULL);
}

static void show_all(Playback *self, GVariant *parameter G_GNUC_UNUSED) {
  gtk_adjustment_set_value(self->clock, 1);
}
static void freeze(Playback *self, GVariant *state) {
  brote_results_set_frozen(self->results, g_variant_get_boolean(state));
}

static void follow_view(GtkWidget *bar G_GNUC_UNUSED, const BroteScenario *s, gpointer self) {
  if (!(brote_view_of(s)->uses & BROTE_USES_TIME))
    show_all(self, NULL);
}

static void on_loaded(Playback *self) {
  show_all(self, NULL);
  brote_part_toggle(&self->part, "freeze", FALSE);
}

void brote_playback_attach(const BroteHost *host, BroteResults *results, GtkOverlay *overlay) {
  static const BroteAction actions[] = {{"play", G_CALLBACK(play), NULL, TRUE},
                                        {"show-all", G_CALLBACK(show_all), NULL, FALSE},
                                        {"freeze", G_CALLBACK(freeze), NULL, TRUE},
                                        {0}};
  Playback *self = brote_part_new(host, sizeof *self, actions, NULL);
  g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(BROTE_UI("clock-bar.ui"));
  self->results = results;
  self->clock_bar = GTK_WIDGET(gtk_builder_get_object(builder, "clock_bar"));
  self->clock_label = GTK_WIDGET(gtk_builder_get_object(builder, "clock_label"));
  self->clock = GTK_ADJUSTMENT(gtk_builder_get_object(builder, "clock"));
  gtk_overlay_add_overlay(overlay, self->clock_bar);
  g_signal_connect_swapped(self->clock, "value-changed", G_CALLBACK(on_time_moved), self);
  g_signal_connect_swapped(host->document, "loaded", G_CALLBACK(on_loaded), self);
  brote_watch(host->document, self->clock_bar, follow_view, self);
}
