#include "cases/source.h"

#include <errno.h>
#include <glib/gstdio.h>

#include "base/file.h"
#include "base/text.h"
#include "cases/book.h"
#include "cases/content.h"
#include "cases/delimited.h"
#include "cases/sheets.h"

#define MAX_PIPED_MIB 256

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
  else if (held && brote_sheets_choose(source, sheet, error))
    return g_steal_pointer(&source);
  return NULL;
}

static BroteSource *open_bytes(GBytes *bytes, const char *name, guint sheet, GError **error) {
  g_autoptr(BroteSource) source = g_new0(BroteSource, 1);
  source->name = g_strdup(name);
  source->bytes = g_bytes_ref(bytes);
  source->size = g_bytes_get_size(bytes);
  return brote_sheets_choose(source, sheet, error) ? g_steal_pointer(&source) : NULL;
}

BroteSource *brote_source_open(const char *path, GError **error) {
  return open_path(path, BROTE_ANY_SHEET, error);
}

BroteSource *brote_source_new_from_bytes(GBytes *bytes, const char *name, GError **error) {
  return open_bytes(bytes, name, BROTE_ANY_SHEET, error);
}

BroteSource *brote_source_new_for_sheet(const BroteSource *source, guint sheet, GError **error) {
  if (source->n_sheets == 0 && sheet == 0)
    sheet = BROTE_ANY_SHEET;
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
           brote_content_name_failure(source, error);
  }
  g_autoptr(GInputStream) stream = brote_content_open_stream(source, error);
  return (stream && brote_delimited_read(source, stream, func, data, progress, error)) ||
         brote_content_name_failure(source, error);
}
