#include "app/dialogs/notes.h"

static const char *const keys[] = {"title", "notes", "try", "credit"};

static void describe(const BroteScenario *s, GString *shape) {
  for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
    g_string_append_printf(shape, "%s\n\n", brote_scenario_get_text(s, keys[i]));
}

static void fill(GtkWidget *slot, BroteDocument *document) {
  const BroteScenario *s = brote_document_get(document);
  const char *notes = brote_scenario_get_text(s, "notes"),
             *credit = brote_scenario_get_text(s, "credit");
  g_auto(GStrv) tries = g_strsplit(brote_scenario_get_text(s, "try"), "\n", 40);
  if (!*notes && !*tries)
    return;
  GtkWidget *box = brote_box(GTK_ORIENTATION_VERTICAL, 8),
            *top = brote_add(box, brote_box(GTK_ORIENTATION_HORIZONTAL, 0));
  brote_add(top, brote_paragraph(brote_scenario_get_text(s, "title"), "heading"));
  gtk_widget_set_valign(
      brote_add(top, brote_icon_button("window-close-symbolic", _("Hide the notes"), "win.notes")),
      GTK_ALIGN_START);
  brote_add(box, brote_paragraph(notes, NULL));
  if (*tries)
    brote_add(box, brote_label(_("Things to try"), "heading"));
  for (guint i = 0, number = 0; tries[i]; i++) {
    if (!*tries[i])
      continue;
    GtkWidget *item = brote_add(box, brote_box(GTK_ORIENTATION_HORIZONTAL, 6));
    gtk_widget_set_valign(brote_add(item, brote_label(brote_show(++number, 1).text, "step-number")),
                          GTK_ALIGN_START);
    brote_add(item, brote_paragraph(tries[i], NULL));
  }
  if (*credit)
    brote_add(box, brote_paragraph(credit, "hint"));
  GtkWidget *scroller =
      brote_add(slot, g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", box, "hscrollbar-policy",
                                   GTK_POLICY_NEVER, "hexpand", FALSE, "vexpand", TRUE, NULL));
  gtk_widget_add_css_class(brote_named(scroller, _("Notes")), "notes");
}

GtkWidget *brote_notes_new(BroteDocument *document) {
  return brote_section(document, brote_box(GTK_ORIENTATION_VERTICAL, 0), describe, fill);
}

static void on_typed(GtkTextBuffer *buffer, BroteDocument *document) {
  g_autoptr(BroteScenario) draft = brote_document_draft(document);
  g_autofree char *text = NULL;
  g_object_get(buffer, "text", &text, NULL);
  brote_scenario_set_text(draft, g_object_get_data(G_OBJECT(buffer), "key"), text);
  brote_document_commit(document, draft, g_direct_hash(buffer));
}

void brote_notes_edit(GtkWidget *parent, BroteDocument *document) {
  GtkBuilder *builder = NULL;
  GtkWindow *dialog = brote_dialog_load(&builder, BROTE_UI("notes.ui"), parent);
  for (gsize i = 0; i < G_N_ELEMENTS(keys); i++) {
    GtkTextBuffer *buffer =
        gtk_text_view_get_buffer(GTK_TEXT_VIEW(gtk_builder_get_object(builder, keys[i])));
    gtk_text_buffer_set_text(buffer, brote_scenario_get_text(brote_document_get(document), keys[i]),
                             -1);
    g_object_set_data(G_OBJECT(buffer), "key", (gpointer)keys[i]);
    g_signal_connect_object(buffer, "changed", G_CALLBACK(on_typed), document, 0);
  }
  gtk_window_set_focus(dialog, GTK_WIDGET(gtk_builder_get_object(builder, "title")));
  gtk_window_present(dialog);
}
