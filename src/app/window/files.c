#include "app/window/files.h"

#include <string.h>

#include "app/dialogs/lessons.h"
#include "app/state/claim.h"
#include "app/state/recovery.h"
#include "app/widgets/question.h"
#include "app/window/file-chooser.h"
#include "app/window/recent-files.h"
#include "base/file.h"
#include "model/catalogue.h"
#include "scenario/store.h"

struct BroteFiles {
  BrotePart part;
  BroteImporting *importing;
  BroteRecovery *recovery;
  gboolean restarts; /* once the window has closed */
};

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

static void go_on(BroteFiles *self, const Next *next) {
  g_autoptr(GError) error = NULL;
  if (next->recovers) {
    brote_part_say(&self->part, brote_recovery_restore(self->recovery, &error)
                                    ? _("Your unsaved work was recovered")
                                    : error->message);
  } else if (!next->scenario) {
    const char *path = brote_document_get_path(self->part.host.document);
    if (self->restarts)
      g_object_set_data_full(G_OBJECT(gtk_window_get_application(self->part.host.window)),
                             BROTE_RESTART, g_strdup(path ? path : ""), g_free);
    gtk_window_destroy(self->part.host.window);
  } else {
    brote_document_load(self->part.host.document, next->scenario, next->path, FALSE);
    if (next->path)
      brote_recent_files_add(next->path);
  }
}

/* A question can stand for long, and saving may have changed the very file that is to be opened. */
static void go_on_after_question(BroteFiles *self, const Next *next) {
  g_autoptr(GError) error = NULL;
  g_autoptr(BroteScenario) fresh = next->path ? brote_scenario_load(next->path, &error) : NULL;
  if (error)
    brote_part_say(&self->part, error->message);
  else
    go_on(self, fresh ? &(Next){fresh, next->path, FALSE} : next);
}

static void save_to(gpointer part, const char *path, gpointer next) {
  BroteFiles *self = part;
  g_autoptr(GError) error = NULL;
  g_autofree char *target = g_strdup(path);
  if (brote_document_save(self->part.host.document, target, &error))
    brote_recent_files_add(target);
  brote_part_say_written(&self->part, target, error);
  if (next && !error)
    go_on_after_question(self, next);
}

/* Takes `next`, which may be NULL. */
static void save_as(BroteFiles *self, Next *next) {
  const char *path = brote_document_get_path(self->part.host.document),
             *title =
                 brote_scenario_get_text(brote_document_get(self->part.host.document), "title");
  g_autofree char *name = path ? g_filename_display_basename(path)
                               : g_strconcat(*title ? title : _("Scenario"), ".brote", NULL);
  brote_choose_file(&self->part, _("Save Scenario"), name, _("Brote scenarios"), "brote", save_to,
                    next, next_free);
}

typedef struct {
  BroteFiles *owner; /* its window is held */
  Next *next;
} Pending;

static void ask(BroteFiles *self, const BroteQuestion *question, Next *next) {
  brote_question_ask(GTK_WIDGET(g_object_ref(self->part.host.window)), question,
                     g_memdup2(&(Pending){self, next}, sizeof(Pending)));
}

static void on_clash_answered(BroteAnswer answer, gpointer data) {
  g_autofree Pending *pending = data;
  BroteFiles *self = pending->owner;
  G_GNUC_UNUSED g_autoptr(GtkWindow) held = self->part.host.window;
  if (answer == BROTE_TAKE_ADVICE)
    save_as(self, g_steal_pointer(&pending->next));
  else if (answer == BROTE_GO_AHEAD)
    save_to(self, brote_document_get_path(self->part.host.document), pending->next);
  else
    self->restarts = FALSE;
  next_free(pending->next);
}

