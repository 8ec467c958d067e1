#include "cases/source.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "cases/archive.h"
#include "cases/compound.h"
#include "cases/dates.h"
#include "cases/delimited.h"
#include "cases/encoding.h"
#include "cases/json-records.h"
#include "cases/ods.h"
#include "cases/xls.h"
#include "cases/xlsx.h"

#define HEAD_BYTES (256 << 10)
#define MAX_PIPED_MIB 256
#define MAX_BOOK_BYTES ((gsize)BROTE_MAX_BOOK_MIB << 20)
#define ZIP_MAGIC "PK\3\4"
#define GZIP_MAGIC "\x1f\x8b"
#define LEAST_TABLE_ROWS 2
#define GLANCED_ROWS 200
#define GLANCED_SHEETS 32
#define ANY_SHEET G_MAXUINT

static gboolean has_magic(GBytes *head, const char *magic) {
  gsize size = 0;
  const char *data = g_bytes_get_data(head, &size);
  return size >= strlen(magic) && memcmp(data, magic, strlen(magic)) == 0;
}

static gboolean name_failure(const BroteSource *source, GError **error) {
  g_prefix_error(error, "%s: ", source->name);
  return FALSE;
}

static GInputStream *open_stream(const BroteSource *source, GError **error) {
  if (source->gzipped || source->member)
    return brote_archive_open(source->path, source->bytes, source->member, error);
  if (source->bytes)
    return g_memory_input_stream_new_from_bytes(source->bytes);
  g_autoptr(GFile) file = g_file_new_for_path(source->path);
  return G_INPUT_STREAM(g_file_read(file, NULL, error));
}

/* At most `limit` bytes from the start, unpacked. */
static GBytes *read_start(const BroteSource *source, gsize limit, GError **error) {
  g_autoptr(GInputStream) stream = open_stream(source, error);
  g_autoptr(GByteArray) bytes = g_byte_array_new();
  for (gssize got = 1; stream && got > 0 && bytes->len < limit;) {
    guint8 chunk[32768];
    got = g_input_stream_read(stream, chunk, MIN(sizeof chunk, limit - bytes->len), NULL, error);
    if (got < 0)
      return NULL;
    g_byte_array_append(bytes, chunk, (guint)got);
  }
  return stream ? g_byte_array_free_to_bytes(g_steal_pointer(&bytes)) : NULL;
}

/* ---- Workbooks and JSON, which are held whole ---- */

static GBytes *read_whole(const BroteSource *source, GError **error) {
  const gboolean may_fit = source->member || source->size <= MAX_BOOK_BYTES;
  g_autoptr(GBytes) bytes = may_fit ? read_start(source, MAX_BOOK_BYTES + 1, error) : NULL;
  if (may_fit && (!bytes || g_bytes_get_size(bytes) <= MAX_BOOK_BYTES))
    return g_steal_pointer(&bytes);
  (void)brote_fail(error,
                   _("It is larger than the limit of %d MiB for a workbook or JSON. Use CSV"),
                   BROTE_MAX_BOOK_MIB);
  return NULL;
}

static gboolean open_zipped_book(BroteBook *book, GError **error) {
  g_autoptr(GArray) members = brote_archive_list(NULL, book->bytes, error);
  if (!members)
    return FALSE;
  if (brote_xlsx_recognise(members))
    return brote_xlsx_open(book, members, error);
  if (brote_ods_recognise(members))
    return brote_ods_open(book, members, error);
  return brote_fail(error, _("It holds another archive. Unpack it first"));
}

static gboolean open_book(BroteSource *source, GError **error) {
  g_autoptr(GBytes) bytes = read_whole(source, error);
  if (bytes && source->wide) {
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    char *text = g_convert(data, (gssize)size, "UTF-8", source->wide, NULL, &size, error);
    g_bytes_unref(bytes);
    bytes = text ? g_bytes_new_take(text, size) : NULL;
  }
  if (!bytes)
    return FALSE;
  BroteBook *book = source->book = brote_book_new(bytes);
  source->separator = '\0';
  const gboolean opened = has_magic(bytes, ZIP_MAGIC) ? open_zipped_book(book, error)
                          : has_magic(bytes, BROTE_COMPOUND_MAGIC)
                              ? brote_xls_open(book, error)
                              : brote_json_records_open(book, error);
  return opened && (book->sheets->len || brote_fail(error, _("It holds no table")));
}

typedef struct {
  guint rows, rows_with_figures;
} Glance;

