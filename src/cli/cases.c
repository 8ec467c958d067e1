#include "cli/command.h"

gboolean brote_command_cases(BroteCall *call, GError **error) {
  if (!call->file)
    return brote_fail_usage(error, _("Give the file of case data"));
  double offset = 0; /* dates stay as they are */
  if (!brote_option_number("--offset", call->options.offset, &offset, error))
    return FALSE;
  g_autoptr(BroteQuery) query = brote_options_build_query(&call->options, error);
  g_autoptr(BroteLayout) layout =
      query ? brote_layout_read(brote_source_open(call->file, error), query, error) : NULL;
  g_autoptr(BroteCases) cases = layout ? brote_cases_extract(layout, query, NULL, error) : NULL;
  if (!cases)
    return FALSE;
  g_autoptr(BroteTable) table = brote_table_new();
  brote_table_add_columns(table, "time", "value", NULL);
  for (guint i = 0; i < cases->series[0]->len; i++) {
    const BrotePoint *point = &g_array_index(cases->series[0], BrotePoint, i);
    if (cases->dated)
      brote_table_add_word(table, brote_day_format((guint32)point->time).text);
    else
      brote_table_add(table, point->time + offset);
    brote_table_add(table, point->value);
  }
  brote_print_table(table);
  brote_notices_extend(call->notices, cases->notices);
  return TRUE;
}
