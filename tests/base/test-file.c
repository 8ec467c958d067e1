#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/file.h"
#include "support/support.h"

#define LARGE (4 << 20)

static void unwritable_places_are_named(void) {
  g_autoptr(GError) missing = NULL;
  g_autoptr(GError) folder = NULL;
  g_assert_false(brote_file_write(test_path("absent/figure.png"), "x", 1, &missing));
  assert_mentions(missing->message, "absent/figure.png”: No such file");
  g_assert_false(brote_file_write(test_path("."), "x", 1, &folder));
  assert_mentions(folder->message, "not an ordinary file");
}

/* A limit on file size fails a write part-way, as a full disk does. */
static void a_full_disk_leaves_the_old_file(void) {
  const char *path = test_write("scenario", "old", -1);
  g_autofree char *large = g_malloc0(LARGE);
  struct rlimit usual;
  g_assert_cmpint(getrlimit(RLIMIT_FSIZE, &usual), ==, 0);
  (void)signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){LARGE / 2, usual.rlim_max});
  const gboolean written = brote_file_write(path, large, LARGE, NULL);
  setrlimit(RLIMIT_FSIZE, &usual);
  g_assert_false(written);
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
  ADD_TEST("/file", text_as_windows_saves_it);
  return g_test_run();
}
