#include "app/dialogs/examples-menu.h"

#include "app/widgets/basics.h"
#include "model/examples.h"

static void on_example(GtkButton *button, GtkTextView *view) {
  const BroteExample *example = g_object_get_data(G_OBJECT(button), "example");
  GtkTextBuffer *buffer = gtk_text_view_get_buffer(view);
  GtkTextIter place, start;
  gtk_popover_popdown(GTK_POPOVER(gtk_widget_get_ancestor(GTK_WIDGET(button), GTK_TYPE_POPOVER)));
  gtk_text_buffer_begin_user_action(buffer);
  gtk_text_buffer_get_bounds(buffer, &start, &place);
  if (example->whole)
    gtk_text_buffer_delete(buffer, &start, &place);
  if (!gtk_text_iter_starts_line(&place))
    gtk_text_buffer_insert(buffer, &place, "\n", -1);
  gtk_text_buffer_insert(buffer, &place, example->text, -1);
  gtk_text_buffer_end_user_action(buffer);
  gtk_text_buffer_place_cursor(buffer, &place);
  gtk_widget_grab_focus(GTK_WIDGET(view));
  gtk_text_view_scroll_to_mark(view, gtk_text_buffer_get_insert(buffer), 0, FALSE, 0, 0);
}

static GtkWidget *new_example(const BroteExample *example, GtkTextView *view) {
  GtkWidget *box = brote_box(GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *button =
      brote_named(g_object_new(GTK_TYPE_BUTTON, "child", box, NULL), _(example->title));
  g_autofree char *line = brote_example_dup_last_line(example);
  brote_add(box, brote_label(_(example->title), "body"));
  gtk_widget_add_css_class(brote_add(box, brote_label(line, "monospace")), "hint");
  gtk_widget_add_css_class(button, "flat");
  g_object_set_data(G_OBJECT(button), "example", (gpointer)example);
  g_signal_connect_object(button, "clicked", G_CALLBACK(on_example), view, 0);
  return button;
}

GtkWidget *brote_examples_button_new(GtkTextView *view) {
  GtkWidget *list = brote_box(GTK_ORIENTATION_VERTICAL, 0);
  for (const BroteExample *example = brote_examples; example->title; example++) {
    if (example == brote_examples || example->whole != example[-1].whole)
      gtk_widget_set_margin_top(
          brote_add(list,
                    brote_label(example->whole ? _("Replace the text with") : _("Add to the text"),
                                "heading")),
          example->whole ? 12 : 0);
    brote_add(list, new_example(example, view));
  }
  GtkWidget *button = brote_popover_button(_("Examples"), list);
  gtk_menu_button_set_direction(GTK_MENU_BUTTON(button), GTK_ARROW_DOWN);
  return button;
}
