/* The user's preferences. */
#pragma once

#include <gio/gio.h>

GSettings *brote_settings_get(void); /* lent; finds the schema in a build folder too */
