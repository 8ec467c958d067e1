/* drag-source FILE copy|move: a window from which FILE can be dragged with only that action. Like
 * some file managers, it deletes the file once it is told of a move. */
#include <glib/gstdio.h>
#include <gtk/gtk.h>

static void on_end(GtkDragSource *source G_GNUC_UNUSED, GdkDrag *drag G_GNUC_UNUSED, gboolean moved,
                   const char *path) {
  if (moved)
    (void)g_unlink(path);
}

int main(int argc, char **argv) {
  if (argc != 3)
    return 2;
  gtk_init();
  g_autoptr(GFile) file = g_file_new_for_path(argv[1]);
  g_autoptr(GdkContentProvider) content = gdk_content_provider_new_typed(G_TYPE_FILE, file);
  GtkWidget *window = gtk_window_new(), *label = gtk_label_new(argv[1]);
  GtkDragSource *source = gtk_drag_source_new();
  gtk_drag_source_set_content(source, content);
  gtk_drag_source_set_actions(source,
                              g_str_equal(argv[2], "move") ? GDK_ACTION_MOVE : GDK_ACTION_COPY);
  g_signal_connect(source, "drag-end", G_CALLBACK(on_end), argv[1]);
  gtk_widget_add_controller(label, GTK_EVENT_CONTROLLER(source));
  gtk_window_set_child(GTK_WINDOW(window), label);
  gtk_window_set_resizable(GTK_WINDOW(window), FALSE);
  gtk_window_set_default_size(GTK_WINDOW(window), 200, 200);
  gtk_window_present(GTK_WINDOW(window));
  for (;;)
    g_main_context_iteration(NULL, TRUE);
}
