#include "app/state/file-watch.h"

#include "base/text.h"

#define INTERVAL_MS 1000

struct BroteFileWatch {
  void (*changed)(gpointer data);
  gpointer data;
  char *path;
  char *seen;     /* the file's time stamp and size at the last look */
  gboolean moved; /* they differed then from the look before */
  guint timer;
  GCancellable *looking;
};

static void look(gpointer data);

static void on_answer(GObject *file, GAsyncResult *result, gpointer data) {
  g_autoptr(GError) error = NULL;
  g_autoptr(GFileInfo) info = g_file_query_info_finish(G_FILE(file), result, &error);
  if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return; /* and the watch may be gone */
  BroteFileWatch *watch = data;
  watch->timer = g_timeout_add_once(INTERVAL_MS, look, watch);
  if (!info)
    return; /* a download may remove it for a moment */
  g_autofree char *state = g_strdup_printf("%s %" G_GOFFSET_FORMAT, g_file_info_get_etag(info),
                                           g_file_info_get_size(info));
  const gboolean differs = watch->seen && !g_str_equal(state, watch->seen),
                 settled = watch->moved && !differs;
  watch->moved = differs;
  brote_text_set(&watch->seen, state);
  if (settled)
    watch->changed(watch->data);
}

static void look(gpointer data) {
  BroteFileWatch *watch = data;
  g_autoptr(GFile) file = g_file_new_for_path(watch->path);
  watch->timer = 0;
  g_file_query_info_async(file, G_FILE_ATTRIBUTE_ETAG_VALUE "," G_FILE_ATTRIBUTE_STANDARD_SIZE,
                          G_FILE_QUERY_INFO_NONE, G_PRIORITY_LOW, watch->looking, on_answer, watch);
}

BroteFileWatch *brote_file_watch_new(void (*changed)(gpointer data), gpointer data) {
  BroteFileWatch *watch = g_new(BroteFileWatch, 1);
  *watch = (BroteFileWatch){.changed = changed, .data = data};
  return watch;
}

void brote_file_watch_set_path(BroteFileWatch *watch, const char *path) {
  if (g_strcmp0(path, watch->path) == 0)
    return;
  g_cancellable_cancel(watch->looking);
  g_clear_object(&watch->looking);
  g_clear_handle_id(&watch->timer, g_source_remove);
  g_clear_pointer(&watch->seen, g_free);
  brote_text_set(&watch->path, path);
  watch->moved = FALSE;
  if (!path)
    return;
  watch->looking = g_cancellable_new();
  look(watch);
}

void brote_file_watch_free(BroteFileWatch *watch) {
  brote_file_watch_set_path(watch, NULL);
  g_free(watch);
}
