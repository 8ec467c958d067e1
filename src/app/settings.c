#include "app/settings.h"

#include "base/setup.h"
#include "config.h"

GSettings *brote_settings_get(void) {
  static GSettings *settings;
  if (settings)
    return settings;
  g_autofree char *built = brote_setup_dup_neighbour("data");
  g_autoptr(GSettingsSchemaSource) own = g_settings_schema_source_new_from_directory(
      built ? built : BROTE_SCHEMA_DIR, g_settings_schema_source_get_default(), FALSE, NULL);
  g_autoptr(GSettingsSchema) schema =
      own ? g_settings_schema_source_lookup(own, BROTE_APP_ID, TRUE) : NULL;
  settings = schema ? g_settings_new_full(schema, NULL, NULL) : g_settings_new(BROTE_APP_ID);
  return settings;
}
