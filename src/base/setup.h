/* What every program does first: language, number marks and GSL's error handler. */
#pragma once

#include <glib.h>

/* `language` is "en", "es", or empty to follow the system. It works without that locale. */
void brote_setup(const char *language);
const char *brote_setup_get_language(void); /* of the messages in use */
