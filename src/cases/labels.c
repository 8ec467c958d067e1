#include "cases/labels.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cases/cells.h"
#include "cases/dates.h"

#define DIGITS "0123456789"
#define LONGEST_LABEL 60

int brote_label_parse_season(const char *text) {
  if (strspn(text, DIGITS) != 4 || !text[4])
    return 0;
  const char *second = g_utf8_next_char(text + 4);
  const size_t digits = strspn(second, DIGITS);
  const int year = (int)strtol(text, NULL, 10);
  const gboolean joined = strchr("-/", text[4]) || g_str_has_prefix(text + 4, "–");
  return joined && (digits == 2 || digits == 4) && !second[digits] && brote_is_year(year) &&
                 strtol(second, NULL, 10) == (digits == 2 ? (year + 1) % 100 : year + 1)
             ? year
             : 0;
}

static BroteWord unit_of_letter(char letter, int number) {
  if (brote_is_year(number))
    return strchr("xy", letter) ? BROTE_WORD_YEAR : BROTE_WORD_OTHER;
  return strchr("ws", letter) ? BROTE_WORD_WEEK
         : letter == 'd'      ? BROTE_WORD_DAY
         : letter == 'm'      ? BROTE_WORD_MONTH
         : letter == 'q'      ? BROTE_WORD_QUARTER
         : letter == 't'      ? BROTE_WORD_TIME
                              : BROTE_WORD_OTHER;
}

/* The words around a number, without the ending of an ordinal: 3rd, 1ª, 第3. */
static char *dup_words(const char *key, const char *digits, const char *after) {
  static const char *const endings[] = {"st ", "nd ", "rd ", "th ", "a ", "o ", "e ", "° "};
  for (gsize i = 0; i < G_N_ELEMENTS(endings); i++)
    if (g_str_has_prefix(after, endings[i]))
      after += strlen(endings[i]);
  key += g_str_has_prefix(key, "第") ? strlen("第") : 0;
  return g_strstrip(g_strdup_printf("%.*s %s", (int)(digits - key), key, after));
}

gboolean brote_label_parse(const char *text, BroteLabel *label) {
  if (strlen(text) > LONGEST_LABEL)
    return FALSE;
  g_autofree char *key = brote_cell_dup_key(text);
  char *remark = strstr(key, " ("); /* such as the week's first and last days */
  if (remark && g_str_has_suffix(remark, ")"))
    *remark = '\0';
  *label = (BroteLabel){BROTE_WORD_YEAR, brote_label_parse_season(key), FALSE};
  if (label->number)
    return TRUE;
  const char *digits = strpbrk(key, DIGITS);
  if (!digits) {
    *label = (BroteLabel){BROTE_WORD_MONTH,
                          brote_month_parse(g_strchomp(g_strdelimit(key, ".", ' '))), FALSE};
    return label->number > 0;
  }
  const char *after = digits + strspn(digits, DIGITS);
  const gboolean negative = digits - key >= 2 && digits[-1] == '-' && digits[-2] == ' ';
  if (after - digits > 4 || strpbrk(after, DIGITS) || negative)
    return FALSE;
  g_autofree char *words = dup_words(key, digits, after);
  label->number = (int)strtol(digits, NULL, 10);
  label->terse = strlen(words) == 1;
  label->unit = label->terse ? unit_of_letter(*words, label->number) : brote_word_classify(words);
  /* "5 years" is an age. */
  if (!brote_word_is_time(label->unit) || label->unit == BROTE_WORD_DATE ||
      (label->unit == BROTE_WORD_YEAR && !brote_is_year(label->number) && digits == key) ||
      strpbrk(words, "<>+"))
    label->unit = BROTE_WORD_OTHER;
  return TRUE;
}

int brote_label_number(const char *text) {
  double value[2];
  BroteEvidence unused = {0};
  BroteLabel label;
  if (brote_cell_parse(text, value, &unused) != BROTE_CELL_NUMBER)
    return brote_label_parse(text, &label) ? label.number : -1;
  const double larger = MAX(value[0], value[1]),
               number = brote_is_year(larger) ? larger : MIN(value[0], value[1]);
  return number >= 0 && number < 10000 && number == floor(number) ? (int)number : -1;
}
