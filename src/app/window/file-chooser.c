/* Asking for a file. It may go through the portal, so the chosen name is used as it is. */
#include "app/window/window-private.h"
#include "base/file.h"

typedef struct {
  BroteWindow *window;
  BroteChosen chosen;
  gpointer data;
  GDestroyNotify free_data;
} Question;

static void question_free(gpointer data, GClosure *closure G_GNUC_UNUSED) {
  Question *question = data;
  if (question->free_data)
    question->free_data(question->data);
  g_free(question);
}

static gboolean is_data_file(BroteWindow *self, const char *path) {
  const BroteData *data = brote_document_get(self->document)->data;
  return data && data->path && brote_file_is_same(path, data->path);
}

static void on_answer(GtkFileChooser *chooser, int response, const Question *question) {
  G_GNUC_UNUSED g_autoptr(GObject) held = G_OBJECT(g_steal_pointer(&question->window->chooser));
  g_autoptr(GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(chooser) : NULL;
  if (!file)
    return;
  const char *path = g_file_peek_path(file);
  if (!path)
    brote_window_say(question->window, _("Brote can only use files on this computer"));
  else if (gtk_file_chooser_get_action(chooser) == GTK_FILE_CHOOSER_ACTION_SAVE &&
           is_data_file(question->window, path))
    brote_window_say(
        question->window,
        _("Nothing was saved: that file holds this scenario’s data. Choose another name"));
  else
    question->chosen(question->window, path, question->data);
}

static void add_filter(GtkFileChooserNative *chooser, const char *kind, const char *endings) {
  g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
  g_auto(GStrv) list = g_strsplit(endings, " ", -1);
  gtk_file_filter_set_name(filter, kind);
  for (guint i = 0; list[i]; i++)
    gtk_file_filter_add_suffix(filter, list[i]);
  if (!*list)
    gtk_file_filter_add_pattern(filter, "*");
  gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(chooser), filter);
}

void brote_window_choose(BroteWindow *self, const char *title, const char *name, const char *kind,
                         const char *endings, BroteChosen chosen, gpointer data,
                         GDestroyNotify free_data) {
  g_clear_object(&self->chooser);
  self->chooser = gtk_file_chooser_native_new(
      title, GTK_WINDOW(self), name ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN,
      name ? _("_Save") : _("_Open"), _("_Cancel"));
  add_filter(self->chooser, kind, endings);
  add_filter(self->chooser, _("All files"), "");
  if (name) {
    g_autofree char *plain = g_strdelimit(g_strdup(name), "/\\:", '-');
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(self->chooser), plain);
  }
  g_signal_connect_data(self->chooser, "response", G_CALLBACK(on_answer),
                        g_memdup2(&(Question){self, chosen, data, free_data}, sizeof(Question)),
                        question_free, 0);
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(self->chooser), TRUE);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(self->chooser));
}
