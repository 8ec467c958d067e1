#include "cli/json.h"

#include "cli/command.h"

JsonBuilder *brote_json_begin(void) {
  return json_builder_begin_object(json_builder_new());
}

void brote_json_number(JsonBuilder *json, const char *name, double value) {
  json_builder_set_member_name(json, name);
  if (isfinite(value))
    json_builder_add_double_value(json, value);
  else
    json_builder_add_null_value(json);
}

void brote_json_text(JsonBuilder *json, const char *name, const char *text) {
  json_builder_set_member_name(json, name);
  if (text)
    json_builder_add_string_value(json, text);
  else
    json_builder_add_null_value(json);
}

void brote_json_open(JsonBuilder *json, const char *name) {
  json_builder_begin_object(json_builder_set_member_name(json, name));
}

void brote_json_print(JsonBuilder *json) {
  g_autoptr(JsonNode) root = json_builder_get_root(json_builder_end_object(json));
  g_autofree char *body = json_to_string(root, TRUE);
  g_autoptr(GString) text = g_string_new(body);
  brote_print(g_string_append_c(text, '\n'));
}
