/* Keeps a command from writing over a file that it reads. */
#include <string.h>

#include "base/file.h"
#include "cli/command.h"
#include "scenario/store.h"

/* An output with the ending `update` is a new version of the input, and may take its place. */
static gboolean check_input(const char *out, const char *input, const char *update,
                            GError **error) {
  const char *ending = strrchr(out, '.');
  if (!input || !brote_file_is_same(out, input) ||
      (update && ending && g_ascii_strcasecmp(ending, update) == 0))
    return TRUE;
  g_autofree char *written = g_filename_display_name(out);
  g_autofree char *read = g_filename_display_name(input);
  return brote_fail(error, _("--out “%s” would overwrite the input “%s”. Choose another name"),
                    written, read);
}

/* The file that a saved scenario's data came from, also where --data takes their place. */
static gboolean check_own_data(const BroteCall *call, GError **error) {
  g_autoptr(BroteScenario) s = call->file ? brote_scenario_load(call->file, NULL)
                               : call->options.lesson
                                   ? brote_lesson_load(call->options.lesson, NULL)
                                   : NULL;
  if (!s || !s->data || !s->data->path)
    return TRUE;
  const char *path = s->data->path;
  g_autofree char *folder =
      call->file ? g_path_get_dirname(call->file) : brote_lessons_dup_folder();
  g_autofree char *beside = g_path_is_absolute(path) ? NULL : g_build_filename(folder, path, NULL);
  return check_input(call->extras.out, path, NULL, error) &&
         check_input(call->extras.out, beside, NULL, error);
}

gboolean brote_call_spare_inputs(const BroteCall *call, GError **error) {
  const char *out = call->extras.out;
  if (!out || !g_file_test(out, G_FILE_TEST_EXISTS))
    return TRUE;
  g_autofree char *lesson =
      call->options.lesson ? brote_lesson_dup_own_path(call->options.lesson) : NULL;
  /* A pipe can be read only once, and that is for the command. */
  const gboolean piped = call->file && !g_file_test(call->file, G_FILE_TEST_IS_REGULAR);
  return check_input(out, call->options.data, NULL, error) &&
         check_input(out, call->options.model, ".model", error) &&
         check_input(out, call->file, ".brote", error) &&
         check_input(out, lesson, ".brote", error) && (piped || check_own_data(call, error));
}
