#include "model/catalogue.h"

#include <string.h>

#include "base/file.h"
#include "model/parser.h"

GStrv brote_model_list(void) {
  return brote_bundle_list("models", ".model");
}

BroteModel *brote_model_load(const char *name_or_path, GError **error) {
  g_autofree char *lower = g_ascii_strdown(name_or_path, -1);
  g_autofree char *text = brote_bundle_dup_text("models", lower, ".model");
  g_autofree char *shown = g_filename_display_name(name_or_path);
  if (!text && !strpbrk(name_or_path, "./\\") && !g_file_test(name_or_path, G_FILE_TEST_EXISTS)) {
    g_auto(GStrv) names = brote_model_list();
    g_autofree char *list = g_strjoinv(", ", names);
    (void)brote_fail(error, _("There is no model “%s”. Give a model file or one of: %s"), shown,
                     list);
    return NULL;
  }
  if (!text && !(text = brote_file_read_text(name_or_path, BROTE_MAX_MODEL_BYTES, error)))
    return NULL;
  BroteModel *model = brote_model_parse(text, NULL, error);
  if (!model)
    g_prefix_error(error, "%s: ", shown);
  return model;
}

gboolean brote_model_is_bundled(const BroteModel *model) {
  g_auto(GStrv) names = brote_model_list();
  for (guint i = 0; names[i]; i++) {
    g_autofree char *text = brote_bundle_dup_text("models", names[i], ".model");
    if (g_str_equal(text, model->text))
      return TRUE;
  }
  return FALSE;
}
