#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "cli/command.h"

#define FLUSH_BYTES 65536

void brote_print(GString *text) {
  (void)fwrite(text->str, 1, text->len, stdout);
  g_string_truncate(text, 0);
}

void brote_print_table(const BroteTable *table) {
  g_autoptr(GString) text = g_string_new(NULL);
  brote_table_write_header(table, BROTE_CSV_PLAIN, text);
  for (guint row = 0; row < brote_table_count_rows(table); row++) {
    brote_table_write_row(table, row, BROTE_CSV_PLAIN, text);
    if (text->len > FLUSH_BYTES)
      brote_print(text);
  }
  brote_print(text);
}

int brote_call_get_ending(const BroteCall *call, const char *const *endings, GError **error) {
  const char *dot = call->extras.out ? strrchr(call->extras.out, '.') : NULL;
  g_autofree char *ending = g_ascii_strdown(dot ? dot + 1 : "", -1);
  g_autofree char *list = g_strjoinv(", .", (GStrv)endings);
  g_autofree char *name = g_filename_display_name(call->extras.out ? call->extras.out : "");
  const int index = brote_text_index(ending, endings);
  if (index < 0)
    (void)brote_fail_usage(error, _("--out needs a file name that ends in one of .%s, not “%s”"),
                           list, name);
  return index;
}
