#include "app/widgets/buffer.h"

#include <string.h>

/* Turns `old`, which starts at the character `offset`, into `new`, keeping their common ends. */
static void patch(GtkTextBuffer *buffer, int offset, const char *old, const char *new) {
  for (; *old && g_utf8_get_char(old) == g_utf8_get_char(new); offset++) {
    old = g_utf8_next_char(old);
    new = g_utf8_next_char(new);
  }
  const char *old_end = old + strlen(old), *new_end = new + strlen(new);
  while (old_end > old && new_end > new &&g_utf8_get_char(g_utf8_prev_char(old_end)) ==
                              g_utf8_get_char(g_utf8_prev_char(new_end))) {
    old_end = g_utf8_prev_char(old_end);
    new_end = g_utf8_prev_char(new_end);
  }
  GtkTextIter start, end;
  gtk_text_buffer_get_iter_at_offset(buffer, &start, offset);
  gtk_text_buffer_get_iter_at_offset(buffer, &end,
                                     offset + (int)g_utf8_pointer_to_offset(old, old_end));
  if (old_end > old)
    gtk_text_buffer_delete(buffer, &start, &end);
  if (new_end > new)
    gtk_text_buffer_insert(buffer, &start, new, (int)(new_end - new));
}

void brote_buffer_become(GtkTextBuffer *buffer, const char *text) {
  g_autofree char *present = NULL;
  g_object_get(buffer, "text", &present, NULL);
  if (g_str_equal(present, text))
    return;
  g_auto(GStrv) old = g_strsplit(present, "\n", -1);
  g_auto(GStrv) new = g_strsplit(text, "\n", -1);
  gtk_text_buffer_begin_user_action(buffer);
  if (g_strv_length(old) != g_strv_length(new)) {
    patch(buffer, 0, present, text);
  } else {
    for (int i = 0, offset = 0; new[i]; offset += (int)g_utf8_strlen(new[i++], -1) + 1)
      patch(buffer, offset, old[i], new[i]);
  }
  gtk_text_buffer_end_user_action(buffer);
}
