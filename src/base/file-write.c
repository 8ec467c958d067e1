/* A new file is written beside the old one and renamed over it. GLib's own calls for that reset
 * the owner and the mode, and part hard links. The static functions give 0 or an errno. */
#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "base/file.h"

static int cause_of(int result) {
  return result < 0 ? errno : 0;
}

static int write_from_start(int file, const char *data, gsize size) {
  for (gsize done = 0; done < size;) {
    const gssize count = pwrite(file, data + done, size - done, (off_t)done);
    if (count < 0 && errno != EINTR)
      return errno;
    done += (gsize)MAX(count, 0);
  }
  return cause_of(g_fsync(file));
}

/* Only root may give a file away, and some disks have neither owners nor modes. */
static void inherit(int file, const GStatBuf *old) {
  if (fchown(file, old->st_uid, old->st_gid) != 0 && fchown(file, (uid_t)-1, old->st_gid) != 0)
    g_debug("The saved file has another owner and group than the old one");
  (void)fchmod(file, old->st_mode & 0777);
}

/* `old` is NULL where there is no file yet. */
static int replace(const char *target, const GStatBuf *old, const void *data, gsize size) {
  g_autofree char *folder = g_path_get_dirname(target);
  g_autofree char *temporary = g_build_filename(folder, ".brote-XXXXXX", NULL);
  const int file = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, old ? 0600 : 0666);
  if (file < 0)
    return errno;
  if (old)
    inherit(file, old);
  int cause = write_from_start(file, data, size);
  if (close(file) != 0 && !cause)
    cause = errno;
  if (!cause)
    cause = cause_of(g_rename(temporary, target));
  if (cause)
    (void)g_unlink(temporary);
  return cause;
}

/* Not atomic, so the space is reserved first, and what was overwritten is put back on failure. */
static int overwrite(const char *target, const void *data, gsize size) {
  g_autofree char *old = NULL;
  gsize old_size = 0;
  if (!g_file_get_contents(target, &old, &old_size, NULL))
    return g_access(target, R_OK) == 0 ? EIO : errno;
  const int file = g_open(target, O_RDWR | O_CLOEXEC, 0);
  if (file < 0)
    return errno;
  int cause = size > 0 ? posix_fallocate(file, 0, (off_t)size) : 0;
  if (cause == EINVAL || cause == EOPNOTSUPP) /* this disk cannot reserve */
    cause = 0;
  if (!cause) {
    cause = write_from_start(file, data, size);
    if (!cause)
      cause = cause_of(ftruncate(file, (off_t)size));
    if (cause)
      (void)write_from_start(file, old, MIN(old_size, size));
  }
  if (cause && ftruncate(file, (off_t)old_size) != 0)
    g_debug("The old content is followed by the space that was reserved");
  (void)g_fsync(file);
  (void)close(file);
  return cause;
}

/* Gives the reason for a failure, or NULL. */
static const char *try_write(const char *path, const void *data, gsize size) {
  GStatBuf old;
  int cause = cause_of(g_stat(path, &old));
  const gboolean exists = !cause;
  if (!exists && cause != ENOENT)
    return g_strerror(cause);
  if (exists && !S_ISREG(old.st_mode))
    return _("it is not an ordinary file");
  /* Root may write anything, so the mode is asked too. */
  if (exists && (!(old.st_mode & 0222) || g_access(path, W_OK) != 0))
    return _("it is read-only");
  g_autofree char *target = brote_file_dup_link_target(path);
  const gboolean shared = exists && old.st_nlink > 1;
  cause = shared ? 0 : replace(target, exists ? &old : NULL, data, size);
  /* The folder is read-only or another's, or the file is mounted there by itself. */
  const gboolean fixed = cause == EACCES || cause == EPERM || cause == EROFS || cause == EBUSY;
  if (shared || (exists && fixed))
    cause = overwrite(target, data, size);
  return cause ? g_strerror(cause) : NULL;
}

gboolean brote_file_write(const char *path, const void *data, gsize size, GError **error) {
  g_autofree char *name = g_filename_display_name(path);
  const char *reason = try_write(path, data, size);
  return !reason || brote_fail(error, _("Cannot write “%s”: %s"), name, reason);
}
