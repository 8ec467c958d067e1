/* Opening and saving scenarios, and asking before work is lost. */
#include <string.h>

#include "app/dialogs/lessons.h"
#include "app/state/claim.h"
#include "app/state/settings.h"
#include "app/widgets/question.h"
#include "app/window/window-private.h"
#include "base/file.h"
#include "model/catalogue.h"
#include "scenario/store.h"

#define MAX_RECENT 8

/* What to do once the present work is saved or given up: load a scenario, recover, or close. */
typedef struct {
  BroteScenario *scenario;
  char *path;
  gboolean recovers;
} Next;

static Next *next_new(BroteScenario *scenario, const char *path, gboolean recovers) {
  return g_memdup2(
      &(Next){scenario ? brote_scenario_ref(scenario) : NULL, g_strdup(path), recovers},
      sizeof(Next));
}

static void next_free(gpointer data) {
  Next *next = data;
  if (!next)
    return;
  g_clear_pointer(&next->scenario, brote_scenario_unref);
  g_free(next->path);
  g_free(next);
}

static void remember(const char *path) {
  g_auto(GStrv) old = g_settings_get_strv(brote_settings_get(), "recent-files");
  g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);
  const char *uris[MAX_RECENT + 1] = {uri};
  for (guint i = 0, count = 1; old[i] && count < MAX_RECENT; i++)
    if (g_strcmp0(old[i], uri) != 0)
      uris[count++] = old[i];
  if (uri)
    g_settings_set_strv(brote_settings_get(), "recent-files", uris);
}

static void show_recent(BroteWindow *self) {
  g_auto(GStrv) uris = g_settings_get_strv(brote_settings_get(), "recent-files");
  g_menu_remove_all(self->recent);
  for (guint i = 0; uris[i]; i++) {
    g_autofree char *path = g_filename_from_uri(uris[i], NULL, NULL);
    g_autofree char *name = g_filename_display_basename(path ? path : "");
    g_autoptr(GString) label = g_string_new(name);
    g_string_replace(label, "_", "__", 0); /* not a mnemonic */
    g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
    g_menu_item_set_action_and_target(item, "win.open-uri", "s", uris[i]);
    g_menu_append_item(self->recent, item);
  }
}

static void go_on(BroteWindow *self, const Next *next) {
  g_autoptr(GError) error = NULL;
  if (next->recovers) {
    brote_window_say(self, brote_recovery_restore(self->recovery, &error)
                               ? _("Your unsaved work was recovered")
                               : error->message);
  } else if (!next->scenario) {
    const char *path = brote_document_get_path(self->document);
    if (self->restarts)
      g_object_set_data_full(G_OBJECT(gtk_window_get_application(GTK_WINDOW(self))), BROTE_RESTART,
                             g_strdup(path ? path : ""), g_free);
    gtk_window_destroy(GTK_WINDOW(self));
  } else {
    brote_document_load(self->document, next->scenario, next->path, FALSE);
    g_action_group_change_action_state(
        G_ACTION_GROUP(self), "notes",
        g_variant_new_boolean(!gtk_widget_get_visible(self->lectern)));
    g_action_group_activate_action(G_ACTION_GROUP(self), "show-all", NULL);
    g_action_group_change_action_state(G_ACTION_GROUP(self), "freeze",
                                       g_variant_new_boolean(FALSE));
    brote_window_focus_sliders(self);
    if (next->path)
      remember(next->path);
  }
}

/* A question can stand for long, and saving may have changed the very file that is to be opened. */
static void go_on_after_question(BroteWindow *self, const Next *next) {
  g_autoptr(GError) error = NULL;
  g_autoptr(BroteScenario) fresh = next->path ? brote_scenario_load(next->path, &error) : NULL;
  if (error)
    brote_window_say(self, error->message);
  else
    go_on(self, fresh ? &(Next){fresh, next->path, FALSE} : next);
}

static void save_to(BroteWindow *self, const char *path, gpointer next) {
  g_autoptr(GError) error = NULL;
  g_autofree char *target = g_strdup(path);
  if (brote_document_save(self->document, target, &error))
    remember(target);
  brote_window_say_written(self, target, error);
  if (next && !error)
    go_on_after_question(self, next);
}

/* Takes `next`, which may be NULL. */
static void save_as(BroteWindow *self, Next *next) {
  const char *path = brote_document_get_path(self->document),
             *title = brote_scenario_get_text(brote_document_get(self->document), "title");
  g_autofree char *name = path ? g_filename_display_basename(path)
                               : g_strconcat(*title ? title : _("Scenario"), ".brote", NULL);
  brote_window_choose(self, _("Save Scenario"), name, _("Brote scenarios"), "brote", save_to, next,
                      next_free);
}

