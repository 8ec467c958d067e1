#include "app/pages/headline.h"

#include "app/widgets/wrap-box.h"

static GtkWidget *new_tile(void) {
  GtkWidget *tile = brote_box(GTK_ORIENTATION_VERTICAL, 0);
  brote_add(tile, brote_label("", "hint"));
  brote_add(tile, brote_label("", "key-figure"));
  return tile;
}

static void show_value(GtkWidget *label, const BroteKeyFigure *figure) {
  g_autofree char *markup = g_markup_printf_escaped(
      *figure->detail.text ? "%s <span size='77%%' weight='normal'>%s</span>" : "%s%s",
      figure->value.text, figure->detail.text);
  gtk_label_set_markup(GTK_LABEL(label), markup);
}

GtkWidget *brote_headline_new(void) {
  GtkWidget *headline = brote_wrap_box(20);
  for (guint i = 0; i < BROTE_MAX_KEY_FIGURES; i++)
    brote_add(headline, new_tile());
  return headline;
}

void brote_headline_show(GtkWidget *headline, const BroteSheet *sheet, gboolean steady) {
  GtkWidget *tile = gtk_widget_get_first_child(headline);
  for (guint i = 0; i < BROTE_MAX_KEY_FIGURES; i++, tile = gtk_widget_get_next_sibling(tile)) {
    gtk_widget_set_visible(tile, i < sheet->n_headline);
    if (i >= sheet->n_headline)
      continue;
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_first_child(tile)), sheet->headline[i].label);
    show_value(gtk_widget_get_last_child(tile), &sheet->headline[i]);
    gtk_widget_set_size_request(tile, steady ? gtk_widget_get_width(tile) : -1, -1);
  }
}
