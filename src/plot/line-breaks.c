#include "plot/line-breaks.h"

#include <string.h>

PangoAttrList *brote_line_breaks_for(const char *text) {
  PangoAttrList *list = NULL;
  for (const char *slash = strchr(text, '/'); slash; slash = strchr(slash + 1, '/')) {
    const char *before = slash > text && slash[-1] == ' ' ? slash - 1 : slash,
               *after = slash[1] == ' ' ? slash + 2 : slash + 1;
    if (before == text || !*after)
      continue;
    PangoAttribute *joined = pango_attr_allow_breaks_new(FALSE);
    joined->start_index = (guint)(g_utf8_prev_char(before) - text);
    joined->end_index = (guint)(g_utf8_next_char(after) - text);
    list = list ? list : pango_attr_list_new();
    pango_attr_list_change(list, joined);
  }
  return list;
}
