#include "cases/cells.h"

#include <string.h>

#include "base/number.h"
#include "base/text.h"

#define LONGEST_NUMBER 64
#define DIGITS "0123456789"

static gboolean is_missing(const char *text) {
  static const char *const marks[] = {
      "",   "na",  "n/a",  "n.a.", "#n/a", "#n/d", "nan",      "null",      "none",
      "nd", "n/d", "n.d.", "s/d",  "s/i",  "sd",   "sin dato", "sin datos", "missing",
      "x",  "-",   "--",   "---",  "–",    "—",    ".",        "..",        "...",
      "…",  "?",   ":",    "*",    "\\n",  NULL};
  g_autofree char *lower = g_ascii_strdown(text, -1);
  return brote_text_index(lower, marks) >= 0;
}

/* Copies `text` with every kind of space or apostrophe as ' ', and without a sign of percent. */
static gboolean simplify(const char *text, char *out) {
  const gboolean bracketed =
      *text == '(' && g_str_has_suffix(text, ")"); /* an accountant's minus */
  gsize length = 0;
  for (const char *p = text; *p; p = g_utf8_next_char(p)) {
    gunichar c = g_utf8_get_char(p);
    if (c > 127 && g_unichar_isdigit(c))
      c = (gunichar)('0' + g_unichar_digit_value(c));
    if (c == 0x2212 || (bracketed && p == text))
      c = '-';
    if (g_unichar_isspace(c) || c == '\'' || c == 0x2019)
      c = ' ';
    if ((c == '%' || bracketed) && c < 128 && !p[1])
      break;
    if (c > 127 || length + 1 == LONGEST_NUMBER)
      return FALSE;
    out[length++] = (char)c;
  }
  out[length] = '\0';
  g_strstrip(out);
  return TRUE;
}

static gboolean read_with(const char *text, char decimal, double *value) {
  char plain[LONGEST_NUMBER], *out = plain;
  if (*text == '-' || *text == '+')
    *out++ = *text++;
  const char *start = text;
  for (size_t run; (run = strspn(text, DIGITS)) > 0; text++) {
    const gboolean first = text == start;
    memcpy(out, text, run);
    out += run;
    text += run;
    const gboolean more =
        *text && *text != decimal && strchr(" .,", *text) && g_ascii_isdigit(text[1]);
    /* Groups have three digits; India's have two until the last. */
    if (first ? more && (run > 3 || *start == '0') : run != 3 && !(more && run == 2))
      return FALSE;
    if (!more)
      break;
  }
  if (*text == decimal) {
    *out++ = '.';
    text++;
  }
  if (strpbrk(text, " .,"))
    return FALSE;
  g_strlcpy(out, text, sizeof plain - (gsize)(out - plain));
  return brote_number_parse(plain, value);
}

BroteCellKind brote_cell_parse(const char *text, double value[2], BroteEvidence *evidence) {
  char simple[LONGEST_NUMBER];
  const gboolean short_enough = simplify(text, simple);
  const gboolean point = short_enough && read_with(simple, '.', &value[BROTE_DECIMAL_POINT]);
  const gboolean comma = short_enough && read_with(simple, ',', &value[BROTE_DECIMAL_COMMA]);
  if (!point && !comma)
    return is_missing(text) ? BROTE_CELL_GAP : BROTE_CELL_TEXT;
  if (point != comma) {
    value[point] = value[comma];
    evidence->sure[comma]++;
  } else if (value[0] != value[1]) {
    evidence->doubtful[strchr(simple, ',') != NULL]++;
  } else {
    *(ABS(value[0]) < 1000 ? &evidence->small : &evidence->large) += 1;
  }
  return BROTE_CELL_NUMBER;
}

BroteDecimal brote_cell_decide(const BroteEvidence *column, const BroteEvidence *file,
                               char separator, gboolean *guessed) {
  const BroteDecimal seen =
      column->doubtful[BROTE_DECIMAL_COMMA] > column->doubtful[BROTE_DECIMAL_POINT];
  const BroteDecimal other = seen == BROTE_DECIMAL_POINT;
  const gboolean proved = (column->sure[0] > 0) != (column->sure[1] > 0);
  *guessed = column->doubtful[seen] > 0 && !proved;
  if (column->sure[0] != column->sure[1])
    return column->sure[1] > column->sure[0];
  if (column->large)
    return seen; /* thousands go unmarked here */
  if (column->small)
    return other; /* 998, then 1.204: counts */
  if (file->sure[0] != file->sure[1])
    return file->sure[1] > file->sure[0];
  return separator == ';' ? BROTE_DECIMAL_COMMA : separator == ',' ? BROTE_DECIMAL_POINT : other;
}
