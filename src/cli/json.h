/* The JSON that commands print. */
#pragma once

#include <json-glib/json-glib.h>

JsonBuilder *brote_json_begin(void);
void brote_json_number(JsonBuilder *json, const char *name, double value); /* null unless finite */
void brote_json_text(JsonBuilder *json, const char *name, const char *text); /* null for NULL */
void brote_json_open(JsonBuilder *json, const char *name);                   /* an object */
void brote_json_print(JsonBuilder *json);