static gboolean glance_at_row(const BroteRow *row, gpointer data) {
  Glance *glance = data;
  gboolean figures = FALSE;
  double number = 0;
  for (guint c = 0; c < row->n_cells && !figures; c++)
    figures = brote_number_parse(row->cells[c], &number) || brote_day_parse(row->cells[c]);
  glance->rows_with_figures += figures != FALSE;
  return ++glance->rows < GLANCED_ROWS && glance->rows_with_figures < LEAST_TABLE_ROWS;
}

/* A damaged sheet holds no table here. Its error comes when it is read. */
static gboolean holds_table(const BroteBook *book, guint sheet) {
  Glance glance = {0};
  g_autoptr(BroteSheetRows) rows = brote_sheet_rows_new(glance_at_row, &glance);
  rows->glancing = TRUE;
  book->read(book, sheet, rows, NULL, NULL);
  return glance.rows_with_figures >= LEAST_TABLE_ROWS;
}

/* The first sheet in view that holds a table, or else the first in view. */
static guint choose_sheet(const BroteBook *book, guint *n_tables) {
  guint chosen = ANY_SHEET, glanced = 0;
  *n_tables = 0;
  for (guint i = 0; i < book->sheets->len && glanced < GLANCED_SHEETS; i++) {
    if (g_array_index(book->sheets, BroteBookSheet, i).hidden)
      continue;
    glanced++;
    const gboolean table = book->sheets->len == 1 || holds_table(book, i);
    if (chosen == ANY_SHEET || (table && *n_tables == 0))
      chosen = i;
    *n_tables += table != FALSE;
  }
  return chosen == ANY_SHEET ? 0 : chosen;
}

/* ---- What the content is ---- */

/* Looks at the content, after any unpacking, and gets ready to read it. */
static gboolean sniff(BroteSource *source, GError **error) {
  g_clear_pointer(&source->book, brote_book_free);
  brote_text_set(&source->legacy, "WINDOWS-1252");
  source->wide = NULL;
  g_autoptr(GBytes) bytes = read_start(source, HEAD_BYTES, error);
  if (!bytes)
    return name_failure(source, error);
  if (has_magic(bytes, ZIP_MAGIC) || has_magic(bytes, BROTE_COMPOUND_MAGIC))
    return open_book(source, error) || name_failure(source, error);
  gsize size = 0, unused = 0;
  const char *head = g_bytes_get_data(bytes, &size);
  if (size == 0)
    return brote_fail(error, _("“%s” is empty"), source->name);

  g_autofree char *converted = NULL, *legacy = NULL;
  if (!(source->wide = brote_encoding_find_wide(head, size))) {
    legacy = brote_encoding_dup_legacy(head, size);
    if (!(source->wide = brote_encoding_find_double_byte(legacy)))
      brote_text_set(&source->legacy, legacy);
  }
  gsize converted_size = 0;
  if (source->wide)
    converted =
        g_convert(head, (gssize)size, "UTF-8", source->wide, &unused, &converted_size, NULL);
  if (converted || !legacy) {
    head = converted;
    size = converted_size;
  }
  if (!head || memchr(head, 0, MIN(size, 4096)) || has_magic(bytes, "%PDF"))
    return brote_fail(
        error, _("“%s” is not a table. Brote reads CSV, text, JSON, .xlsx, .xls and .ods files"),
        source->name);
  g_autofree char *text = g_strndup(head, size);
  if (brote_json_records_recognise(text))
    return open_book(source, error) || name_failure(source, error);
  if (text[strspn(text, " \t\r\n\xef\xbb\xbf")] == '<')
    return brote_fail(error, _("“%s” is a web page or XML, not a table. Download the raw CSV"),
                      source->name);
  brote_delimited_sniff(source, text);
  return TRUE;
}

/* ---- Sheets ---- */

static gboolean has_ending(const char *name, const char *const *endings) {
  g_autofree char *lower = g_ascii_strdown(name, -1);
  const char *point = strrchr(lower, '.');
  return point && g_strv_contains(endings, point + 1);
}

static gboolean is_book_name(const char *name) {
  return has_ending(name, (const char *const[]){"xlsx", "xlsm", "xls", "ods", "json", NULL});
}

/* 2 for a table, 1 for what may be one or a note that comes with it, and 0 for anything else. */
static int rank_member(const BroteMember *member) {
  const char *slash = strrchr(member->name, '/'), *name = slash ? slash + 1 : member->name;
  if (*name == '.' || member->size == 0)
    return 0;
  if (is_book_name(name) ||
      has_ending(name, (const char *const[]){"csv", "tsv", "tab", "jsonl", "ndjson", NULL}))
    return 2;
  return has_ending(name, (const char *const[]){"txt", "dat", NULL});
}

