#include "base/setup.h"

#include <glib/gi18n.h>
#include <gsl/gsl_errno.h>
#include <locale.h>
#include <string.h>

#include "base/number.h"
#include "base/place.h"
#include "config.h"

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
  /* Newer glibc also ignores it where the locale's name starts with "C.". With a slash before it,
   * the name leads to the same locale, which every system has. */
  static const char *const stand_ins[] = {"en_US.UTF-8", "/C.utf8", "C.UTF-8"};
  for (gsize i = 0; i < G_N_ELEMENTS(stand_ins) && is_neutral(LC_MESSAGES); i++)
    (void)setlocale(LC_MESSAGES, stand_ins[i]);

  g_autofree char *catalogues = brote_place_dup_folder("po", BROTE_LOCALE_FOLDER);
  if (catalogues)
    bindtextdomain(GETTEXT_PACKAGE, catalogues);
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
