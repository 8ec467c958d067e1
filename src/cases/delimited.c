#include "cases/delimited.h"

#include <csv.h>
#include <gio/gio.h>
#include <string.h>

#include "base/number.h"
#include "cases/dates.h"

#define CHUNK_BYTES (256 << 10)
#define SNIFFED_LINES 200
#define BOM "\xef\xbb\xbf"

/* The share of lines that `separator` splits into the same number of fields, which is `*fields`. */
static double regularity(const char *text, char separator, char line_end, guint *fields) {
  guint counts[SNIFFED_LINES], lines = 0, count = 1, most = 0;
  gboolean quoted = FALSE, filled = FALSE;
  for (const char *p = text; lines < SNIFFED_LINES; p++) {
    if (*p == '"')
      quoted = !quoted;
    if (!*p || (*p == line_end && !quoted)) {
      if (filled)
        counts[lines++] = count;
      if (!*p)
        break;
      count = 1;
      filled = FALSE;
    } else if (*p == separator && !quoted) {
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
}

typedef struct {
  const BroteSource *source;
  BroteRowFunc func;
  gpointer data;
  struct csv_parser parser;
  GStringChunk *quoted; /* the cells that libcsv has delivered for this row */
  const char **cells;
  guint n_cells;
  guint64 line, row_line;
  gsize pending; /* bytes of a row that runs over several lines */
  gboolean stopped, too_wide;
} Reader;

static inline void add_cell(Reader *r, const char *cell) {
  if (r->n_cells == BROTE_MAX_COLUMNS)
    r->too_wide = TRUE;
  else if (*cell || r->source->separator != ' ')
    r->cells[r->n_cells++] = cell;
}

static void end_row(Reader *r) {
  const BroteRow row = {r->cells, r->n_cells, r->row_line};
  const gboolean hint =
      r->row_line == 1 && r->n_cells && g_ascii_strncasecmp(r->cells[0], "sep=", 4) == 0;
  if (!r->too_wide && !r->stopped && !hint)
    r->stopped = !r->func(&row, r->data);
  r->n_cells = 0;
  r->pending = 0;
}

static void on_field(void *field, size_t size, void *data) {
  Reader *r = data;
  add_cell(r, g_string_chunk_insert_len(r->quoted, field ? field : "", (gssize)size));
}

static void on_row(int terminator, void *data) {
  (void)terminator;
  end_row(data);
  g_string_chunk_clear(((Reader *)data)->quoted);
}

/* `line` has room for a terminator. Without quotes it is split in place, four times as fast as
 * libcsv copies it; everything with quoting is libcsv's. */
static void read_line(Reader *r, char *line, gsize size) {
  if (r->line++ == 0 && size >= 3 && memcmp(line, BOM, 3) == 0) {
    line += 3;
    size -= 3;
  }
  while (size > 0 && line[size - 1] == '\r')
    size--;
  if (!r->pending)
    r->row_line = r->line;
  if (r->pending || memchr(line, '"', size)) {
    line[size] = '\n';
    r->pending += size + 1;
    csv_parse(&r->parser, line, size + 1, on_field, on_row, r);
    return;
  }
  const char separator = r->source->separator;
  line[size] = separator;
  for (char *cell = line, *p = line; cell <= line + size; cell = ++p) {
    while (*p != separator)
      p++;
    *p = '\0';
    add_cell(r, cell);
  }
  end_row(r);
}

static GInputStream *open_stream(const BroteSource *source, GError **error) {
  g_autoptr(GFile) file = source->bytes ? NULL : g_file_new_for_path(source->path);
  g_autoptr(GInputStream) raw = file ? G_INPUT_STREAM(g_file_read(file, NULL, error))
                                     : g_memory_input_stream_new_from_bytes(source->bytes);
  if (!raw || !source->wide)
    return g_steal_pointer(&raw);
  g_autoptr(GCharsetConverter) converter = g_charset_converter_new("UTF-8", source->wide, error);
  return converter ? g_converter_input_stream_new(raw, G_CONVERTER(converter)) : NULL;
}

static gboolean read_stream(Reader *r, GInputStream *stream, BroteProgress *progress,
                            GError **error) {
  gsize room = MIN(CHUNK_BYTES, r->source->size + 8);
  g_autofree char *buffer = g_malloc(room + 1);
  gsize held = 0;
  for (guint64 total = 0; !r->stopped;) {
    const gssize got = g_input_stream_read(stream, buffer + held, room - held, NULL, error);
    if (got < 0 || !brote_progress_check(progress, error))
      return FALSE;
    total += (gsize)got * (r->source->wide ? 2 : 1);
    brote_progress_set(progress, (double)total / (double)r->source->size);
    char *line = buffer, *const end = buffer + held + got;
    for (char *stop; !r->stopped && !r->too_wide &&
                     (stop = memchr(line, r->source->line_end, (size_t)(end - line)));
         line = stop + 1)
      read_line(r, line, (gsize)(stop - line));
    held = (gsize)(end - line);
    if (got == 0 && held > 0 && !r->stopped)
      read_line(r, line, held);
    if (r->too_wide)
      return brote_fail(error, _("Line %s has more than the limit of %d columns"),
                        brote_number_plain((double)r->row_line).text, BROTE_MAX_COLUMNS);
    if (r->stopped)
      break;
    if (r->pending && (got == 0 || r->pending > BROTE_MAX_ROW_BYTES))
      return brote_fail(error, _("The quotation mark on line %s is never closed"),
                        brote_number_plain((double)r->row_line).text);
    if (held > BROTE_MAX_ROW_BYTES)
      return brote_fail(error, _("Line %s is longer than the limit of %d MiB"),
                        brote_number_plain((double)r->line + 1).text, BROTE_MAX_ROW_BYTES >> 20);
    if (got == 0)
      break;
    memmove(buffer, line, held);
    if (held > room / 2)
      buffer = g_realloc(buffer, (room *= 2) + 1);
  }
  return TRUE;
}

gboolean brote_delimited_read(const BroteSource *source, BroteRowFunc func, gpointer data,
                              BroteProgress *progress, GError **error) {
  g_autoptr(GInputStream) stream = open_stream(source, error);
  if (!stream)
    return FALSE;
  g_autofree const char **cells = g_new(const char *, BROTE_MAX_COLUMNS);
  g_autoptr(GStringChunk) quoted = g_string_chunk_new(4096);
  Reader r = {.source = source, .func = func, .data = data, .quoted = quoted, .cells = cells};
  csv_init(&r.parser, 0);
  csv_set_delim(&r.parser, (unsigned char)source->separator);
  const gboolean read = read_stream(&r, stream, progress, error);
  csv_free(&r.parser);
  return read;
}
