#include "cases/quoting.h"

#include <string.h>

typedef enum {
  STYLE_STANDARD,  /* "a ""b"" c" */
  STYLE_BACKSLASH, /* "a \"b\" c" */
  STYLE_PARTLY,    /* "a" b, or "a with no end */
  STYLE_NESTED,    /* "a "b", c" */
  STYLE_LITERAL,   /* the marks are text like any other */
} Style;

typedef enum { SPLIT_DONE, SPLIT_OPEN, SPLIT_BROKEN } Split;

static const char *skip_padding(const BroteQuotedRow *row, const char *p, const char *end) {
  while (p < end && (*p == ' ' || *p == '\t' || *p == '\r') && *p != row->separator &&
         *p != row->line_end)
    p++;
  return p;
}

static gboolean ends_cell(const BroteQuotedRow *row, const char *p, const char *end) {
  p = skip_padding(row, p, end);
  return p == end || *p == row->separator || *p == row->line_end;
}

/* Copies what follows an opening mark to `*out`. Gives the closing mark, or `end`. */
static const char *copy_quoted(const BroteQuotedRow *row, Style style, const char *p,
                               const char *end, char **out) {
  char *to = *out;
  for (gboolean within_inner = FALSE; p < end; *to++ = *p++) {
    if (*p != '"') {
      p += *p == '\\' && style == STYLE_BACKSLASH && p + 1 < end && (p[1] == '"' || p[1] == '\\');
      continue;
    }
    if (style == STYLE_NESTED && (within_inner || !ends_cell(row, p + 1, end)))
      within_inner = !within_inner;
    else if (p + 1 < end && p[1] == '"')
      p++;
    else
      break;
  }
  *out = to;
  return p;
}

static Split split(BroteQuotedRow *row, Style style, const char *p, const char *end) {
  if (row->store->len < (gsize)(end - p) + 1)
    g_string_set_size(row->store, (gsize)(end - p) + 1);
  char *out = row->store->str;
  for (row->n_cells = 0; row->n_cells <= BROTE_MAX_COLUMNS; p++) {
    char *const cell = out;
    const char *mark = skip_padding(row, p, end);
    gboolean quoted = style != STYLE_LITERAL && mark < end && *mark == '"';
    if (quoted) {
      const char *close = copy_quoted(row, style, mark + 1, end, &out);
      quoted = close < end && ends_cell(row, close + 1, end);
      if (quoted)
        p = skip_padding(row, close + 1, end);
      else if (style != STYLE_PARTLY)
        return close == end ? SPLIT_OPEN : SPLIT_BROKEN;
      else /* as it stands, marks and all */
        for (out = cell; close < end && p <= close;)
          *out++ = *p++;
    }
    while (p < end && *p != row->separator && *p != row->line_end)
      *out++ = *p++;
    while (!quoted && out > cell && out[-1] == '\r')
      out--;
    *out++ = '\0';
    if ((quoted || *cell || row->separator != ' ') && row->n_cells++ < BROTE_MAX_COLUMNS)
      row->cells[row->n_cells - 1] = cell;
    if (p == end || *p == row->line_end)
      break;
  }
  row->stop = p;
  return SPLIT_DONE;
}

static gboolean splits_as_usual(BroteQuotedRow *row, Style style, const char *start,
                                const char *stop) {
  return split(row, style, start, stop) == SPLIT_DONE && row->n_cells == row->usual_cells;
}

/* Which of the first cells start with a digit, a bit for each. */
static guint64 find_figures(const BroteQuotedRow *row) {
  guint64 found = 0;
  for (guint c = 0; c < MIN(row->n_cells, 64); c++)
    found |= (guint64)(g_ascii_isdigit(*row->cells[c]) != FALSE) << c;
  return found;
}

/* Two stray marks, such as ditto marks, look like one cell that runs over several lines. The lines
 * are rows if each has the usual cells by itself, with figures in the same column. */
static gboolean are_two_rows(BroteQuotedRow *row, const char *start, const char *stop,
                             const char *end) {
  if (!splits_as_usual(row, STYLE_PARTLY, start, stop) &&
      !splits_as_usual(row, STYLE_LITERAL, start, stop))
    return FALSE;
  const guint64 figures = find_figures(row);
  start = stop + 1;
  stop = memchr(start, row->line_end, (size_t)(end - start));
  stop = stop ? stop : end;
  return (splits_as_usual(row, STYLE_PARTLY, start, stop) ||
          splits_as_usual(row, STYLE_LITERAL, start, stop)) &&
         (figures & find_figures(row));
}

static BroteQuotedResult split_broken_line(BroteQuotedRow *row, const char *start,
                                           const char *stop) {
  for (Style style = STYLE_PARTLY; style <= STYLE_LITERAL; style++)
    if (splits_as_usual(row, style, start, stop))
      return BROTE_QUOTED_READ;
  /* A title or a footnote may have any number of cells. */
  split(row, STYLE_PARTLY, start, stop);
  return row->usual_cells && row->n_cells > 1 && find_figures(row) ? BROTE_QUOTED_UNCLEAR
                                                                   : BROTE_QUOTED_READ;
}

BroteQuotedResult brote_quoted_row_split(BroteQuotedRow *row, const char *start, const char *stop,
                                         const char *end, gboolean more) {
  const gboolean backslashes = memchr(start, '\\', (size_t)(stop - start)) != NULL;
  row->n_lines = 1;
  /* "C:\data\" follows the standard, so backslashes escape only where it fails the row. */
  const Split standard = split(row, STYLE_STANDARD, start, stop);
  if (standard == SPLIT_DONE && (!backslashes || row->n_cells == row->usual_cells))
    return BROTE_QUOTED_READ;
  if (backslashes && split(row, STYLE_BACKSLASH, start, stop) == SPLIT_DONE)
    return BROTE_QUOTED_READ;
  if (standard == SPLIT_DONE) {
    split(row, STYLE_STANDARD, start, stop);
    return BROTE_QUOTED_READ;
  }
  const Style last = backslashes || memchr(start, '\\', (size_t)MIN(end - start, 4096))
                         ? STYLE_BACKSLASH
                         : STYLE_STANDARD;
  for (Style style = STYLE_STANDARD; style <= last; style++) {
    const Split whole = split(row, style, start, end);
    if (more && (whole == SPLIT_OPEN || (whole == SPLIT_DONE && row->stop == end)))
      return BROTE_QUOTED_NEEDS_MORE;
    if (whole != SPLIT_DONE || row->stop <= stop)
      continue;
    if (row->n_cells > BROTE_MAX_COLUMNS)
      return BROTE_QUOTED_READ;
    if (are_two_rows(row, start, stop, end))
      break;
    split(row, style, start, end);
    for (const char *p = start; p < row->stop; p++)
      row->n_lines += *p == row->line_end;
    return BROTE_QUOTED_READ;
  }
  return split_broken_line(row, start, stop);
}
