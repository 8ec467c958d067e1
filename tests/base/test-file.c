#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/file.h"
#include "support/support.h"

#define LARGE (4 << 20)
#define NOBODY 65534

static void unwritable_places_are_named(void) {
  g_autoptr(GError) missing = NULL;
  g_autoptr(GError) folder = NULL;
  g_assert_false(brote_file_write(test_path("absent/figure.png"), "x", 1, &missing));
  assert_mentions(missing->message, "absent/figure.png”: No such file");
  g_assert_false(brote_file_write(test_path("."), "x", 1, &folder));
  assert_mentions(folder->message, "not an ordinary file");
}

/* A limit on file size fails a write part-way, as a full disk does. */
static gboolean write_within(rlim_t limit, const char *path, const char *text) {
  struct rlimit usual;
  g_assert_cmpint(getrlimit(RLIMIT_FSIZE, &usual), ==, 0);
  (void)signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){limit, usual.rlim_max});
  const gboolean written = brote_file_write(path, text, strlen(text), NULL);
  setrlimit(RLIMIT_FSIZE, &usual);
  return written;
}

static void a_full_disk_leaves_the_old_file(void) {
  const char *path = test_write("scenario", "old", -1);
  g_assert_false(write_within(4, path, "too long"));
  g_autofree char *text = brote_file_read_text(path, 100, NULL);
  g_assert_cmpstr(text, ==, "old");
}

static void a_kill_leaves_a_whole_file(void) {
  g_autofree char *large = g_strnfill(LARGE, 'x');
  const char *path = test_write("scenario", large, LARGE);
  for (gulong i = 1; i <= 8; i++) {
    const pid_t writer = fork();
    if (writer == 0)
      for (;;)
        brote_file_write(path, large, LARGE, NULL);
    g_usleep(1700 * i);
    kill(writer, SIGKILL);
    waitpid(writer, NULL, 0);
    g_autofree char *text = brote_file_read_text(path, LARGE, NULL);
    g_assert_true(g_strcmp0(text, large) == 0);
  }
}

static void links_and_permissions_stay(void) {
  const char *path = test_write("private", "old", -1), *link = test_path("link");
  GStatBuf status;
  g_assert_cmpint(g_chmod(path, 0600) + symlink(path, link), ==, 0);
  g_assert_true(brote_file_write(link, "new", 3, NULL));
  g_assert_cmpint(g_stat(path, &status), ==, 0);
  g_assert_cmpint(status.st_mode & 0777, ==, 0600);
  g_autofree char *text = brote_file_read_text(path, 100, NULL);
  g_assert_cmpstr(text, ==, "new");
}

static void assert_holds(const char *path, const char *content) {
  g_autofree char *text = brote_file_read_text(path, 100, NULL);
  g_assert_cmpstr(text, ==, content);
}

static void a_relative_link_in_a_linked_folder_leads_to_the_real_file(void) {
  g_assert_cmpint(g_mkdir_with_parents(test_path("course/week"), 0700), ==, 0);
  const char *real = test_write("course/plan", "old", -1),
             *bystander = test_write("plan", "mine", -1);
  g_assert_cmpint(
      symlink("course/week", test_path("now")) + symlink("../plan", test_path("now/link")) +
          symlink("../later", test_path("now/dangling")) + symlink("loop", test_path("loop")),
      ==, 0);
  g_assert_true(brote_file_write(test_path("now/link"), "one", 3, NULL));
  assert_holds(real, "one");
  g_assert_true(brote_file_write(test_path("now/../plan"), "two", 3, NULL));
  assert_holds(real, "two");
  assert_holds(bystander, "mine");
  g_assert_true(brote_file_write(test_path("now/dangling"), "new", 3, NULL));
  assert_holds(test_path("course/later"), "new");
  g_assert_false(brote_file_write(test_path("loop"), "new", 3, NULL));

  g_autofree char *absolute = brote_file_dup_absolute(test_path("now/../plan"));
  g_assert_null(strstr(absolute, "/../"));
  g_assert_true(brote_file_is_same(absolute, real) &&
                brote_file_is_same(test_path("now/link"), real));
  g_assert_false(brote_file_is_same(real, bystander));
}

