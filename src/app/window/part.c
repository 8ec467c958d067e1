#include "app/window/part.h"

#include "app/controls/binding.h"
#include "app/widgets/toast.h"

void brote_part_settle(const BrotePart *part) {
  brote_field_settle(gtk_window_get_focus(part->host.window)); /* a shortcut moves no focus */
  brote_document_settle(part->host.document);
}

static void on_action(GSimpleAction *action, GVariant *parameter, BrotePart *part) {
  const BroteAction *entry = g_object_get_data(G_OBJECT(action), "entry");
  brote_part_settle(part);
  if (entry->toggles)
    g_simple_action_set_state(action, parameter);
  ((void (*)(gpointer, GVariant *))entry->activate)(part, parameter);
}

static GSimpleAction *new_action(const BroteAction *entry) {
  const GVariantType *type = entry->type ? G_VARIANT_TYPE(entry->type) : NULL;
  if (!entry->toggles)
    return g_simple_action_new(entry->name, type);
  return g_simple_action_new_stateful(entry->name, type,
                                      type ? g_variant_new_int32(0) : g_variant_new_boolean(FALSE));
}

static void part_free(gpointer data) {
  BrotePart *part = data;
  g_object_unref(part->actions);
  g_object_unref(part->host.document);
  g_free(part);
}

gpointer brote_part_new(const BroteHost *host, gsize size, const BroteAction *actions,
                        GCallback close) {
  BrotePart *part = g_malloc0(size);
  *part = (BrotePart){*host, g_simple_action_group_new()};
  g_object_ref(host->document);
  for (const BroteAction *entry = actions; entry->name; entry++) {
    g_autoptr(GSimpleAction) action = new_action(entry);
    g_object_set_data(G_OBJECT(action), "entry", (gpointer)entry);
    g_signal_connect(action, entry->toggles ? "change-state" : "activate", G_CALLBACK(on_action),
                     part);
    g_action_map_add_action(G_ACTION_MAP(part->actions), G_ACTION(action));
    g_action_map_add_action(G_ACTION_MAP(host->window), G_ACTION(action));
  }
  g_autofree char *key = g_strconcat("part with ", actions->name, NULL);
  g_object_set_data_full(G_OBJECT(host->window), key, part, part_free);
  if (close)
    g_signal_connect_swapped(host->window, "unrealize", close, part);
  return part;
}

GSimpleAction *brote_part_get_action(const BrotePart *part, const char *name) {
  return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(part->actions), name));
}

void brote_part_toggle(const BrotePart *part, const char *name, gboolean on) {
  g_action_group_change_action_state(G_ACTION_GROUP(part->actions), name,
                                     g_variant_new_boolean(on));
}

void brote_part_offer(const BrotePart *part, const char *text, const char *button,
                      const char *action) {
  brote_toast_show(part->host.toast, text, button, action);
}

void brote_part_say(const BrotePart *part, const char *text) {
  brote_part_offer(part, text, NULL, NULL);
}

void brote_part_say_written(const BrotePart *part, const char *path, const GError *error) {
  g_autofree char *name = g_filename_display_basename(path);
  g_autofree char *text = g_strdup_printf(_("Saved “%s”"), name);
  brote_part_say(part, error ? error->message : text);
}

void brote_part_start_job(const BrotePart *part, const char *name, const BroteJobClass *class,
                          gpointer data) {
  if (brote_busy_bar_start_job(part->host.busy, name, class, data))
    return;
  class->free(data);
  brote_part_say(part, _("Another task is still running. Wait for it, or stop it"));
}
