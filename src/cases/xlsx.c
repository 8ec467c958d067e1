#include "cases/xlsx.h"

#include <archive.h>
#include <archive_entry.h>
#include <math.h>
#include <string.h>

#include "base/number.h"
#include "base/text.h"
#include "cases/dates.h"

#define MAX_SHARED_BYTES (256 << 20)
#define MAX_SHEETS 32
#define DAYS_1900_TO_1904 1462
#define LEAST_TABLE_ROWS 2

typedef struct {
  const BroteSource *source;
  BroteRowFunc func;
  gpointer data;
  BroteProgress *progress;
  gboolean stopped, from_1904, in_cell_formats, in_text, in_phonetic;
  GPtrArray *sheets;        /* relationship ids, in order */
  GHashTable *targets;      /* relationship id → path */
  GHashTable *date_formats; /* ids of custom number formats */
  GByteArray *dated;        /* per cell style */
  GStringChunk *chunk;
  GPtrArray *shared, *cells;
  GString *text;
  gsize shared_bytes, row_bytes, since_tag;
  guint64 line, numeric_rows;
  guint column, style;
  char type; /* first letter of the cell's type, with 'f' for a formula's string */
  gboolean numeric, probing;
} Book;

static const char *local_name(const char *name) {
  const char *colon = strchr(name, ':');
  return colon ? colon + 1 : name;
}

static const char *attribute(const char **names, const char **values, const char *wanted) {
  for (; *names; names++, values++)
    if (g_str_equal(local_name(*names), wanted))
      return *values;
  return "";
}

static guint to_index(const char *text) {
  return (guint)MIN(g_ascii_strtoull(text, NULL, 10), G_MAXINT);
}

static gboolean is_date_format(const char *code) {
  for (const char *p = code; *p; p++) {
    const char *close = *p == '"'            ? strchr(p + 1, '"')
                        : *p == '['          ? strchr(p, ']')
                        : *p == '\\' && p[1] ? p + 1
                                             : NULL;
    if (close)
      p = close;
    else if (strchr("dDyY", *p))
      return TRUE;
  }
  return FALSE;
}

static void start_cell(Book *b, const char **names, const char **values) {
  const char *reference = attribute(names, values, "r"), *type = attribute(names, values, "t");
  guint column = 0;
  for (; g_ascii_isupper(*reference) && column <= BROTE_MAX_COLUMNS; reference++)
    column = column * 26 + (guint)(*reference - 'A' + 1);
  b->column = column ? column : b->column + 1;
  b->style = to_index(attribute(names, values, "s"));
  b->type = (char)(g_str_equal(type, "str") ? 'f' : *type ? *type : 'n');
  g_string_truncate(b->text, 0);
}

static void on_start(GMarkupParseContext *context G_GNUC_UNUSED, const char *element,
                     const char **names, const char **values, gpointer data,
                     GError **error G_GNUC_UNUSED) {
  Book *b = data;
  const char *tag = local_name(element);
  b->since_tag = 0;
  if (g_str_equal(tag, "c")) {
    start_cell(b, names, values);
  } else if (g_str_equal(tag, "v") || g_str_equal(tag, "t")) {
    b->in_text = !b->in_phonetic;
  } else if (g_str_equal(tag, "row")) {
    const guint line = to_index(attribute(names, values, "r"));
    b->line = line ? line : b->line + 1;
    b->column = 0;
  } else if (g_str_equal(tag, "rPh")) {
    b->in_phonetic = TRUE;
  } else if (g_str_equal(tag, "sheet") && !strstr(attribute(names, values, "state"), "idden") &&
             b->sheets->len < MAX_SHEETS) {
    g_ptr_array_add(b->sheets, g_strdup(attribute(names, values, "id")));
  } else if (g_str_equal(tag, "Relationship")) {
    const char *target = attribute(names, values, "Target");
    g_hash_table_insert(b->targets, g_strdup(attribute(names, values, "Id")),
                        *target == '/' ? g_strdup(target + 1) : g_strconcat("xl/", target, NULL));
  } else if (g_str_equal(tag, "workbookPr")) {
    const char flag = *attribute(names, values, "date1904");
    b->from_1904 |= flag == '1' || flag == 't';
  } else if (g_str_equal(tag, "numFmt") && is_date_format(attribute(names, values, "formatCode"))) {
    g_hash_table_add(b->date_formats, g_strdup(attribute(names, values, "numFmtId")));
  } else if (g_str_equal(tag, "cellXfs")) {
    b->in_cell_formats = TRUE;
  } else if (g_str_equal(tag, "xf") && b->in_cell_formats) {
    const char *format = attribute(names, values, "numFmtId");
    const guint id = to_index(format);
    const guint8 dated =
        (id >= 14 && id <= 17) || id == 22 || g_hash_table_contains(b->date_formats, format);
    g_byte_array_append(b->dated, &dated, 1);
  }
}

