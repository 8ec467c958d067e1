#include "cases/archive.h"

#include <archive.h>
#include <archive_entry.h>
#include <glib/gstdio.h>

#include "cases/row.h"

#define BLOCK_BYTES 65536
#define MAX_UNPACKED ((guint64)BROTE_MAX_UNPACKED_GIB << 30)

G_DECLARE_FINAL_TYPE(BroteUnpacker, brote_unpacker, BROTE, UNPACKER, GInputStream)
struct _BroteUnpacker {
  GInputStream parent;
  struct archive *archive;
  GBytes *bytes;
  guint64 size, done; /* unpacked; a .gz does not tell its size */
  guint64 packed_size;
};
G_DEFINE_FINAL_TYPE(BroteUnpacker, brote_unpacker, G_TYPE_INPUT_STREAM)

static gboolean fail_damaged(struct archive *archive, GError **error) {
  const char *cause = archive_error_string(archive);
  g_autofree char *reason = g_utf8_make_valid(cause ? cause : _("it ends too soon"), -1);
  return brote_fail(error, _("The workbook or archive is damaged: %s"), g_strchomp(reason));
}

static gboolean fail_too_large(GError **error) {
  return brote_fail(error, _("It unpacks to more than the limit of %d GiB"),
                    BROTE_MAX_UNPACKED_GIB);
}

static gssize unpacker_read(GInputStream *stream, void *buffer, gsize size,
                            GCancellable *cancellable G_GNUC_UNUSED, GError **error) {
  BroteUnpacker *self = BROTE_UNPACKER(stream);
  const la_ssize_t got = archive_read_data(self->archive, buffer, size);
  if (got >= 0 && (self->done += (guint64)got) <= MAX_UNPACKED)
    return got;
  (void)(got < 0 ? fail_damaged(self->archive, error) : fail_too_large(error));
  return -1;
}

static void unpacker_finalize(GObject *object) {
  BroteUnpacker *self = BROTE_UNPACKER(object);
  archive_read_free(self->archive);
  g_clear_pointer(&self->bytes, g_bytes_unref);
  G_OBJECT_CLASS(brote_unpacker_parent_class)->finalize(object);
}

static void brote_unpacker_class_init(BroteUnpackerClass *class) {
  G_OBJECT_CLASS(class)->finalize = unpacker_finalize;
  G_INPUT_STREAM_CLASS(class)->read_fn = unpacker_read;
}

static void brote_unpacker_init(BroteUnpacker *self) {
  self->archive = archive_read_new();
}

static BroteUnpacker *unpacker_new(const char *path, GBytes *bytes, gboolean zip, GError **error) {
  g_autoptr(BroteUnpacker) self = g_object_new(brote_unpacker_get_type(), NULL);
  if (zip) {
    /* Only the directory at the end tells a whole download from one that was cut short. */
    archive_read_support_format_zip_seekable(self->archive);
  } else {
    archive_read_support_filter_gzip(self->archive);
    archive_read_support_format_raw(self->archive);
    archive_read_support_format_empty(self->archive);
  }
  int status = ARCHIVE_OK;
  GStatBuf file;
  if (bytes) {
    self->bytes = g_bytes_ref(bytes);
    self->packed_size = g_bytes_get_size(bytes);
    status =
        archive_read_open_memory(self->archive, g_bytes_get_data(bytes, NULL), self->packed_size);
  } else {
    self->packed_size = g_stat(path, &file) == 0 ? (guint64)file.st_size : 0;
    status = archive_read_open_filename(self->archive, path, BLOCK_BYTES);
  }
  return status >= ARCHIVE_WARN || fail_damaged(self->archive, error) ? g_steal_pointer(&self)
                                                                      : NULL;
}

static char *dup_name(struct archive_entry *entry, guint index) {
  const char *name = archive_entry_pathname(entry);
  if (!name) /* the locale cannot spell it */
    return g_strdup_printf("%u.csv", index + 1);
  /* Old zip programs write the DOS code page, and some write Windows's slashes. */
  char *text = g_utf8_validate(name, -1, NULL)
                   ? g_strdup(name)
                   : g_convert(name, -1, "UTF-8", "CP850", NULL, NULL, NULL);
  return g_strdelimit(text ? text : g_utf8_make_valid(name, -1), "\\", '/');
}

/* The name of the next member; NULL at the end, with `error` set if that came too soon. */
static char *next_member(BroteUnpacker *self, guint index, struct archive_entry **entry,
                         GError **error) {
  const int status = archive_read_next_header(self->archive, entry);
  if (status == ARCHIVE_EOF)
    return NULL;
  if (status != ARCHIVE_OK && status != ARCHIVE_WARN)
    (void)fail_damaged(self->archive, error);
  else if (index == BROTE_MAX_MEMBERS)
    (void)brote_fail(error, _("The archive holds more than the limit of %d files"),
                     BROTE_MAX_MEMBERS);
  else
    return dup_name(*entry, index);
  return NULL;
}

static void member_clear(gpointer member) {
  g_free(((BroteMember *)member)->name);
}

GArray *brote_archive_list(const char *path, GBytes *bytes, GError **error) {
  g_autoptr(BroteUnpacker) self = unpacker_new(path, bytes, TRUE, error);
  if (!self)
    return NULL;
  g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(BroteMember));
  g_array_set_clear_func(members, member_clear);
  struct archive_entry *entry = NULL;
  GError *failure = NULL;
  for (char *name; (name = next_member(self, members->len, &entry, &failure));) {
    const BroteMember member = {name, (guint64)MAX(archive_entry_size(entry), 0)};
    g_array_append_val(members, member);
  }
  if (!failure)
    return g_steal_pointer(&members);
  g_propagate_error(error, failure);
  return NULL;
}

const char *brote_archive_find(const GArray *members, const char *name) {
  for (guint i = 0; name && i < members->len; i++)
    if (g_ascii_strcasecmp(g_array_index(members, BroteMember, i).name, name) == 0)
      return g_array_index(members, BroteMember, i).name;
  return NULL;
}

GInputStream *brote_archive_open(const char *path, GBytes *bytes, const char *member,
                                 GError **error) {
  g_autoptr(BroteUnpacker) self = unpacker_new(path, bytes, member != NULL, error);
  struct archive_entry *entry = NULL;
  GError *failure = NULL;
  for (guint index = 0; self; index++) {
    g_autofree char *name = next_member(self, index, &entry, &failure);
    if (failure) {
      g_propagate_error(error, failure);
    } else if (!name && !member) {
      return g_memory_input_stream_new();
    } else if (!name) {
      (void)brote_fail(error, _("The archive no longer holds “%s”"), member);
    } else if (member && !g_str_equal(name, member)) {
      continue;
    } else if (archive_entry_is_encrypted(entry)) {
      (void)brote_fail(error, _("It is protected by a password. Save a copy without one"));
    } else if ((self->size = (guint64)MAX(archive_entry_size(entry), 0)) <= MAX_UNPACKED ||
               fail_too_large(error)) {
      return G_INPUT_STREAM(g_steal_pointer(&self));
    }
    break;
  }
  return NULL;
}

double brote_archive_get_fraction(GInputStream *stream) {
  if (!BROTE_IS_UNPACKER(stream))
    return -1;
  const BroteUnpacker *self = BROTE_UNPACKER(stream);
  return self->size
             ? (double)self->done / (double)self->size
             : (double)archive_filter_bytes(self->archive, -1) / (double)MAX(self->packed_size, 1);
}
