#include "cases/cases.h"

#include "base/error.h"

#define LONGEST_QUOTE 40

BroteCases *brote_cases_new(void) {
  BroteCases *cases = g_new0(BroteCases, 1);
  cases->notices = brote_notices_new();
  cases->skipped = g_ptr_array_new_with_free_func(g_free);
  return cases;
}

void brote_cases_free(BroteCases *cases) {
  for (guint r = 0; r < cases->n_series; r++) {
    g_array_unref(cases->series[r]);
    g_free(cases->names[r]);
  }
  g_ptr_array_unref(cases->notices);
  g_ptr_array_unref(cases->skipped);
  g_free(cases);
}

void brote_cases_skip(BroteCases *cases, guint64 line, const char *format, const char *detail) {
  if (cases->n_skipped++ >= BROTE_MAX_SKIPS_LISTED)
    return;
  const gboolean cut = g_utf8_strlen(detail, -1) > LONGEST_QUOTE && !g_str_equal(format, "%s");
  g_autofree char *start = cut ? g_utf8_substring(detail, 0, LONGEST_QUOTE) : g_strdup(detail);
  g_autofree char *quote = g_strconcat(g_strdelimit(start, "\r\n\033", ' '), cut ? "…" : "", NULL);
  g_autofree char *reason = g_strdup_printf(format, quote);
  g_ptr_array_add(cases->skipped,
                  g_strdup_printf(_("Line %s: %s"), brote_number_plain((double)line).text, reason));
}
