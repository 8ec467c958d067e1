#include "app/window/recent-files.h"

#include "app/state/settings.h"

#define MAX_RECENT 8

void brote_recent_files_add(const char *path) {
  g_auto(GStrv) old = g_settings_get_strv(brote_settings_get(), "recent-files");
  g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);
  const char *uris[MAX_RECENT + 1] = {uri};
  for (guint i = 0, count = 1; old[i] && count < MAX_RECENT; i++)
    if (g_strcmp0(old[i], uri) != 0)
      uris[count++] = old[i];
  if (uri)
    g_settings_set_strv(brote_settings_get(), "recent-files", uris);
}

static void refill(GMenu *menu) {
  g_auto(GStrv) uris = g_settings_get_strv(brote_settings_get(), "recent-files");
  g_menu_remove_all(menu);
  for (guint i = 0; uris[i]; i++) {
    g_autofree char *path = g_filename_from_uri(uris[i], NULL, NULL);
    g_autofree char *name = g_filename_display_basename(path ? path : "");
    g_autoptr(GString) label = g_string_new(name);
    g_string_replace(label, "_", "__", 0); /* not a mnemonic */
    g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
    g_menu_item_set_action_and_target(item, "win.open-uri", "s", uris[i]);
    g_menu_append_item(menu, item);
  }
}

void brote_recent_files_show_in(GMenu *menu) {
  g_signal_connect_object(brote_settings_get(), "changed::recent-files", G_CALLBACK(refill), menu,
                          G_CONNECT_SWAPPED);
  refill(menu);
}
