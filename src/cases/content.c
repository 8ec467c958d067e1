#include "cases/content.h"

#include <string.h>

#include "base/text.h"
#include "cases/archive.h"
#include "cases/compound.h"
#include "cases/delimited.h"
#include "cases/encoding.h"
#include "cases/json-records.h"
#include "cases/ods.h"
#include "cases/xls.h"
#include "cases/xlsx.h"

#define HEAD_BYTES (256 << 10)
#define MAX_BOOK_BYTES ((gsize)BROTE_MAX_BOOK_MIB << 20)

gboolean brote_content_has_magic(GBytes *head, const char *magic) {
  gsize size = 0;
  const char *data = g_bytes_get_data(head, &size);
  return size >= strlen(magic) && memcmp(data, magic, strlen(magic)) == 0;
}

gboolean brote_content_name_failure(const BroteSource *source, GError **error) {
  g_prefix_error(error, "%s: ", source->name);
  return FALSE;
}

GInputStream *brote_content_open_stream(const BroteSource *source, GError **error) {
  if (source->gzipped || source->member)
    return brote_archive_open(source->path, source->bytes, source->member, error);
  if (source->bytes)
    return g_memory_input_stream_new_from_bytes(source->bytes);
  g_autoptr(GFile) file = g_file_new_for_path(source->path);
  return G_INPUT_STREAM(g_file_read(file, NULL, error));
}

GBytes *brote_content_read_start(const BroteSource *source, gsize limit, GError **error) {
  g_autoptr(GInputStream) stream = brote_content_open_stream(source, error);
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
  g_autoptr(GBytes) bytes =
      may_fit ? brote_content_read_start(source, MAX_BOOK_BYTES + 1, error) : NULL;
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
  const gboolean opened =
      brote_content_has_magic(bytes, BROTE_ZIP_MAGIC)        ? open_zipped_book(book, error)
      : brote_content_has_magic(bytes, BROTE_COMPOUND_MAGIC) ? brote_xls_open(book, error)
                                                             : brote_json_records_open(book, error);
  return opened && (book->sheets->len || brote_fail(error, _("It holds no table")));
}

/* ---- What the content is ---- */

gboolean brote_content_sniff(BroteSource *source, GError **error) {
  g_clear_pointer(&source->book, brote_book_free);
  brote_text_set(&source->legacy, "WINDOWS-1252");
  source->wide = NULL;
  g_autoptr(GBytes) bytes = brote_content_read_start(source, HEAD_BYTES, error);
  if (!bytes)
    return brote_content_name_failure(source, error);
  if (brote_content_has_magic(bytes, BROTE_ZIP_MAGIC) ||
      brote_content_has_magic(bytes, BROTE_COMPOUND_MAGIC))
    return open_book(source, error) || brote_content_name_failure(source, error);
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
  if (!head || memchr(head, 0, MIN(size, 4096)) || brote_content_has_magic(bytes, "%PDF"))
    return brote_fail(
        error, _("“%s” is not a table. Brote reads CSV, text, JSON, .xlsx, .xls and .ods files"),
        source->name);
  g_autofree char *text = g_strndup(head, size);
  if (brote_json_records_recognise(text))
    return open_book(source, error) || brote_content_name_failure(source, error);
  if (text[strspn(text, " \t\r\n\xef\xbb\xbf")] == '<')
    return brote_fail(error, _("“%s” is a web page or XML, not a table. Download the raw CSV"),
                      source->name);
  brote_delimited_sniff(source, text);
  return TRUE;
}