static char *dup_cell(Book *b) {
  double number = 0;
  if (b->type == 's') {
    const guint index = to_index(b->text->str);
    return g_strdup(index < b->shared->len ? b->shared->pdata[index] : "");
  }
  if (b->type != 'n' || !brote_number_parse(b->text->str, &number))
    return g_strdup(b->text->str);
  b->numeric = TRUE;
  if (b->style < b->dated->len && b->dated->data[b->style] && number >= 1 && number < 1e6)
    return g_strdup(
        brote_day_format(brote_day_from_serial(number + (b->from_1904 ? DAYS_1900_TO_1904 : 0)))
            .text);
  /* A stored 1.204 is never a thousand and something; a fourth decimal says so. */
  const char *point = strchr(b->text->str, '.');
  return g_strconcat(b->text->str, point && strlen(point) == 4 && !strpbrk(point, "eE") ? "0" : "",
                     NULL);
}

static void end_row(Book *b) {
  const BroteRow row = {(const char *const *)b->cells->pdata, b->cells->len, b->line};
  b->numeric_rows += b->numeric != FALSE;
  if (!b->stopped)
    b->stopped = b->probing ? b->numeric_rows >= LEAST_TABLE_ROWS : !b->func(&row, b->data);
  g_ptr_array_set_size(b->cells, 0);
  b->numeric = FALSE;
  b->row_bytes = 0;
}

static void on_end(GMarkupParseContext *context G_GNUC_UNUSED, const char *element, gpointer data,
                   GError **error) {
  Book *b = data;
  const char *tag = local_name(element);
  b->in_text = FALSE;
  if (g_str_equal(tag, "c") && b->text->len) {
    if (b->column > BROTE_MAX_COLUMNS) {
      (void)brote_fail(error, _("Line %s has more than the limit of %d columns"),
                       brote_number_plain((double)b->line).text, BROTE_MAX_COLUMNS);
      return;
    }
    while (b->cells->len < b->column)
      g_ptr_array_add(b->cells, g_strdup(""));
    g_free(b->cells->pdata[b->column - 1]);
    b->cells->pdata[b->column - 1] = dup_cell(b);
    b->row_bytes += strlen(b->cells->pdata[b->column - 1]);
  } else if (g_str_equal(tag, "row")) {
    end_row(b);
  } else if (g_str_equal(tag, "si")) {
    g_ptr_array_add(b->shared, g_string_chunk_insert(b->chunk, b->text->str));
    b->shared_bytes += b->text->len + sizeof(char *);
    g_string_truncate(b->text, 0);
  } else if (g_str_equal(tag, "rPh")) {
    b->in_phonetic = FALSE;
  } else if (g_str_equal(tag, "cellXfs")) {
    b->in_cell_formats = FALSE;
  }
  if (b->row_bytes + b->text->len > BROTE_MAX_ROW_BYTES || b->shared_bytes > MAX_SHARED_BYTES)
    (void)brote_fail(
        error,
        _("The workbook holds more text than the limit of %d MiB in a row and %d MiB in all"),
        BROTE_MAX_ROW_BYTES >> 20, MAX_SHARED_BYTES >> 20);
}

static void on_text(GMarkupParseContext *context G_GNUC_UNUSED, const char *text, gsize size,
                    gpointer data, GError **error G_GNUC_UNUSED) {
  Book *b = data;
  if (b->in_text)
    g_string_append_len(b->text, text, (gssize)size);
}

static gboolean damaged(struct archive *zip, GError **error) {
  g_autofree char *reason =
      g_utf8_make_valid(archive_error_string(zip) ? archive_error_string(zip) : "", -1);
  return brote_fail(error, _("The workbook is damaged: %s"), reason);
}

