#include "base/text.h"

#include <string.h>

#define LONGEST_COMPARED 64

char *brote_text_fold(const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  g_autofree char *split = g_utf8_normalize(valid, -1, G_NORMALIZE_ALL);
  GString *key = g_string_new(NULL);
  for (const char *p = split; *p; p = g_utf8_next_char(p)) {
    const gunichar c = g_utf8_get_char(p);
    if (g_unichar_isspace(c)) {
      if (key->len && key->str[key->len - 1] != ' ')
        g_string_append_c(key, ' ');
    } else if (!g_unichar_ismark(c) && !g_unichar_iszerowidth(c)) {
      g_string_append_unichar(key, g_unichar_tolower(c));
    }
  }
  return g_strchomp(g_string_free(key, FALSE));
}

/* Levenshtein's distance, on one row of the table. */
static size_t distance(const char *a, const char *b) {
  const size_t length = MIN(strlen(b), LONGEST_COMPARED);
  size_t row[LONGEST_COMPARED + 1];
  for (size_t j = 0; j <= length; j++)
    row[j] = j;
  for (size_t i = 0; a[i] && i < LONGEST_COMPARED; i++) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j <= length; j++) {
      const size_t swap = diagonal + (g_ascii_tolower(a[i]) != g_ascii_tolower(b[j - 1]));
      diagonal = row[j];
      row[j] = MIN(swap, MIN(row[j], row[j - 1]) + 1);
    }
  }
  return row[length];
}

const char *brote_text_nearest(const char *typed, const char *const *names) {
  const char *nearest = NULL;
  size_t least = strlen(typed) / 2 + 1;
  for (; *names; names++) {
    const size_t d = distance(typed, *names);
    if (d < least) {
      least = d;
      nearest = *names;
    }
  }
  return nearest;
}

int brote_text_index(const char *name, const char *const *names) {
  for (int i = 0; names[i]; i++)
    if (g_str_equal(name, names[i]))
      return i;
  return -1;
}

void brote_text_set(char **owner, const char *text) {
  char *copy = g_strdup(text);
  g_free(*owner);
  *owner = copy;
}

void brote_text_join(GString *list, const char *separator, const char *item) {
  if (list->len)
    g_string_append(list, separator);
  g_string_append(list, item);
}
