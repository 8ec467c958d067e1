/* Opening files, by the chooser or by a drop. */
#include "app/window-private.h"

void brote_window_open(BroteWindow *self, const char *path) {
  brote_window_import(self, path);
}

static void open_chosen(BroteWindow *self, const char *path, gpointer data G_GNUC_UNUSED) {
  brote_window_open(self, path);
}

static void open_file(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  brote_window_choose(self, _("Open"), NULL, _("Scenarios, models and case data"),
                      "brote model csv tsv txt dat xlsx", open_chosen, NULL, NULL);
}

static gboolean on_drop(BroteWindow *self, const GValue *value) {
  if (G_VALUE_HOLDS_STRING(value))
    brote_window_import_text(self, g_value_get_string(value));
  else if (g_file_peek_path(g_value_get_object(value)))
    brote_window_open(self, g_file_peek_path(g_value_get_object(value)));
  else
    brote_window_say(self, _("Brote can only use files on this computer"));
  return TRUE;
}

void brote_window_init_files(BroteWindow *self) {
  static const BroteAction actions[] = {{"open", open_file, NULL, FALSE}};
  brote_window_add_actions(self, actions, G_N_ELEMENTS(actions));
  GtkDropTarget *target = gtk_drop_target_new(G_TYPE_INVALID, GDK_ACTION_COPY);
  gtk_drop_target_set_gtypes(target, (GType[]){G_TYPE_FILE, G_TYPE_STRING}, 2);
  g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), self);
  gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(target));
}
