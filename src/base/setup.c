#include "base/setup.h"

#include <glib/gi18n.h>
#include <gsl/gsl_errno.h>
#include <locale.h>
#include <string.h>

#include "base/number.h"
#include "config.h"

char *brote_setup_dup_neighbour(const char *name) {
  g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
  if (!program)
    return NULL;
  g_autofree char *folder = g_path_get_dirname(program);
  g_autofree char *path = g_build_filename(folder, name, NULL);
  return g_file_test(path, G_FILE_TEST_EXISTS) ? g_steal_pointer(&path) : NULL;
}

static gboolean is_neutral(int category) {
  const char *name = setlocale(category, NULL);
  return !name || g_str_equal(name, "C") || g_str_equal(name, "POSIX") ||
         g_str_has_prefix(name, "C.");
}

const char *brote_setup_get_language(void) {
  /* Translators: the code of your language. */
  return C_("language code", "en");
}

void brote_setup(const char *language) {
  if (*language)
    g_setenv("LANGUAGE", language, TRUE);
  if (!setlocale(LC_ALL, "") && !g_getenv("LANGUAGE"))
    g_setenv("LANGUAGE", g_get_language_names()[0], TRUE); /* named, but not installed */
  /* gettext ignores LANGUAGE in the C locale, and GLib would print "?" for β. */
  if (is_neutral(LC_CTYPE))
    (void)setlocale(LC_CTYPE, "C.UTF-8");
  if (is_neutral(LC_MESSAGES) && !setlocale(LC_MESSAGES, "en_US.UTF-8"))
    (void)setlocale(LC_MESSAGES, "C.UTF-8");

  g_autofree char *built = brote_setup_dup_neighbour("po");
  bindtextdomain(GETTEXT_PACKAGE, built ? built : BROTE_LOCALE_DIR);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);

  const gboolean comma = is_neutral(LC_NUMERIC) ? g_str_equal(brote_setup_get_language(), "es")
                                                : *localeconv()->decimal_point == ',';
  const char *thousands = localeconv()->thousands_sep;
  brote_number_set_marks(comma ? ',' : '.', *thousands && g_utf8_validate(thousands, -1, NULL)
                                                ? thousands
                                            : comma ? "."
                                                    : ",");
  gsl_set_error_handler_off();
}
