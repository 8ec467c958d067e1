#include "app/sidebar/pins.h"

#include "scenario/pin-names.h"

static gboolean remove_pin(BroteScenario *draft, guint index, GError **error G_GNUC_UNUSED) {
  g_ptr_array_remove_index(draft->pins, index);
  return TRUE;
}

static gboolean restore_pin(BroteScenario *draft, guint index, GError **error G_GNUC_UNUSED) {
  brote_scenario_restore_pin(draft, index);
  return TRUE;
}

static void on_renamed(GtkEditable *entry, BroteDocument *document) {
  const guint index = GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(entry), "index"));
  g_autoptr(BroteScenario) draft = brote_document_draft(document);
  if (brote_is_syncing() || index >= draft->pins->len)
    return;
  g_autoptr(BroteScenario) old = draft->pins->pdata[index];
  draft->pins->pdata[index] = brote_scenario_copy(old);
  brote_scenario_set_text(draft->pins->pdata[index], "title", gtk_editable_get_text(entry));
  brote_document_commit(document, draft, g_direct_hash(entry));
}

static void sync_name(GtkWidget *entry, const BroteScenario *s, gpointer index) {
  const char *name = GPOINTER_TO_UINT(index) < s->pins->len
                         ? brote_scenario_get_text(s->pins->pdata[GPOINTER_TO_UINT(index)], "title")
                         : "";
  g_autofree char *usual = GPOINTER_TO_UINT(index) < s->pins->len
                               ? brote_pin_dup_name(s, GPOINTER_TO_UINT(index))
                               : NULL;
  gtk_entry_set_placeholder_text(GTK_ENTRY(entry), usual);
  if (!g_str_equal(name, gtk_editable_get_text(GTK_EDITABLE(entry))))
    gtk_editable_set_text(GTK_EDITABLE(entry), name);
}

static void describe(const BroteScenario *s, GString *shape) {
  g_string_printf(shape, "%u", s->pins->len);
}

static void fill(GtkWidget *box, BroteDocument *document) {
  const guint count = brote_document_get(document)->pins->len;
  for (guint i = 0; i < count; i++) {
    GtkWidget *row = brote_add(box, brote_box(GTK_ORIENTATION_HORIZONTAL, 2));
    GtkWidget *entry =
        brote_add(row, brote_named(g_object_new(GTK_TYPE_ENTRY, "hexpand", TRUE, "width-chars", 8,
                                                "max-length", 60, NULL),
                                   _("Name of the pinned run")));
    g_object_set_data(G_OBJECT(entry), "index", GUINT_TO_POINTER(i));
    g_signal_connect_object(brote_watch(document, entry, sync_name, GUINT_TO_POINTER(i)), "changed",
                            G_CALLBACK(on_renamed), document, 0);
    brote_add(row, brote_on_click(document,
                                  brote_icon_button("edit-undo-symbolic",
                                                    _("Move the sliders to this run"), NULL),
                                  restore_pin, i));
    brote_add(row,
              brote_on_click(document,
                             brote_icon_button("user-trash-symbolic", _("Remove this pin"), NULL),
                             remove_pin, i));
  }
  if (count)
    brote_add(box, brote_button(_("Compare in a Table"), "win.view::compare"));
  gtk_widget_set_visible(box, count > 0);
}

void brote_pins_show(GtkWidget *box, BroteDocument *document) {
  brote_section(document, box, describe, fill);
}
