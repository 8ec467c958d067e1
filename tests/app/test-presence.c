#include <glib/gstdio.h>

#include "app/state/presence.h"
#include "support/support.h"

static void a_presence_lasts_as_long_as_its_owner(void) {
  g_assert_false(brote_presence_exists("a"));
  BrotePresence *presence = brote_presence_new("a");
  g_assert_nonnull(presence);
  for (int i = 0; i < 50; i++) /* more than the system queues */
    g_assert_true(brote_presence_exists("a"));
  g_assert_false(brote_presence_exists("b"));
  brote_presence_free(presence);
  g_assert_false(brote_presence_exists("a"));
}

int main(int argc, char **argv) {
  /* The private folders of GLib's tests have names too long for a socket. */
  g_autofree char *folder = g_dir_make_tmp("brote-XXXXXX", NULL);
  g_setenv("XDG_RUNTIME_DIR", folder, TRUE);
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/presence/a_presence_lasts_as_long_as_its_owner",
                  a_presence_lasts_as_long_as_its_owner);
  const int status = g_test_run();
  (void)g_rmdir(folder);
  return status;
}
