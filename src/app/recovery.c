/* Each window has NAME.brote with its work, and NAME.lock with the path and the digest of its file,
 * each ending in a zero. It holds a lock on the latter, which the system drops however the process
 * ends. */
#include "app/recovery.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "app/job.h"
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
  int lock_file;
  guint timer;
  BroteJob *job;
  BroteScenario *kept; /* what the copy holds, or NULL */
  gboolean warned;
};

typedef struct {
  BroteRecovery *recovery;
  Place *place;
  BroteScenario *scenario; /* NULL to remove the copy */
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
  if (copy->scenario && !copy->place->closed)
    return brote_scenario_save(copy->scenario, path, error);
  g_remove(path);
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
  if (pwrite(r->lock_file, path, strlen(path) + 1, 0) < 0 ||
      pwrite(r->lock_file, digest.text, sizeof digest.text, (off_t)strlen(path) + 1) < 0)
    g_debug("A recovered scenario will have no file name");
  brote_job_start(&r->job, &class,
                  g_memdup2(&(Copy){r, g_atomic_rc_box_acquire(r->place),
                                    wanted ? brote_scenario_ref(wanted) : NULL},
                            sizeof(Copy)));
  return G_SOURCE_REMOVE;
}

static void on_changed(BroteRecovery *r) {
  if (!r->timer)
    r->timer = g_timeout_add(DELAY_MS, on_timer, r);
}

/* −1 if another process holds the lock. */
static int take_lock(const char *stem) {
  g_autofree char *path = g_strconcat(stem, ".lock", NULL);
  const int file = g_open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  if (file < 0 || flock(file, LOCK_EX | LOCK_NB) == 0)
    return file;
  close(file);
  return -1;
}

BroteRecovery *brote_recovery_new(BroteDocument *document) {
  g_autofree char *folder = dup_folder();
  g_autofree char *name = g_uuid_string_random();
  BroteRecovery *r = g_new0(BroteRecovery, 1);
  g_mkdir_with_parents(folder, 0700);
  r->document = g_object_ref(document);
  r->place = g_atomic_rc_box_new0(Place);
  r->place->stem = g_build_filename(folder, name, NULL);
  g_mutex_init(&r->place->lock);
  r->lock_file = take_lock(r->place->stem);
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
  remove_part(r->place->stem, ".lock");
  g_mutex_unlock(&r->place->lock);
  if (r->lock_file >= 0)
    close(r->lock_file);
  g_atomic_rc_box_release_full(r->place, place_clear);
  g_clear_pointer(&r->kept, brote_scenario_unref);
  g_object_unref(r->document);
  g_free(r);
}

/* The stem of the newest copy whose owner is gone. Locks without a copy are swept up. */
static char *find_orphan(void) {
  g_autofree char *folder = dup_folder();
  g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
  char *newest = NULL;
  gint64 newest_time = G_MININT64;
  for (const char *name; dir && (name = g_dir_read_name(dir));) {
    g_autofree char *stem =
        g_strdup_printf("%s" G_DIR_SEPARATOR_S "%.*s", folder, (int)strcspn(name, "."), name);
    g_autofree char *copy = g_strconcat(stem, ".brote", NULL);
    const int lock = g_str_has_suffix(name, ".lock") ? take_lock(stem) : -1;
    GStatBuf status;
    if (lock < 0)
      continue;
    if (g_stat(copy, &status) != 0) {
      remove_part(stem, ".lock");
    } else if (status.st_mtime > newest_time) {
      newest_time = status.st_mtime;
      g_free(newest);
      newest = g_steal_pointer(&stem);
    }
    close(lock);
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
  g_autofree char *lock = g_strconcat(stem, ".lock", NULL);
  g_autofree char *own = g_strconcat(r->place->stem, ".brote", NULL);
  g_autofree char *path = NULL;
  g_autoptr(BroteScenario) scenario = brote_scenario_load(copy, error);
  gsize size = 0;
  g_file_get_contents(lock, &path, &size, NULL);
  g_remove(lock); /* a copy that cannot be read stays, but is not offered again */
  if (!scenario)
    return FALSE;
  g_rename(copy, own);
  brote_document_load(r->document, scenario, path && *path ? path : NULL, TRUE);
  /* The file may have been saved by someone else since the crash. */
  BroteDigest digest = {""};
  if (path && strlen(path) < size)
    g_strlcpy(digest.text, path + strlen(path) + 1, sizeof digest.text);
  brote_document_set_digest(r->document, digest);
  return TRUE;
}
