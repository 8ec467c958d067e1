#include "cases/delimited.h"

#include <string.h>

#include "base/number.h"
#include "cases/archive.h"
#include "cases/dates.h"
#include "cases/quoting.h"

#define CHUNK_BYTES (256 << 10)
#define SNIFFED_LINES 200
#define BOM "\xef\xbb\xbf"

/* The mark that closes the one at `open`, or `open` itself if that is a stray one. */
static const char *skip_quoted(const char *text, const char *open, char line_end) {
  static const char bounds[] = ",;|\t \r\n";
  if (open > text && !strchr(bounds, open[-1]))
    return open;
  gboolean one_line = TRUE;
  for (const char *p = open + 1; *p; p++) {
    one_line &= *p != line_end;
    if (*p == '"' && p[1] == '"' && p[-1] != '\\')
      p++;
    else if (*p == '"' && (p[-1] != '\\' || (p[1] != ' ' && strchr(bounds, p[1]))))
      return one_line || (strchr(bounds, p[1]) && !strchr(",;|\t", p[-1])) ? p : open;
  }
  return open;
}

/* The share of lines that `separator` splits into the same number of fields, which is `*fields`. */
static double regularity(const char *text, char separator, char line_end, guint *fields) {
  guint counts[SNIFFED_LINES], lines = 0, count = 1, most = 0;
  gboolean filled = FALSE;
  for (const char *p = text; lines < SNIFFED_LINES; p++) {
    if (*p == '"')
      p = skip_quoted(text, p, line_end);
    if (!*p || *p == line_end) {
      if (filled)
        counts[lines++] = count;
      if (!*p)
        break;
      count = 1;
      filled = FALSE;
    } else if (*p == separator) {
      count += separator != ' ' || (filled && !strchr(" \r\n", p[1]));
    } else {
      filled |= !g_ascii_isspace(*p);
    }
  }
  for (guint i = 0; i < lines; i++) {
    guint same = 0;
    for (guint j = 0; j < lines; j++)
      same += counts[j] == counts[i];
    if (counts[i] > 1 && same > most) {
      most = same;
      *fields = counts[i];
    }
  }
  return lines ? (double)most / lines : 0;
}

static gboolean second_line_is_date(const char *text, char line_end) {
  const char ends[] = {line_end, '\0'};
  text += strcspn(text, ends);
  text += *text != '\0';
  g_autofree char *line = g_strndup(text, strcspn(text, ends));
  BroteStamp stamp;
  return brote_stamp_parse(g_strstrip(line), FALSE, &stamp);
}

void brote_delimited_sniff(BroteSource *source, const char *head) {
  head += g_str_has_prefix(head, BOM) ? 3 : 0;
  const char *first_return = strchr(head, '\r');
  const gboolean returns = first_return && first_return[1] != '\n' && first_return[1] != '\r' &&
                           first_return <= head + strcspn(head, "\n");
  source->line_end = returns ? '\r' : '\n';
  const char *hint = head + (*head == '"');
  if (g_ascii_strncasecmp(hint, "sep=", 4) == 0 && hint[4] && !strchr("\"\r\n", hint[4])) {
    source->separator = hint[4];
    regularity(head, source->separator, source->line_end, &source->usual_cells);
    return;
  }
  /* Commas also stand in numbers and prose, so any other regular mark is likelier. */
  guint comma_fields = 0, fields = 0;
  double best = regularity(head, ',', source->line_end, &comma_fields);
  source->separator = ',';
  for (const char *mark = "|;\t"; *mark; mark++) {
    const double share = regularity(head, *mark, source->line_end, &fields);
    const double score = share + (share > 0.3 && fields >= comma_fields ? 0.15 : 0);
    if (share > 0 && score >= best) {
      best = score;
      source->separator = *mark;
    }
  }
  if (best < 0.3 && regularity(head, ' ', source->line_end, &fields) > 0.7 &&
      !second_line_is_date(head, source->line_end))
    source->separator = ' ';
  if (regularity(head, source->separator, source->line_end, &fields) > 0.3)
    source->usual_cells = fields;
}

typedef struct {
  const BroteSource *source;
  BroteRowFunc func;
  gpointer data;
  BroteQuotedRow row; /* its cells serve the lines without quotes too */
  guint64 line;       /* of the next row */
  gboolean stopped;
} Reader;

/* Most lines have no quotes, and are split in place. `stop` may be written to. */
static void split_plain(BroteQuotedRow *row, char *line, char *stop) {
  const char separator = row->separator;
  const char **cells = row->cells;
  guint count = 0;
  while (stop > line && stop[-1] == '\r')
    stop--;
  *stop = separator;
  for (char *cell = line, *p = line; cell <= stop && count <= BROTE_MAX_COLUMNS; cell = ++p) {
    while (*p != separator)
      p++;
    *p = '\0';
    if ((*cell || separator != ' ') && count++ < BROTE_MAX_COLUMNS)
      cells[count - 1] = cell;
  }
  row->n_cells = count;
  row->n_lines = 1;
}

