#include "cases/cells.h"

#include <math.h>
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

static gboolean is_footnote_mark(gunichar c) {
  return c == '*' || c == 0x2020 || c == 0x2021 || c == 0xa7 || c == 0xb6 || c == 0xb9 ||
         c == 0xb2 || c == 0xb3 || (c >= 0x2070 && c <= 0x207f) || (c >= 0x1d43 && c <= 0x1d5b) ||
         c == 0x203b || g_unichar_isspace(c);
}

gsize brote_cell_measure(const char *text) {
  const char *end = text + strlen(text);
  while (end > text && !g_ascii_isalnum(end[-1])) {
    const char *last =
        *(end - 1) == ']' ? g_strrstr_len(text, end - text, "[") : g_utf8_find_prev_char(text, end);
    if (!last || last == text ||
        (end[-1] != ']' && !is_footnote_mark(g_utf8_get_char_validated(last, end - last))))
      break;
    end = last;
  }
  return (gsize)(end - text);
}

char *brote_cell_dup_key(const char *text) {
  g_autofree char *bare = g_strndup(text, brote_cell_measure(text));
  return brote_text_fold(bare);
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

static void note_whole(BroteEvidence *evidence, double value) {
  evidence->whole++;
  evidence->largest = MAX(evidence->largest, fabs(value));
}

static BroteCellKind parse_bare(const char *text, double value[2], BroteEvidence *evidence) {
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
    note_whole(evidence, value[0]);
  }
  return BROTE_CELL_NUMBER;
}

/* Where a bracket at the end opens, as in "1,204 (+12%)"; else the end. */
static gsize measure_to_bracket(const char *text) {
  const gboolean closed = g_str_has_suffix(text, ")") || g_str_has_suffix(text, "）");
  const char *open = !closed ? NULL : strchr(text, '(') ? strchr(text, '(') : strstr(text, "（");
  return open && open > text ? (gsize)(open - text) : strlen(text);
}

BroteCellKind brote_cell_parse(const char *text, double value[2], BroteEvidence *evidence) {
  const size_t digits = strspn(text, DIGITS);
  if (digits > 0 && digits < 10 && !text[digits]) {
    note_whole(evidence, value[0] = value[1] = (double)g_ascii_strtoll(text, NULL, 10));
    return BROTE_CELL_NUMBER;
  }
  const BroteCellKind kind = parse_bare(text, value, evidence);
  if (kind != BROTE_CELL_TEXT || strlen(text) >= LONGEST_NUMBER)
    return kind;
  char bare[LONGEST_NUMBER];
  g_strlcpy(bare, text, brote_cell_measure(text) + 1);
  bare[measure_to_bracket(bare)] = '\0';
  bare[brote_cell_measure(bare)] = '\0';
  return g_str_equal(bare, text) ? kind : parse_bare(bare, value, evidence);
}

double brote_cell_number(const char *text, BroteDecimal decimal) {
  double value[2];
  BroteEvidence unused = {0};
  return brote_cell_parse(text, value, &unused) == BROTE_CELL_NUMBER ? value[decimal] : NAN;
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
  /* 998 or 8420 beside 1.204 are counts; 0 or 5 beside it may be rates that came out whole. */
  if (column->largest >= 100 ||
      (column->whole && (separator != ',' || seen != BROTE_DECIMAL_POINT)))
    return other;
  if (file->sure[0] != file->sure[1])
    return file->sure[1] > file->sure[0];
  return separator == ';' ? BROTE_DECIMAL_COMMA : separator == ',' ? BROTE_DECIMAL_POINT : other;
}