/* A choice of what to read. */
typedef struct {
  const char *member; /* NULL outside an archive */
  guint book_sheet;
} Part;

typedef struct {
  GPtrArray *names;
  GArray *parts;
} Parts;

/* Names must differ, because a scenario keeps its sheet by name. */
static void add_part(Parts *list, const char *member, const char *sheet, guint book_sheet) {
  char *name =
      member && sheet ? g_strconcat(member, ": ", sheet, NULL) : g_strdup(member ? member : sheet);
  if (g_ptr_array_find_with_equal_func(list->names, name, g_str_equal, NULL)) {
    g_autofree char *taken = name;
    name = g_strdup_printf("%s (%u)", taken, list->names->len + 1);
  }
  g_ptr_array_add(list->names, name);
  g_array_append_vals(list->parts, &(Part){member, book_sheet}, 1);
}

/* Gives the likeliest of those it adds. */
static guint add_sheets(Parts *list, const char *member, const BroteBook *book, guint *n_tables) {
  const guint first = list->parts->len;
  *n_tables = 1;
  if (member && (!book || book->sheets->len == 1)) {
    add_part(list, member, NULL, ANY_SHEET);
    return first;
  }
  for (guint i = 0; i < book->sheets->len; i++)
    add_part(list, member, g_array_index(book->sheets, BroteBookSheet, i).name, i);
  return first + choose_sheet(book, n_tables);
}

/* The largest table of an archive is the likeliest: the others tend to describe it. */
static gboolean list_archive(BroteSource *source, const GArray *members, Parts *list,
                             GError **error) {
  const BroteMember *best = NULL;
  guint64 unpacked = 0;
  guint n_books = 0;
  for (guint i = 0; i < members->len; i++) {
    const BroteMember *member = &g_array_index(members, BroteMember, i);
    const int rank = rank_member(member);
    if (rank == 0)
      continue;
    if (list->parts->len >= BROTE_MAX_SHEETS)
      return brote_fail(error, _("It has more than the limit of %d sheets"), BROTE_MAX_SHEETS);
    brote_text_set(&source->member, member->name);
    const gboolean opened = is_book_name(member->name) && n_books++ < GLANCED_SHEETS &&
                            (unpacked += member->size) <= MAX_BOOK_BYTES && sniff(source, NULL);
    guint n_tables = 0;
    const guint likeliest = add_sheets(list, member->name, opened ? source->book : NULL, &n_tables);
    source->n_tables += rank == 2 ? n_tables : 0;
    if (!best || rank > rank_member(best) ||
        (rank == rank_member(best) && member->size > best->size)) {
      best = member;
      source->sheet = likeliest;
    }
  }
  return best || brote_fail(error, _("It holds no table"));
}

static gboolean prepare(BroteSource *source, guint wanted, GError **error) {
  g_autoptr(GBytes) start = read_start(source, strlen(ZIP_MAGIC), error);
  const gboolean zipped = start && has_magic(start, ZIP_MAGIC);
  g_autoptr(GArray) members =
      zipped ? brote_archive_list(source->path, source->bytes, error) : NULL;
  if (!start || (zipped && !members))
    return name_failure(source, error);
  source->gzipped = has_magic(start, GZIP_MAGIC);

  g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(0, g_free, TRUE);
  g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(Part));
  Parts list = {names, parts};
  if (members && !brote_xlsx_recognise(members) && !brote_ods_recognise(members)) {
    if (!list_archive(source, members, &list, error))
      return name_failure(source, error);
  } else if (!sniff(source, error)) {
    return FALSE;
  } else if (source->book) {
    source->sheet = add_sheets(&list, NULL, source->book, &source->n_tables);
  }
  if (wanted != ANY_SHEET && wanted >= parts->len)
    return brote_fail(error, _("“%s” no longer has that sheet"), source->name);
  if (parts->len == 0)
    return TRUE;

  source->sheets = g_strdupv((GStrv)names->pdata);
  source->n_sheets = names->len;
  source->sheet = wanted == ANY_SHEET ? source->sheet : wanted;
  const Part *part = &g_array_index(parts, Part, source->sheet);
  brote_text_set(&source->member, part->member);
  if (part->member && !sniff(source, error))
    return FALSE;
  guint n_tables = 0;
  if (source->book)
    source->book_sheet = part->book_sheet < source->book->sheets->len
                             ? part->book_sheet
                             : choose_sheet(source->book, &n_tables);
  return TRUE;
}