static gboolean hand_over(Reader *r, GError **error) {
  const BroteRow row = {r->row.cells, r->row.n_cells, r->line};
  if (row.n_cells > BROTE_MAX_COLUMNS)
    return brote_fail(error, _("Line %s has more than the limit of %d columns"),
                      brote_number_plain((double)r->line).text, BROTE_MAX_COLUMNS);
  if (r->line > 1 || !row.n_cells || g_ascii_strncasecmp(row.cells[0], "sep=", 4) != 0)
    r->stopped = !r->func(&row, r->data);
  r->line += r->row.n_lines;
  return TRUE;
}

/* Reads the whole rows before `end`, which may be written to. Gives where the rest starts, or NULL
 * after an error. With `more`, the text goes on. */
static char *read_rows(Reader *r, char *line, char *end, gboolean more, GError **error) {
  if (r->line == 1 && end - line >= 3 && memcmp(line, BOM, 3) == 0)
    line += 3;
  while (line < end && !r->stopped) {
    char *stop = memchr(line, r->source->line_end, (size_t)(end - line));
    if (!stop && more)
      break;
    stop = stop ? stop : end;
    if (memchr(line, '"', (size_t)(stop - line))) {
      const BroteQuotedResult result = brote_quoted_row_split(
          &r->row, line, stop, end, more && end - line <= BROTE_MAX_ROW_BYTES);
      if (result == BROTE_QUOTED_NEEDS_MORE)
        break;
      if (result == BROTE_QUOTED_UNCLEAR) {
        (void)brote_fail(error,
                         _("A quotation mark on line %s is never closed or out of place, so its "
                           "columns are unclear"),
                         brote_number_plain((double)r->line).text);
        return NULL;
      }
      stop = line + (r->row.stop - line);
    } else {
      split_plain(&r->row, line, stop);
    }
    if (!hand_over(r, error))
      return NULL;
    line = stop + (stop < end);
  }
  return line;
}

static gboolean read_stream(Reader *r, GInputStream *raw, GInputStream *text,
                            BroteProgress *progress, GError **error) {
  gsize room = MIN(CHUNK_BYTES, r->source->size + 8);
  g_autofree char *buffer = g_malloc(room + 1);
  gsize held = 0;
  for (gboolean more = TRUE; more && !r->stopped;) {
    gsize got = 0;
    if (!g_input_stream_read_all(text, buffer + held, room - held, &got, NULL, error) ||
        !brote_progress_check(progress, error))
      return FALSE;
    more = got == room - held;
    brote_progress_set(progress, G_IS_SEEKABLE(raw) ? (double)g_seekable_tell(G_SEEKABLE(raw)) /
                                                          (double)r->source->size
                                                    : brote_archive_get_fraction(raw));
    char *const end = buffer + held + got, *const rest = read_rows(r, buffer, end, more, error);
    if (!rest)
      return FALSE;
    held = (gsize)(end - rest);
    if (held > BROTE_MAX_ROW_BYTES && !r->stopped)
      return brote_fail(error, _("Line %s is longer than the limit of %d MiB"),
                        brote_number_plain((double)r->line).text, BROTE_MAX_ROW_BYTES >> 20);
    memmove(buffer, rest, held);
    if (held > room / 2 || room < CHUNK_BYTES)
      buffer = g_realloc(buffer, (room *= 2) + 1);
  }
  return TRUE;
}

gboolean brote_delimited_read(const BroteSource *source, GInputStream *stream, BroteRowFunc func,
                              gpointer data, BroteProgress *progress, GError **error) {
  g_autoptr(GCharsetConverter) converter =
      source->wide ? g_charset_converter_new("UTF-8", source->wide, error) : NULL;
  if (source->wide && !converter)
    return FALSE;
  if (converter) /* one bad byte must not cost the whole file */
    g_charset_converter_set_use_fallback(converter, TRUE);
  g_autoptr(GInputStream) text = converter
                                     ? g_converter_input_stream_new(stream, G_CONVERTER(converter))
                                     : g_object_ref(stream);
  g_autofree const char **cells = g_new(const char *, BROTE_MAX_COLUMNS);
  g_autoptr(GString) store = g_string_new(NULL);
  Reader r = {.source = source, .func = func, .data = data, .line = 1};
  r.row = (BroteQuotedRow){source->separator, source->line_end, source->usual_cells, .cells = cells,
                           .store = store};
  return read_stream(&r, stream, text, progress, error);
}