typedef struct {
  BroteWindow *window; /* held */
  Next *next;
} Pending;

static void ask(BroteWindow *self, const BroteQuestion *question, Next *next) {
  brote_question_ask(GTK_WIDGET(self), question,
                     g_memdup2(&(Pending){g_object_ref(self), next}, sizeof(Pending)));
}

static void on_clash_answered(BroteAnswer answer, gpointer data) {
  g_autofree Pending *pending = data;
  g_autoptr(BroteWindow) self = pending->window;
  if (answer == BROTE_TAKE_ADVICE)
    save_as(self, g_steal_pointer(&pending->next));
  else if (answer == BROTE_GO_AHEAD)
    save_to(self, brote_document_get_path(self->document), pending->next);
  else
    self->restarts = FALSE;
  next_free(pending->next);
}

static void ask_about_clash(BroteWindow *self, Next *next) {
  g_autofree char *name = g_filename_display_basename(brote_document_get_path(self->document));
  g_autofree char *body = g_strdup_printf(
      _("Another window or program has changed “%s” since it was opened here. Replacing it loses "
        "those changes."),
      name);
  ask(self,
      &(BroteQuestion){_("The File Has Changed"), body, _("_Replace"), _("Save _As…"),
                       on_clash_answered},
      next);
}

/* Takes `next`, which may be NULL. */
static void save_then(BroteWindow *self, gboolean asks, Next *next) {
  const char *path = brote_document_get_path(self->document);
  if (asks || !path) {
    save_as(self, next);
  } else if (brote_document_would_clash(self->document, path)) {
    ask_about_clash(self, next);
  } else {
    save_to(self, path, next);
    next_free(next);
  }
}

static void on_response(BroteAnswer answer, gpointer data) {
  g_autofree Pending *pending = data;
  g_autoptr(BroteWindow) self = pending->window;
  self->restarts &= answer != BROTE_CANCELLED;
  if (answer == BROTE_TAKE_ADVICE)
    save_then(self, FALSE, g_steal_pointer(&pending->next));
  else if (answer == BROTE_GO_AHEAD)
    go_on_after_question(self, pending->next);
  next_free(pending->next);
}

static void leave_for(BroteWindow *self, Next *next) {
  brote_window_settle(self);
  /* Between lessons, moved sliders are no reason for a question: Undo brings them back. */
  const gboolean casual =
      next->scenario && !next->path && !brote_document_is_precious(self->document);
  if (casual || !brote_document_is_modified(self->document)) {
    go_on(self, next);
    next_free(next);
    return;
  }
  ask(self,
      &(BroteQuestion){_("Save Changes?"),
                       _("This scenario has changes that will be lost unless you save them."),
                       _("_Discard"), _("_Save"), on_response},
      next);
}

static gboolean on_close(BroteWindow *self) {
  leave_for(self, next_new(NULL, NULL, FALSE));
  return TRUE;
}

static void open_model(BroteWindow *self, const char *path) {
  g_autoptr(GError) error = NULL;
  g_autoptr(BroteModel) model = brote_model_load(path, &error);
  g_autoptr(BroteScenario) fresh = model ? brote_scenario_new(model) : NULL;
  if (fresh && brote_scenario_check(fresh, &error))
    leave_for(self, next_new(fresh, NULL, FALSE));
  else
    brote_window_say(self, error->message);
}

static gboolean starts_as_scenario(const char *path) {
  char head[256] = "";
  FILE *file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? fopen(path, "rb") : NULL;
  if (!file)
    return FALSE;
  const size_t size = fread(head, 1, sizeof head - 1, file);
  (void)fclose(file);
  return g_strstr_len(head, (gssize)size, "[brote]") != NULL;
}

char *brote_window_dup_full_path(const char *name) {
  g_autofree char *folder = g_get_current_dir();
  return g_path_is_absolute(name) ? g_strdup(name) : g_build_filename(folder, name, NULL);
}

static void open_scenario(BroteWindow *self, const char *path) {
  const char *own = brote_document_get_path(self->document);
  if (!(own && brote_file_is_same(path, own)) && brote_claim_present_holder(path)) {
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *text = g_strdup_printf(_("“%s” is already open in another window"), name);
    brote_window_say(self, text);
    return;
  }
  g_autoptr(GError) error = NULL;
  g_autoptr(BroteScenario) scenario = brote_scenario_load(path, &error);
  if (scenario)
    leave_for(self, next_new(scenario, path, FALSE));
  else
    brote_window_say(self, error->message);
}

void brote_window_open(BroteWindow *self, const char *name) {
  g_autofree char *path = brote_window_dup_full_path(name);
  g_autofree char *lower = g_ascii_strdown(path, -1);
  if (g_str_has_suffix(lower, ".model"))
    open_model(self, path);
  else if (g_str_has_suffix(lower, ".brote") || starts_as_scenario(path))
    open_scenario(self, path);
  else
    brote_window_import(self, path);
}