static gboolean parse_entry(Book *b, struct archive *zip, gint64 size, GError **error) {
  static const GMarkupParser parser = {on_start, on_end, on_text, NULL, NULL};
  g_autoptr(GMarkupParseContext) context =
      g_markup_parse_context_new(&parser, G_MARKUP_TREAT_CDATA_AS_TEXT, b, NULL);
  const gint64 limit = (gint64)BROTE_MAX_UNPACKED_GIB << 30;
  char chunk[32768];
  b->stopped = FALSE;
  b->since_tag = 0;
  for (gint64 total = 0; !b->stopped;) {
    if (MAX(size, total) > limit || b->since_tag > BROTE_MAX_ROW_BYTES)
      return brote_fail(error,
                        _("The workbook unpacks to more than the limit of %d GiB, or %d MiB a row"),
                        BROTE_MAX_UNPACKED_GIB, BROTE_MAX_ROW_BYTES >> 20);
    const la_ssize_t got = archive_read_data(zip, chunk, sizeof chunk);
    if (got <= 0)
      return got == 0 || damaged(zip, error);
    const int mark = total == 0 && got >= 3 && memcmp(chunk, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    b->since_tag += (gsize)got;
    if (!brote_progress_check(b->progress, error) ||
        !g_markup_parse_context_parse(context, chunk + mark, got - mark, error))
      return FALSE;
    total += got;
    brote_progress_set(b->progress, (double)total / (double)MAX(size, 1));
  }
  return TRUE;
}

/* A part that the workbook lacks is no error. */
static gboolean parse_part(Book *b, const char *part, GError **error) {
  struct archive *zip = archive_read_new();
  struct archive_entry *entry = NULL;
  const BroteSource *source = b->source;
  archive_read_support_format_zip(zip);
  int status = source->bytes ? archive_read_open_memory(zip, g_bytes_get_data(source->bytes, NULL),
                                                        source->size)
                             : archive_read_open_filename(zip, source->path, 65536);
  while (status >= ARCHIVE_WARN && (status = archive_read_next_header(zip, &entry)) == ARCHIVE_OK)
    if (g_strcmp0(archive_entry_pathname(entry), part) == 0)
      break;
  const gboolean parsed = status == ARCHIVE_OK
                              ? parse_entry(b, zip, archive_entry_size(entry), error)
                              : status == ARCHIVE_EOF || damaged(zip, error);
  archive_read_free(zip);
  return parsed;
}

static gboolean read_book(Book *b, GError **error) {
  static const char *const parts[] = {"xl/workbook.xml", "xl/_rels/workbook.xml.rels",
                                      "xl/styles.xml", "xl/sharedStrings.xml"};
  b->probing = TRUE;
  for (gsize i = 0; i < G_N_ELEMENTS(parts); i++)
    if (!parse_part(b, parts[i], error))
      return FALSE;
  const char *chosen = NULL;
  b->numeric_rows = 0;
  for (guint i = 0; i < b->sheets->len && b->numeric_rows < LEAST_TABLE_ROWS; i++) {
    const char *part = g_hash_table_lookup(b->targets, b->sheets->pdata[i]);
    b->numeric_rows = 0;
    if (part && b->sheets->len > 1 && !parse_part(b, part, error))
      return FALSE;
    part = g_hash_table_lookup(b->targets, b->sheets->pdata[i]);
    if (part && (!chosen || b->numeric_rows >= LEAST_TABLE_ROWS))
      chosen = g_string_chunk_insert(b->chunk, part);
  }
  if (!chosen)
    return brote_fail(
        error, _("This archive is not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV"));
  b->probing = FALSE;
  b->line = 0;
  g_ptr_array_set_size(b->cells, 0);
  return parse_part(b, chosen, error);
}

gboolean brote_xlsx_read(const BroteSource *source, BroteRowFunc func, gpointer data,
                         BroteProgress *progress, GError **error) {
  g_autoptr(GPtrArray) sheets = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GPtrArray) shared = g_ptr_array_new();
  g_autoptr(GHashTable) targets = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr(GHashTable) formats = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GByteArray) dated = g_byte_array_new();
  g_autoptr(GStringChunk) chunk = g_string_chunk_new(65536);
  g_autoptr(GString) text = g_string_new(NULL);
  Book book = {.source = source,
               .func = func,
               .data = data,
               .progress = progress,
               .sheets = sheets,
               .targets = targets,
               .date_formats = formats,
               .dated = dated,
               .chunk = chunk,
               .shared = shared,
               .cells = cells,
               .text = text};
  return read_book(&book, error);
}