static void ask_about_clash(BroteFiles *self, Next *next) {
  g_autofree char *name =
      g_filename_display_basename(brote_document_get_path(self->part.host.document));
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
static void save_then(BroteFiles *self, gboolean asks, Next *next) {
  const char *path = brote_document_get_path(self->part.host.document);
  if (asks || !path) {
    save_as(self, next);
  } else if (brote_document_would_clash(self->part.host.document, path)) {
    ask_about_clash(self, next);
  } else {
    save_to(self, path, next);
    next_free(next);
  }
}

static void on_response(BroteAnswer answer, gpointer data) {
  g_autofree Pending *pending = data;
  BroteFiles *self = pending->owner;
  G_GNUC_UNUSED g_autoptr(GtkWindow) held = self->part.host.window;
  self->restarts &= answer != BROTE_CANCELLED;
  if (answer == BROTE_TAKE_ADVICE)
    save_then(self, FALSE, g_steal_pointer(&pending->next));
  else if (answer == BROTE_GO_AHEAD)
    go_on_after_question(self, pending->next);
  next_free(pending->next);
}

static void leave_for(BroteFiles *self, Next *next) {
  brote_part_settle(&self->part);
  /* Between lessons, moved sliders are no reason for a question: Undo brings them back. */
  const gboolean casual =
      next->scenario && !next->path && !brote_document_is_precious(self->part.host.document);
  if (casual || !brote_document_is_modified(self->part.host.document)) {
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

static gboolean on_close(BroteFiles *self) {
  leave_for(self, next_new(NULL, NULL, FALSE));
  return TRUE;
}

static void open_model(BroteFiles *self, const char *path) {
  g_autoptr(GError) error = NULL;
  g_autoptr(BroteModel) model = brote_model_load(path, &error);
  g_autoptr(BroteScenario) fresh = model ? brote_scenario_new(model) : NULL;
  if (fresh && brote_scenario_check(fresh, &error))
    leave_for(self, next_new(fresh, NULL, FALSE));
  else
    brote_part_say(&self->part, error->message);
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

char *brote_files_dup_full_path(const char *name) {
  g_autofree char *folder = g_get_current_dir();
  return g_path_is_absolute(name) ? g_strdup(name) : g_build_filename(folder, name, NULL);
}

static void open_scenario(BroteFiles *self, const char *path) {
  const char *own = brote_document_get_path(self->part.host.document);
  if (!(own && brote_file_is_same(path, own)) && brote_claim_present_holder(path)) {
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *text = g_strdup_printf(_("“%s” is already open in another window"), name);
    brote_part_say(&self->part, text);
    return;
  }
  g_autoptr(GError) error = NULL;
  g_autoptr(BroteScenario) scenario = brote_scenario_load(path, &error);
  if (scenario)
    leave_for(self, next_new(scenario, path, FALSE));
  else
    brote_part_say(&self->part, error->message);
}

void brote_files_open(BroteFiles *self, const char *name) {
  g_autofree char *path = brote_files_dup_full_path(name);
  g_autofree char *lower = g_ascii_strdown(path, -1);
  if (g_str_has_suffix(lower, ".model"))
    open_model(self, path);
  else if (g_str_has_suffix(lower, ".brote") || starts_as_scenario(path))
    open_scenario(self, path);
  else
    brote_importing_read_file(self->importing, path);
}

static void open_chosen(gpointer self, const char *path, gpointer data G_GNUC_UNUSED) {
  brote_files_open(self, path);
}

static void open_file(BroteFiles *self, GVariant *parameter G_GNUC_UNUSED) {
  brote_choose_file(&self->part, _("Open"), NULL, _("Scenarios, models and case data"),
                    "brote model csv tsv txt dat tab json jsonl ndjson xlsx xlsm xls ods zip gz",
                    open_chosen, NULL, NULL);
}

static void open_uri(BroteFiles *self, GVariant *uri) {
  g_autofree char *path = g_filename_from_uri(g_variant_get_string(uri, NULL), NULL, NULL);
  if (path)
    brote_files_open(self, path);
}

static void open_lesson(BroteFiles *self, GVariant *id) {
  g_autoptr(GError) error = NULL;
  g_autoptr(BroteScenario) lesson = brote_lesson_load(g_variant_get_string(id, NULL), &error);
  if (lesson)
    leave_for(self, next_new(lesson, NULL, FALSE));
  else
    brote_part_say(&self->part, error->message);
}

static void start_afresh(BroteFiles *self, GVariant *parameter G_GNUC_UNUSED) {
  g_autoptr(BroteScenario) fresh = brote_scenario_new_default();
  leave_for(self, next_new(fresh, NULL, FALSE));
}

static void save(BroteFiles *self, GVariant *asks) {
  save_then(self, g_variant_get_boolean(asks), NULL);
}
static void recover(BroteFiles *self, GVariant *parameter G_GNUC_UNUSED) {
  leave_for(self, next_new(NULL, NULL, TRUE));
}
static void restart(BroteFiles *self, GVariant *parameter G_GNUC_UNUSED) {
  self->restarts = TRUE;
  gtk_window_close(self->part.host.window);
}

static void lessons(BroteFiles *self, GVariant *parameter G_GNUC_UNUSED) {
  brote_lessons_show_gallery(GTK_WIDGET(self->part.host.window));
}
void brote_files_greet(BroteFiles *self, gboolean plain) {
  if (brote_document_get_path(self->part.host.document))
    brote_recent_files_add(brote_document_get_path(self->part.host.document));
  if (!brote_recovery_is_waiting())
    return;
  if (plain)
    recover(self, NULL);
  else
    brote_part_offer(&self->part, _("Brote was interrupted with unsaved work"), _("Recover"),
                     "win.recover");
}

static gboolean on_drop(BroteFiles *self, const GValue *value, double x G_GNUC_UNUSED,
                        double y G_GNUC_UNUSED, GtkDropTarget *target) {
  const gboolean moved = !(gdk_drop_get_actions(gtk_drop_target_get_current_drop(target)) &
                           (GDK_ACTION_COPY | GDK_ACTION_LINK));
  if (G_VALUE_HOLDS_STRING(value))
    brote_importing_read_text(self->importing, g_value_get_string(value));
  else if (g_file_peek_path(g_value_get_object(value)))
    brote_files_open(self, g_file_peek_path(g_value_get_object(value)));
  else
    brote_part_say(&self->part, _("Brote can only use files on this computer"));
  return !moved; /* a source that is told of a move may delete the original */
}

static void close_part(BroteFiles *self) {
  g_clear_pointer(&self->recovery, brote_recovery_free);
}

BroteFiles *brote_files_attach(const BroteHost *host, BroteImporting *importing) {
  static const BroteAction actions[] = {{"open", G_CALLBACK(open_file), NULL, FALSE},
                                        {"open-uri", G_CALLBACK(open_uri), "s", FALSE},
                                        {"new", G_CALLBACK(start_afresh), NULL, FALSE},
                                        {"save", G_CALLBACK(save), "b", FALSE},
                                        {"recover", G_CALLBACK(recover), NULL, FALSE},
                                        {"restart", G_CALLBACK(restart), NULL, FALSE},
                                        {"lessons", G_CALLBACK(lessons), NULL, FALSE},
                                        {"lesson", G_CALLBACK(open_lesson), "s", FALSE},
                                        {0}};
  BroteFiles *self = brote_part_new(host, sizeof *self, actions, G_CALLBACK(close_part));
  self->importing = importing;
  self->recovery = brote_recovery_new(self->part.host.document);
  brote_claim_follow(self->part.host.document);
  g_signal_connect_swapped(host->window, "close-request", G_CALLBACK(on_close), self);

  GtkDropTarget *target =
      gtk_drop_target_new(G_TYPE_INVALID, GDK_ACTION_COPY | GDK_ACTION_MOVE | GDK_ACTION_LINK);
  gtk_drop_target_set_gtypes(target, (GType[]){G_TYPE_FILE, G_TYPE_STRING}, 2);
  g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), self);
  gtk_widget_add_controller(GTK_WIDGET(self->part.host.window), GTK_EVENT_CONTROLLER(target));
  return self;
}
