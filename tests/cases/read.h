/* Reads a table given as bytes, and describes the result in one line. */
#pragma once

#include "scenario/options.h"
#include "support/support.h"

/* "time=value …", then " !code" for each notice; or "error: message". */
static inline char *read_cases(const char *bytes, gssize size, const char *line) {
  g_auto(BroteOptions) options = {0};
  g_autoptr(GOptionContext) context = g_option_context_new(NULL);
  g_autofree char *whole = g_strconcat("test ", line, NULL);
  g_auto(GStrv) words = NULL;
  g_autoptr(GError) error = NULL;
  brote_options_add_data(&options, context);
  g_assert_true(g_shell_parse_argv(whole, NULL, &words, NULL) &&
                g_option_context_parse_strv(context, &words, NULL));
  g_autoptr(BroteQuery) query = brote_options_build_query(&options, NULL);
  g_autoptr(BroteLayout) layout =
      brote_layout_read(brote_source_open(test_write("table", bytes, size), &error), query, &error);
  g_autoptr(BroteCases) cases = layout ? brote_cases_extract(layout, query, NULL, &error) : NULL;
  if (!cases)
    return g_strconcat("error: ", error->message, NULL);
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < cases->series[0]->len; i++) {
    const BrotePoint *p = &g_array_index(cases->series[0], BrotePoint, i);
    g_string_append_printf(
        text, "%s=%s ",
        (cases->dated ? brote_day_format((guint32)p->time) : brote_number_plain(p->time)).text,
        brote_number_plain(p->value).text);
  }
  for (guint i = 0; i < cases->notices->len; i++)
    g_string_append_printf(text, "!%s ", ((const BroteNotice *)cases->notices->pdata[i])->code);
  return g_strchomp(g_string_free(text, FALSE));
}

/* A `result` of "error: words" asks for an error with those words. */
typedef struct {
  const char *file, *options, *result;
} Case;

static inline void check(const Case *cases, gsize count) {
  for (const Case *c = cases; c < cases + count; c++) {
    g_autofree char *result = read_cases(c->file, -1, c->options);
    const gboolean right =
        g_str_has_prefix(c->result, "error: ")
            ? g_str_has_prefix(result, "error: ") && strstr(result, c->result + 7)
            : g_str_equal(result, c->result);
    if (!right)
      g_test_fail_printf("%s gave “%s”", c->result, result);
    if (!right)
      g_printerr("%s\n  gave %s\n  not  %s\n", c->file, result, c->result);
  }
}