static void open_chosen(BroteWindow *self, const char *path, gpointer data G_GNUC_UNUSED) {
  brote_window_open(self, path);
}

static void open_file(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  brote_window_choose(self, _("Open"), NULL, _("Scenarios, models and case data"),
                      "brote model csv tsv txt dat xlsx", open_chosen, NULL, NULL);
}

static void open_uri(BroteWindow *self, GVariant *uri) {
  g_autofree char *path = g_filename_from_uri(g_variant_get_string(uri, NULL), NULL, NULL);
  if (path)
    brote_window_open(self, path);
}

static void open_lesson(BroteWindow *self, GVariant *id) {
  g_autoptr(GError) error = NULL;
  g_autoptr(BroteScenario) lesson = brote_lesson_load(g_variant_get_string(id, NULL), &error);
  if (lesson)
    leave_for(self, next_new(lesson, NULL, FALSE));
  else
    brote_window_say(self, error->message);
}

static void start_afresh(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  g_autoptr(BroteScenario) fresh = brote_scenario_new_default();
  leave_for(self, next_new(fresh, NULL, FALSE));
}

static void save(BroteWindow *self, GVariant *asks) {
  save_then(self, g_variant_get_boolean(asks), NULL);
}
static void recover(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  leave_for(self, next_new(NULL, NULL, TRUE));
}
static void restart(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  self->restarts = TRUE;
  gtk_window_close(GTK_WINDOW(self));
}

static void lessons(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  brote_lessons_show_gallery(GTK_WIDGET(self));
}
static void edit_notes(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  brote_notes_edit(GTK_WIDGET(self), self->document);
}
static void notes(BroteWindow *self, GVariant *state) {
  gtk_widget_set_visible(self->notes, g_variant_get_boolean(state));
}

void brote_window_greet(BroteWindow *self, gboolean plain) {
  if (brote_document_get_path(self->document))
    remember(brote_document_get_path(self->document));
  if (!brote_recovery_is_waiting())
    return;
  if (plain)
    recover(self, NULL);
  else
    brote_window_offer(self, _("Brote was interrupted with unsaved work"), _("Recover"),
                       "win.recover");
}

static gboolean on_drop(BroteWindow *self, const GValue *value, double x G_GNUC_UNUSED,
                        double y G_GNUC_UNUSED, GtkDropTarget *target) {
  const gboolean moved = !(gdk_drop_get_actions(gtk_drop_target_get_current_drop(target)) &
                           (GDK_ACTION_COPY | GDK_ACTION_LINK));
  if (G_VALUE_HOLDS_STRING(value))
    brote_window_import_text(self, g_value_get_string(value));
  else if (g_file_peek_path(g_value_get_object(value)))
    brote_window_open(self, g_file_peek_path(g_value_get_object(value)));
  else
    brote_window_say(self, _("Brote can only use files on this computer"));
  return !moved; /* a source that is told of a move may delete the original */
}

void brote_window_init_files(BroteWindow *self) {
  static const BroteAction actions[] = {
      {"open", open_file, NULL, FALSE},   {"open-uri", open_uri, "s", FALSE},
      {"new", start_afresh, NULL, FALSE}, {"save", save, "b", FALSE},
      {"recover", recover, NULL, FALSE},  {"restart", restart, NULL, FALSE},
      {"lessons", lessons, NULL, FALSE},  {"lesson", open_lesson, "s", FALSE},
      {"notes", notes, NULL, TRUE},       {"edit-notes", edit_notes, NULL, FALSE}};
  brote_window_add_actions(self, actions, G_N_ELEMENTS(actions));
  self->recovery = brote_recovery_new(self->document);
  brote_claim_follow(self->document);
  self->notes = brote_add(brote_results_get_aside(self->results), brote_notes_new(self->document));
  g_simple_action_set_state(brote_window_get_action(self, "notes"), g_variant_new_boolean(TRUE));
  g_signal_connect(self, "close-request", G_CALLBACK(on_close), NULL);
  g_signal_connect_object(brote_settings_get(), "changed::recent-files", G_CALLBACK(show_recent),
                          self, G_CONNECT_SWAPPED);
  show_recent(self);

  GtkDropTarget *target =
      gtk_drop_target_new(G_TYPE_INVALID, GDK_ACTION_COPY | GDK_ACTION_MOVE | GDK_ACTION_LINK);
  gtk_drop_target_set_gtypes(target, (GType[]){G_TYPE_FILE, G_TYPE_STRING}, 2);
  g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), self);
  gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(target));
}
