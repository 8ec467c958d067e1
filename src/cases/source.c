#include "cases/source.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "cases/delimited.h"
#include "cases/encoding.h"
#include "cases/xlsx.h"

#define HEAD_BYTES (256 << 10)
#define MAX_PIPED_MIB 256

static gboolean has_magic(const char *head, gsize size, const char *magic) {
  return size >= strlen(magic) && memcmp(head, magic, strlen(magic)) == 0;
}

static gboolean sniff(BroteSource *source, const char *head, gsize size, GError **error) {
  size = MIN(size, HEAD_BYTES);
  if (size == 0)
    return brote_fail(error, _("“%s” is empty"), source->name);
  source->workbook = has_magic(head, size, "PK\3\4");
  source->legacy = brote_encoding_dup_legacy(head, source->workbook ? 0 : size);
  if (source->workbook)
    return TRUE;
  if (has_magic(head, size, "\xd0\xcf\x11\xe0"))
    return brote_fail(error, _("“%s” is an old or protected Excel file. Save it as .xlsx or CSV"),
                      source->name);

  g_autofree char *converted = NULL;
  gsize unused = 0;
  if ((source->wide = brote_encoding_find_wide(head, size)))
    head = converted = g_convert(head, (gssize)size, "UTF-8", source->wide, &unused, &size, NULL);
  if (!head || memchr(head, 0, MIN(size, 4096)) || has_magic(head, size, "%PDF"))
    return brote_fail(error, _("“%s” is not a table. Brote reads CSV, text and .xlsx files"),
                      source->name);
  g_autofree char *text = g_strndup(head, size);
  if (strchr("<{", text[strspn(text, " \t\r\n")]) && text[strspn(text, " \t\r\n")])
    return brote_fail(error,
                      _("“%s” is a web page, XML or JSON, not a table. Download the raw CSV"),
                      source->name);
  brote_delimited_sniff(source, text);
  return TRUE;
}

BroteSource *brote_source_open(const char *path, GError **error) {
  FILE *file = brote_file_open(path, error);
  if (!file)
    return NULL;
  g_autoptr(BroteSource) source = g_new0(BroteSource, 1);
  source->path = brote_file_dup_absolute(path);
  source->name = g_filename_display_basename(path);
  GStatBuf status;
  const gboolean regular = g_stat(path, &status) == 0 && S_ISREG(status.st_mode);
  const gsize wanted = regular ? HEAD_BYTES : (gsize)MAX_PIPED_MIB << 20;
  g_autofree char *head = g_malloc(wanted);
  const gsize size = fread(head, 1, wanted, file);
  const int cause = ferror(file) ? errno : 0;
  (void)fclose(file);
  source->size = regular ? (guint64)status.st_size : size;
  if (!regular)
    source->bytes = g_bytes_new(head, size);

  if (cause)
    (void)brote_fail(error, _("Cannot read “%s”: %s"), source->name, g_strerror(cause));
  else if (regular ? source->size > (guint64)BROTE_MAX_FILE_GIB << 30 : size == wanted)
    (void)brote_fail(error, _("“%s” is larger than the limit of %s"), source->name,
                     regular ? G_STRINGIFY(BROTE_MAX_FILE_GIB) " GiB"
                             : G_STRINGIFY(MAX_PIPED_MIB) " MiB");
  else if (sniff(source, head, size, error))
    return g_steal_pointer(&source);
  return NULL;
}

BroteSource *brote_source_new_from_bytes(GBytes *bytes, const char *name, GError **error) {
  g_autoptr(BroteSource) source = g_new0(BroteSource, 1);
  source->name = g_strdup(name);
  source->bytes = g_bytes_ref(bytes);
  source->size = g_bytes_get_size(bytes);
  return sniff(source, g_bytes_get_data(bytes, NULL), source->size, error)
             ? g_steal_pointer(&source)
             : NULL;
}

BroteSource *brote_source_new_for_sheet(const BroteSource *source, guint sheet, GError **error) {
  g_autoptr(BroteSource) other =
      source->bytes ? brote_source_new_from_bytes(source->bytes, source->name, error)
                    : brote_source_open(source->path, error);
  if (other)
    other->sheet = sheet;
  return g_steal_pointer(&other);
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
  g_free(source->legacy);
  g_clear_pointer(&source->bytes, g_bytes_unref);
  g_free(source);
}

gboolean brote_source_read(const BroteSource *source, BroteRowFunc func, gpointer data,
                           BroteProgress *progress, GError **error) {
  if ((source->workbook ? brote_xlsx_read : brote_delimited_read)(source, func, data, progress,
                                                                  error))
    return TRUE;
  g_prefix_error(error, "%s: ", source->name);
  return FALSE;
}
