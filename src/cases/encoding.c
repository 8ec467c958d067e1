#include "cases/encoding.h"

#include <string.h>
#include <uchardet.h>

#define GUESS_BYTES 65536

const char *brote_encoding_find_wide(const char *head, gsize size) {
  if (size >= 4 && memcmp(head, "\xff\xfe\0\0", 4) == 0)
    return "UTF-32LE";
  if (size >= 4 && memcmp(head, "\0\0\xfe\xff", 4) == 0)
    return "UTF-32BE";
  if (size >= 2 && memcmp(head, "\xff\xfe", 2) == 0)
    return "UTF-16LE";
  if (size >= 2 && memcmp(head, "\xfe\xff", 2) == 0)
    return "UTF-16BE";
  gsize zeros[2] = {0, 0};
  size = MIN(size, 4096);
  for (gsize i = 0; i < size; i++)
    zeros[i % 2] += head[i] == 0;
  if (zeros[1] > size / 4 && zeros[0] <= size / 64)
    return "UTF-16LE";
  return zeros[0] > size / 4 && zeros[1] <= size / 64 ? "UTF-16BE" : NULL;
}

static int count_ordinary_letters(const char *head, gsize size, const char *charset) {
  g_autofree char *text = g_convert(head, (gssize)size, "UTF-8", charset, NULL, NULL, NULL);
  int count = 0;
  gunichar before = ' ';
  for (const char *p = text; p && *p; p = g_utf8_next_char(p)) {
    const gunichar c = g_utf8_get_char(p);
    const gboolean capital = !g_unichar_islower(before) && g_utf8_strchr("ÁÉÍÓÚÑÜÇÄÖÎ", -1, c);
    count += capital || g_utf8_strchr("áéíóúñüçãõàèêôâäöß–—“”’°º€\u00a0", -1, c);
    before = c;
  }
  return text ? count : -1;
}

char *brote_encoding_dup_legacy(const char *head, gsize size) {
  size = MIN(size, GUESS_BYTES);
  gsize high = 0, in_runs = 0;
  for (gsize i = 0; i < size; i++) {
    high += (head[i] & 0x80) != 0;
    in_runs += i >= 2 && (head[i] & head[i - 1] & head[i - 2] & 0x80);
  }
  const char *end = NULL;
  if (g_utf8_validate(head, (gssize)size, &end) || (size == GUESS_BYTES && end + 4 > head + size))
    return g_strdup("WINDOWS-1252");
  if (in_runs * 3 > high) { /* whole words outside ASCII: not a Latin script */
    uchardet_t detector = uchardet_new();
    uchardet_handle_data(detector, head, size);
    uchardet_data_end(detector);
    g_autofree char *guess = g_strdup(uchardet_get_charset(detector));
    uchardet_delete(detector);
    if (*guess)
      return g_steal_pointer(&guess);
  }
  static const char *const pages[] = {"WINDOWS-1252", "CP850", "MACINTOSH"};
  gsize best = 0;
  for (gsize i = 1; i < G_N_ELEMENTS(pages); i++)
    if (count_ordinary_letters(head, size, pages[i]) >
        count_ordinary_letters(head, size, pages[best]))
      best = i;
  return g_strdup(pages[best]);
}

static gboolean is_blank(const char *p) {
  const gunichar c = g_utf8_get_char(p);
  return g_unichar_isspace(c) || c == 0xfeff || c == 0x200b || c == 0x1a;
}

char *brote_encoding_dup_cell(const char *cell, const char *legacy) {
  char *text = g_utf8_validate(cell, -1, NULL)
                   ? g_strdup(cell)
                   : g_convert(cell, -1, "UTF-8", legacy, NULL, NULL, NULL);
  if (!text)
    text = g_utf8_make_valid(cell, -1);
  const char *start = text, *end = text + strlen(text);
  while (start < end && is_blank(start))
    start = g_utf8_next_char(start);
  while (start < end && is_blank(g_utf8_prev_char(end)))
    end = g_utf8_prev_char(end);
  /* How spreadsheets are told to keep a cell as text. */
  if (end - start >= 3 && g_str_has_prefix(start, "=\"") && end[-1] == '"') {
    start += 2;
    end--;
  }
  memmove(text, start, (size_t)(end - start));
  text[end - start] = '\0';
  return text;
}
