#include "base/place.h"

#include "base/file.h"

static char *program;

void brote_place_find(const char *invoked_as) {
  g_autofree char *found = invoked_as ? g_find_program_in_path(invoked_as) : NULL;
  g_free(program);
  program = found ? brote_file_dup_link_target(found) : NULL;
}

const char *brote_place_get_program(void) {
  return program;
}

char *brote_place_dup_folder(const char *built, const char *installed) {
  g_autofree char *home = program ? g_path_get_dirname(program) : NULL;
  const char *const names[] = {built, installed};
  for (gsize i = 0; home && i < G_N_ELEMENTS(names); i++) {
    g_autofree char *path =
        g_path_is_absolute(names[i]) ? g_strdup(names[i]) : g_build_filename(home, names[i], NULL);
    if (g_file_test(path, G_FILE_TEST_IS_DIR))
      return g_steal_pointer(&path);
  }
  return NULL;
}
