/* Each window has NAME.brote with its work, and NAME.origin with the path and the digest of its
 * file, each ending in a zero. A copy is an orphan once no presence has its NAME. */
#include "app/state/recovery.h"

#include <glib/gstdio.h>
#include <string.h>

#include "app/state/job.h"
#include "app/state/presence.h"
#include "base/file.h"
#include "scenario/store.h"

#define DELAY_MS 400

/* Shared with the thread that writes. */
typedef struct {
  char *stem;
  GMutex lock;
  gboolean closed;
} Place;

struct BroteRecovery {
  BroteDocument *document;
  Place *place;
  BrotePresence *presence;
  guint timer;
  BroteJob *job;
  BroteScenario *kept; /* what the copy holds, or NULL */
  gboolean warned;
};

typedef struct {
  BroteRecovery *recovery;
  Place *place;
  BroteScenario *scenario; /* NULL to remove the copy */
  GString *origin;
} Copy;

static char *dup_folder(void) {
  return g_build_filename(g_get_user_state_dir(), "brote", "recovery", NULL);
}

static void remove_part(const char *stem, const char *suffix) {
  g_autofree char *path = g_strconcat(stem, suffix, NULL);
  g_remove(path);
}

static void place_clear(gpointer data) {
  g_free(((Place *)data)->stem);
  g_mutex_clear(&((Place *)data)->lock);
}

static gboolean copy_run(gpointer data, BroteProgress *progress G_GNUC_UNUSED, GError **error) {
  const Copy *copy = data;
  G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&copy->place->lock);
  g_autofree char *path = g_strconcat(copy->place->stem, ".brote", NULL);
  g_autofree char *origin = g_strconcat(copy->place->stem, ".origin", NULL);
  if (copy->scenario && !copy->place->closed)
    return brote_file_write(origin, copy->origin->str, copy->origin->len + 1, error) &&
           brote_scenario_save(copy->scenario, path, error);
  g_remove(path);
  g_remove(origin);
  return TRUE;
}

static void copy_finish(gpointer data, const GError *error) {
  BroteRecovery *r = ((Copy *)data)->recovery;
  g_autofree char *text =
      error && !r->warned
          ? g_strdup_printf(_("Unsaved work would not survive a crash. %s"), error->message)
          : NULL;
  r->warned |= error != NULL;
  if (text)
    brote_document_refuse(r->document, text);
}

static void copy_free(gpointer data) {
  Copy *copy = data;
  g_atomic_rc_box_release_full(copy->place, place_clear);
  g_clear_pointer(&copy->scenario, brote_scenario_unref);
  g_string_free(copy->origin, TRUE);
  g_free(copy);
}

static gboolean on_timer(gpointer data) {
  static const BroteJobClass class = {copy_run, copy_finish, copy_free};
  BroteRecovery *r = data;
  BroteScenario *wanted =
      brote_document_is_modified(r->document) ? brote_document_get(r->document) : NULL;
  const char *path =
      brote_document_get_path(r->document) ? brote_document_get_path(r->document) : "";
  if (r->job)
    return G_SOURCE_CONTINUE;
  r->timer = 0;
  if (wanted == r->kept)
    return G_SOURCE_REMOVE;
  g_clear_pointer(&r->kept, brote_scenario_unref);
  r->kept = wanted ? brote_scenario_ref(wanted) : NULL;
  const BroteDigest digest = brote_document_get_digest(r->document);
  GString *origin = g_string_append(g_string_append_c(g_string_new(path), '\0'), digest.text);
  brote_job_start(&r->job, &class,
                  g_memdup2(&(Copy){r, g_atomic_rc_box_acquire(r->place),
                                    wanted ? brote_scenario_ref(wanted) : NULL, origin},
                            sizeof(Copy)));
  return G_SOURCE_REMOVE;
}

static void on_changed(BroteRecovery *r) {
  if (!r->timer)
    r->timer = g_timeout_add(DELAY_MS, on_timer, r);
}

BroteRecovery *brote_recovery_new(BroteDocument *document) {
  g_autofree char *folder = dup_folder();
  g_autofree char *name = g_strdup_printf("%08x%08x", g_random_int(), g_random_int());
  BroteRecovery *r = g_new0(BroteRecovery, 1);
  g_mkdir_with_parents(folder, 0700);
  r->document = g_object_ref(document);
  r->place = g_atomic_rc_box_new0(Place);
  r->place->stem = g_build_filename(folder, name, NULL);
  g_mutex_init(&r->place->lock);
  r->presence = brote_presence_new(name);
  g_signal_connect_swapped(document, "changed", G_CALLBACK(on_changed), r);
  return r;
}

void brote_recovery_free(BroteRecovery *r) {
  g_signal_handlers_disconnect_by_data(r->document, r);
  g_clear_handle_id(&r->timer, g_source_remove);
  brote_job_abandon(&r->job);
  g_mutex_lock(&r->place->lock);
  r->place->closed = TRUE;
  remove_part(r->place->stem, ".brote");
  remove_part(r->place->stem, ".origin");
  g_mutex_unlock(&r->place->lock);
  g_clear_pointer(&r->presence, brote_presence_free);
  g_atomic_rc_box_release_full(r->place, place_clear);
  g_clear_pointer(&r->kept, brote_scenario_unref);
  g_object_unref(r->document);
  g_free(r);
}

/* The stem of the newest copy whose owner is gone. */
static char *find_orphan(void) {
  g_autofree char *folder = dup_folder();
  g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
  char *newest = NULL;
  gint64 newest_time = G_MININT64;
  for (const char *name; dir && (name = g_dir_read_name(dir));) {
    g_autofree char *owner = g_strndup(name, strcspn(name, "."));
    g_autofree char *copy = g_build_filename(folder, name, NULL);
    GStatBuf status;
    if (!g_str_has_suffix(name, ".brote") || !*owner || g_stat(copy, &status) != 0 ||
        status.st_mtime <= newest_time || brote_presence_exists(owner))
      continue;
    newest_time = status.st_mtime;
    g_free(newest);
    newest = g_build_filename(folder, owner, NULL);
  }
  return newest;
}

gboolean brote_recovery_is_waiting(void) {
  g_autofree char *stem = find_orphan();
  return stem != NULL;
}

gboolean brote_recovery_restore(BroteRecovery *r, GError **error) {
  g_autofree char *stem = find_orphan();
  if (!stem)
    return brote_fail(error, _("There is no unsaved work to recover"));
  g_autofree char *copy = g_strconcat(stem, ".brote", NULL);
  g_autofree char *origin = g_strconcat(stem, ".origin", NULL);
  g_autofree char *unreadable = g_strconcat(stem, ".unreadable", NULL);
  g_autofree char *own = g_strconcat(r->place->stem, ".brote", NULL);
  g_autofree char *path = NULL;
  g_autoptr(BroteScenario) scenario = brote_scenario_load(copy, error);
  gsize size = 0;
  g_file_get_contents(origin, &path, &size, NULL);
  g_remove(origin);
  g_rename(copy, scenario ? own : unreadable); /* which stays, but is not offered again */
  if (!scenario)
    return FALSE;
  brote_document_load(r->document, scenario, path && *path ? path : NULL, TRUE);
  /* The file may have been saved by someone else since the crash. */
  BroteDigest digest = {""};
  if (path && strlen(path) < size)
    g_strlcpy(digest.text, path + strlen(path) + 1, sizeof digest.text);
  brote_document_set_digest(r->document, digest);
  return TRUE;
}