static void the_mode_decides_and_stays(void) {
  const char *path = test_write("shared", "old", -1);
  const uid_t owner = geteuid() == 0 ? NOBODY : geteuid();
  g_autoptr(GError) error = NULL;
  GStatBuf status;
  g_assert_cmpint(chown(path, owner, (gid_t)-1) + g_chmod(path, 0664), ==, 0);
  const mode_t usual = umask(077);
  g_assert_true(brote_file_write(path, "new", 3, NULL));
  umask(usual);
  g_assert_cmpint(g_stat(path, &status), ==, 0);
  g_assert_cmpint(status.st_mode & 0777, ==, 0664);
  g_assert_cmpuint(status.st_uid, ==, owner);
  g_assert_cmpint(g_chmod(path, 0444), ==, 0);
  g_assert_false(brote_file_write(path, "newer", 5, &error));
  assert_mentions(error->message, "read-only");
  assert_holds(path, "new");
}

static void hard_links_stay_one_file(void) {
  const char *path = test_write("first", "the old text", -1), *other = test_path("second");
  g_assert_cmpint(link(path, other), ==, 0);
  g_assert_true(brote_file_write(path, "short", 5, NULL));
  assert_holds(other, "short");
  g_assert_true(brote_file_write(other, "longer again", 12, NULL));
  assert_holds(path, "longer again");
  /* The first fails when the space is reserved, the second half-way through the writing. */
  g_assert_false(write_within(4, path, "far too long for the disk"));
  g_assert_false(write_within(4, path, "too long"));
  assert_holds(other, "longer again");
}

static void a_writable_file_in_a_read_only_folder_is_saved(void) {
  const char *folder = test_path("locked");
  g_assert_cmpint(g_mkdir(folder, 0755), ==, 0);
  const char *path = test_write("locked/mine", "the old text", -1);
  g_assert_cmpint(g_chmod(path, 0666) + g_chmod(folder, 0555), ==, 0);
  const pid_t writer = fork();
  /* No folder is read-only to root, so root tries it as an ordinary user. */
  if (writer == 0)
    _exit(g_chdir(folder) != 0 || (geteuid() == 0 && setuid(NOBODY) != 0) ||
          !brote_file_write("mine", "new", 3, NULL) || brote_file_write("other", "new", 3, NULL));
  int status = -1;
  waitpid(writer, &status, 0);
  g_assert_cmpint(g_chmod(folder, 0755), ==, 0);
  g_assert_cmpint(status, ==, 0);
  assert_holds(path, "new");
}

static void text_as_windows_saves_it(void) {
  g_autofree char *marked =
      brote_file_read_text(test_write("a", "\xef\xbb\xbfñ\r\n", -1), 100, NULL);
  g_autofree char *wide = brote_file_read_text(test_write("b", "\xff\xfe\xf1\0\r\0", 6), 100, NULL);
  g_autofree char *legacy = brote_file_read_text(test_write("c", "\xf1\n", -1), 100, NULL);
  g_assert_cmpstr(marked, ==, "ñ\n");
  g_assert_cmpstr(wide, ==, "ñ\n");
  g_assert_cmpstr(legacy, ==, "ñ\n");
  g_assert_null(brote_file_read_text(test_write("d", "too long", -1), 4, NULL));
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/file", unwritable_places_are_named);
  ADD_TEST("/file", a_full_disk_leaves_the_old_file);
  ADD_TEST("/file", a_kill_leaves_a_whole_file);
  ADD_TEST("/file", links_and_permissions_stay);
  ADD_TEST("/file", a_relative_link_in_a_linked_folder_leads_to_the_real_file);
  ADD_TEST("/file", the_mode_decides_and_stays);
  ADD_TEST("/file", hard_links_stay_one_file);
  ADD_TEST("/file", a_writable_file_in_a_read_only_folder_is_saved);
  ADD_TEST("/file", text_as_windows_saves_it);
  return g_test_run();
}
