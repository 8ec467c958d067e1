#include "app/state/claim.h"

#include <gio/gio.h>
#include <stdlib.h>

#include "base/text.h"
#include "config.h"

#define PATIENCE_MS 2000 /* a window that does not answer is not one to be sent to */

typedef struct {
  char *path;
  guint name; /* 0 while there is no file */
} Claim;

static GDBusConnection *get_bus(void) {
  GApplication *application = g_application_get_default();
  return application ? g_application_get_dbus_connection(application) : NULL;
}

/* The same by whichever symbolic links the file is reached. */
static char *dup_bus_name(const char *path) {
  g_autofree char *real = realpath(path, NULL);
  g_autofree char *sum = g_compute_checksum_for_string(G_CHECKSUM_SHA256, real ? real : path, -1);
  return g_strconcat(BROTE_APP_ID ".File", sum, NULL);
}

static void claim_free(gpointer data) {
  Claim *claim = data;
  g_clear_handle_id(&claim->name, g_bus_unown_name);
  g_free(claim->path);
  g_free(claim);
}

static void on_changed(BroteDocument *document, Claim *claim) {
  const char *path = brote_document_get_path(document);
  if (g_strcmp0(path, claim->path) == 0)
    return;
  brote_text_set(&claim->path, path);
  g_clear_handle_id(&claim->name, g_bus_unown_name);
  if (!path || !get_bus())
    return;
  g_autofree char *name = dup_bus_name(path);
  claim->name = g_bus_own_name_on_connection(get_bus(), name, G_BUS_NAME_OWNER_FLAGS_NONE, NULL,
                                             NULL, NULL, NULL);
}

void brote_claim_follow(BroteDocument *document) {
  Claim *claim = g_new0(Claim, 1);
  g_object_set_data_full(G_OBJECT(document), "claim", claim, claim_free);
  g_signal_connect(document, "changed", G_CALLBACK(on_changed), claim);
}

gboolean brote_claim_present_holder(const char *path) {
  if (!get_bus())
    return FALSE;
  g_autofree char *name = dup_bus_name(path);
  g_autoptr(GVariant) answer = g_dbus_connection_call_sync(
      get_bus(), name, g_application_get_dbus_object_path(g_application_get_default()),
      "org.freedesktop.Application", "ActivateAction",
      g_variant_new_parsed("('show-window', @av [], @a{sv} {})"), NULL,
      G_DBUS_CALL_FLAGS_NO_AUTO_START, PATIENCE_MS, NULL, NULL);
  return answer != NULL;
}
