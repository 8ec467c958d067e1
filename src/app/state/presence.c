/* The sign is a local socket that listens. GLib has those on every system, and no file locks. */
#include "app/state/presence.h"

#include <glib/gstdio.h>

struct BrotePresence {
  GSocket *socket;
  char *path;
};

static char *dup_path(const char *name) {
  g_autofree char *file = g_strconcat("brote-", name, NULL);
  return g_build_filename(g_get_user_runtime_dir(), file, NULL);
}

static GSocket *new_socket(void) {
  GSocket *socket =
      g_socket_new(G_SOCKET_FAMILY_UNIX, G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_DEFAULT, NULL);
  if (socket)
    g_socket_set_blocking(socket, FALSE);
  return socket;
}

BrotePresence *brote_presence_new(const char *name) {
  g_autofree char *path = dup_path(name);
  g_autoptr(GSocketAddress) address = g_unix_socket_address_new(path);
  g_autoptr(GSocket) socket = new_socket();
  if (!socket || !g_socket_bind(socket, address, FALSE, NULL) || !g_socket_listen(socket, NULL))
    return NULL;
  BrotePresence *presence = g_new(BrotePresence, 1);
  *presence = (BrotePresence){g_steal_pointer(&socket), g_steal_pointer(&path)};
  return presence;
}

void brote_presence_free(BrotePresence *presence) {
  g_object_unref(presence->socket);
  (void)g_unlink(presence->path);
  g_free(presence->path);
  g_free(presence);
}

gboolean brote_presence_exists(const char *name) {
  g_autofree char *path = dup_path(name);
  g_autoptr(GSocketAddress) address = g_unix_socket_address_new(path);
  g_autoptr(GSocket) socket = new_socket();
  g_autoptr(GError) error = NULL;
  /* Nobody answers such calls, so after a few of them the line is busy. That is a sign too. */
  if (socket && (g_socket_connect(socket, address, NULL, &error) ||
                 g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK) ||
                 g_error_matches(error, G_IO_ERROR, G_IO_ERROR_PENDING)))
    return TRUE;
  if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CONNECTION_REFUSED))
    (void)g_unlink(path);
  return FALSE;
}
