#include "app/controls/mistake-bar.h"

static void sync_bar(GtkWidget *bar, const BroteScenario *s, gpointer data G_GNUC_UNUSED) {
  gtk_widget_set_visible(bar, s->mistaken_text != NULL);
}

GtkWidget *brote_mistake_bar_new(BroteDocument *document) {
  GtkWidget *bar = brote_paragraph(
      _("The model’s text has a mistake, so the last good model is running."), "aside");
  return brote_watch(document, bar, sync_bar, NULL);
}