/* ---- Opening and reading ---- */

/* A pipe cannot be read twice. */
static gboolean hold_piped(BroteSource *source, FILE *file, GError **error) {
  const gsize limit = (gsize)MAX_PIPED_MIB << 20;
  g_autofree char *bytes = g_malloc(limit);
  source->size = fread(bytes, 1, limit, file);
  if (ferror(file))
    return brote_fail(error, _("Cannot read “%s”: %s"), source->name, g_strerror(errno));
  if (source->size == limit)
    return brote_fail(error, _("“%s” is larger than the limit of %s"), source->name,
                      G_STRINGIFY(MAX_PIPED_MIB) " MiB");
  source->bytes = g_bytes_new(bytes, source->size);
  return TRUE;
}

static BroteSource *open_path(const char *path, guint sheet, GError **error) {
  FILE *file = brote_file_open(path, error);
  if (!file)
    return NULL;
  g_autoptr(BroteSource) source = g_new0(BroteSource, 1);
  source->path = brote_file_dup_absolute(path);
  source->name = g_filename_display_basename(path);
  GStatBuf status;
  const gboolean regular = g_stat(path, &status) == 0 && S_ISREG(status.st_mode);
  source->size = regular ? (guint64)status.st_size : 0;
  const gboolean held = regular || hold_piped(source, file, error);
  (void)fclose(file);
  if (source->size > (guint64)BROTE_MAX_FILE_GIB << 30)
    (void)brote_fail(error, _("“%s” is larger than the limit of %s"), source->name,
                     G_STRINGIFY(BROTE_MAX_FILE_GIB) " GiB");
  else if (held && prepare(source, sheet, error))
    return g_steal_pointer(&source);
  return NULL;
}

static BroteSource *open_bytes(GBytes *bytes, const char *name, guint sheet, GError **error) {
  g_autoptr(BroteSource) source = g_new0(BroteSource, 1);
  source->name = g_strdup(name);
  source->bytes = g_bytes_ref(bytes);
  source->size = g_bytes_get_size(bytes);
  return prepare(source, sheet, error) ? g_steal_pointer(&source) : NULL;
}

BroteSource *brote_source_open(const char *path, GError **error) {
  return open_path(path, ANY_SHEET, error);
}

BroteSource *brote_source_new_from_bytes(GBytes *bytes, const char *name, GError **error) {
  return open_bytes(bytes, name, ANY_SHEET, error);
}

BroteSource *brote_source_new_for_sheet(const BroteSource *source, guint sheet, GError **error) {
  if (source->n_sheets == 0 && sheet == 0)
    sheet = ANY_SHEET;
  return source->bytes ? open_bytes(source->bytes, source->name, sheet, error)
                       : open_path(source->path, sheet, error);
}

int brote_source_find_sheet(const BroteSource *source, const char *name, GError **error) {
  if (!source->n_sheets) {
    (void)brote_fail(error, _("“%s” has no sheets"), source->name);
    return -1;
  }
  const int exact = brote_text_index(name, (const char *const *)source->sheets);
  if (exact >= 0)
    return exact;
  g_autofree char *key = brote_text_fold(name);
  for (guint i = 0; i < source->n_sheets; i++) {
    g_autofree char *other = brote_text_fold(source->sheets[i]);
    if (g_str_equal(key, other))
      return (int)i;
  }
  g_autofree char *names = g_strjoinv(", ", source->sheets);
  (void)brote_fail(error, _("“%s” has no sheet “%s”. It has: %s"), source->name, name, names);
  return -1;
}

void brote_source_free(BroteSource *source) {
  g_strfreev(source->sheets);
  g_free(source->path);
  g_free(source->name);
  g_free(source->member);
  g_free(source->legacy);
  g_clear_pointer(&source->book, brote_book_free);
  g_clear_pointer(&source->bytes, g_bytes_unref);
  g_free(source);
}

gboolean brote_source_read(const BroteSource *source, BroteRowFunc func, gpointer data,
                           BroteProgress *progress, GError **error) {
  if (source->book) {
    g_autoptr(BroteSheetRows) rows = brote_sheet_rows_new(func, data);
    return source->book->read(source->book, source->book_sheet, rows, progress, error) ||
           name_failure(source, error);
  }
  g_autoptr(GInputStream) stream = open_stream(source, error);
  return (stream && brote_delimited_read(source, stream, func, data, progress, error)) ||
         name_failure(source, error);
}
