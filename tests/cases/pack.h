/* Builds the files that hold tables, and shows the rows that come out of them. */
#pragma once

#include <archive.h>
#include <archive_entry.h>
#include <string.h>

#include "cases/encoding.h"
#include "cases/source.h"

typedef struct {
  const char *name;
  const void *data;
  gsize size; /* 0 for a string */
} Packed;

static inline la_ssize_t append_packed(struct archive *archive G_GNUC_UNUSED, void *bytes,
                                       const void *data, size_t size) {
  g_byte_array_append(bytes, data, (guint)size);
  return (la_ssize_t)size;
}

/* A .zip of the files up to one without data, or a .gz of the first if it has no name. */
static inline GBytes *pack(const Packed *files) {
  GByteArray *bytes = g_byte_array_new();
  struct archive *archive = archive_write_new();
  if (files->name) {
    archive_write_set_format_zip(archive);
  } else {
    archive_write_set_format_raw(archive);
    archive_write_add_filter_gzip(archive);
  }
  archive_write_set_bytes_in_last_block(archive, 1);
  archive_write_open(archive, bytes, NULL, append_packed, NULL);
  for (const Packed *file = files; file->data; file++) {
    const gsize size = file->size ? file->size : strlen(file->data);
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, file->name ? file->name : "data");
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_size(entry, (la_int64_t)size);
    archive_write_header(archive, entry);
    archive_write_data(archive, file->data, size);
    archive_entry_free(entry);
  }
  archive_write_free(archive);
  return g_byte_array_free_to_bytes(bytes);
}

static inline void put_32(guint8 *at, guint32 value) {
  value = GUINT32_TO_LE(value);
  memcpy(at, &value, sizeof value);
}

/* A compound file: the header, one sector for the table, one for the directory, and the stream. */
static inline GBytes *pack_compound(const char *name, const guint8 *stream, gsize size) {
  const guint32 end = 0xfffffffe, sectors = (guint32)MIN(size / 512 + 1, 126);
  size = MIN(size, (gsize)sectors * 512);
  guint8 *file = g_malloc0((gsize)(3 + sectors) * 512);
  guint8 *table = file + 512, *root = file + 1024, *entry = root + 128;
  put_32(file, 0xe011cfd0);
  file[30] = 9;
  file[44] = file[48] = 1;
  for (guint32 i = 0; i < 2 + sectors; i++)
    put_32(table + (gsize)4 * i, i < 2 || i == 1 + sectors ? end : i + 1);
  root[76] = 1;
  for (gsize i = 0; name[i]; i++)
    entry[2 * i] = (guint8)name[i];
  entry[64] = (guint8)(2 * strlen(name) + 2);
  put_32(entry + 68, G_MAXUINT32);
  put_32(entry + 72, G_MAXUINT32);
  put_32(entry + 116, 2);
  put_32(entry + 120, (guint32)size);
  memcpy(file + 1536, stream, size);
  return g_bytes_new_take(file, (gsize)(3 + sectors) * 512);
}

typedef struct {
  GString *text;
  const char *legacy;
} ShownRows;

static inline gboolean show_row(const BroteRow *row, gpointer data) {
  ShownRows *shown = data;
  g_string_append_printf(shown->text, "%u:", (guint)row->line);
  for (guint c = 0; c < row->n_cells; c++) {
    g_autofree char *cell = brote_encoding_dup_cell(row->cells[c], shown->legacy);
    g_string_append_printf(shown->text, "%s%s", c ? "|" : "", cell);
  }
  g_string_append_c(shown->text, ' ');
  return shown->text->len < (4 << 20);
}

/* "[sheet,*chosen] line:cell|cell line:…", or "error: message". Takes `bytes`; `sheet` may be NULL.
 */
static inline char *show_rows(GBytes *bytes, const char *sheet) {
  g_autoptr(GError) error = NULL;
  g_autoptr(BroteSource) first = brote_source_new_from_bytes(bytes, "file", &error);
  g_bytes_unref(bytes);
  const int index = first && sheet ? brote_source_find_sheet(first, sheet, &error) : -1;
  g_autoptr(BroteSource) source = index >= 0
                                      ? brote_source_new_for_sheet(first, (guint)index, &error)
                                      : g_steal_pointer(&first);
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; !error && source->n_sheets > 1 && i < source->n_sheets; i++)
    g_string_append_printf(text, "%s%s%s%s", i ? "," : "[", i == source->sheet ? "*" : "",
                           source->sheets[i], i + 1 == source->n_sheets ? "] " : "");
  if (error ||
      !brote_source_read(source, show_row, &(ShownRows){text, source->legacy}, NULL, &error))
    return g_strconcat("error: ", error->message, NULL);
  return g_strchomp(g_strdup(text->str));
}

#define assert_rows(bytes, sheet, expected)                                                        \
  do {                                                                                             \
    g_autofree char *shown_rows = show_rows(bytes, sheet);                                         \
    g_assert_cmpstr(shown_rows, ==, expected);                                                     \
  } while (0)

#define assert_refused(bytes, cause)                                                               \
  do {                                                                                             \
    g_autofree char *shown_rows = show_rows(bytes, NULL);                                          \
    g_assert_true(g_str_has_prefix(shown_rows, "error: "));                                        \
    assert_mentions(shown_rows, cause);                                                            \
  } while (0)

static inline GBytes *bytes_of(const char *text) {
  return g_bytes_new(text, strlen(text));
}

/* Takes `bytes`. */
static inline GBytes *cut_short(GBytes *bytes, gsize missing) {
  GBytes *rest = g_bytes_new(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes) - missing);
  g_bytes_unref(bytes);
  return rest;
}
