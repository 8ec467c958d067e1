#include "base/file.h"

#include <errno.h>
#include <gio/gio.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <string.h>

#include "bundle.h"

#define MAX_LINKS 40 /* as in Linux */

FILE *brote_file_open(const char *path, GError **error) {
  g_autofree char *name = g_filename_display_name(path);
  const gboolean folder = g_file_test(path, G_FILE_TEST_IS_DIR);
  FILE *file = folder ? NULL : g_fopen(path, "rb");
  if (!file)
    (void)brote_fail(error, _("Cannot read “%s”: %s"), name, g_strerror(folder ? EISDIR : errno));
  return file;
}

static char *decode(const GString *bytes) {
  if (g_str_has_prefix(bytes->str, "\xff\xfe") || g_str_has_prefix(bytes->str, "\xfe\xff"))
    return g_convert(bytes->str, (gssize)bytes->len, "UTF-8", "UTF-16", NULL, NULL, NULL);
  if (strlen(bytes->str) != bytes->len)
    return NULL;
  if (!g_utf8_validate(bytes->str, -1, NULL))
    return g_convert(bytes->str, -1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
  return g_strdup(bytes->str + (g_str_has_prefix(bytes->str, "\xef\xbb\xbf") ? 3 : 0));
}

static char *unify_line_ends(char *text) {
  char *out = text;
  for (const char *p = text; *p; p++)
    if (*p != '\r' || p[1] != '\n')
      *out++ = (char)(*p == '\r' ? '\n' : *p);
  *out = '\0';
  return text;
}

char *brote_file_read_text(const char *path, gsize limit, GError **error) {
  FILE *file = brote_file_open(path, error);
  if (!file)
    return NULL;
  g_autofree char *name = g_filename_display_name(path);
  g_autoptr(GString) bytes = g_string_new(NULL);
  char chunk[16384];
  for (size_t n; bytes->len <= limit && (n = fread(chunk, 1, sizeof chunk, file)) > 0;)
    g_string_append_len(bytes, chunk, (gssize)n);
  const int cause = ferror(file) ? errno : 0;
  (void)fclose(file);

  g_autofree char *most = g_format_size_full(limit, G_FORMAT_SIZE_IEC_UNITS);
  char *text = NULL;
  if (cause)
    (void)brote_fail(error, _("Cannot read “%s”: %s"), name, g_strerror(cause));
  else if (bytes->len > limit)
    (void)brote_fail(error, _("“%s” is larger than the limit of %s"), name, most);
  else if (!(text = decode(bytes)))
    (void)brote_fail(error, _("“%s” is not a text file"), name);
  return text ? unify_line_ends(text) : NULL;
}

gboolean brote_file_is_same(const char *a, const char *b) {
  GStatBuf one, other;
  return g_stat(a, &one) == 0 && g_stat(b, &other) == 0 && one.st_dev == other.st_dev &&
         one.st_ino == other.st_ino;
}

char *brote_file_dup_link_target(const char *path) {
  char *target = g_strdup(path);
  for (int i = 0; i < MAX_LINKS; i++) {
    g_autofree char *link = g_file_read_link(target, NULL);
    if (!link)
      break;
    g_autofree char *folder = g_path_get_dirname(target);
    g_free(target);
    target = g_path_is_absolute(link) ? g_strdup(link) : g_build_filename(folder, link, NULL);
  }
  return target;
}

char *brote_file_dup_absolute(const char *path) {
  /* Only the part up to the last ".." needs the system; links after it keep their names. */
  g_autofree char *here = g_get_current_dir();
  g_autofree char *whole =
      g_path_is_absolute(path) ? g_strdup(path) : g_build_filename(here, path, NULL);
  const char *parent = g_strrstr(whole, "/../");
  if (!parent)
    return g_canonicalize_filename(whole, NULL);
  g_autofree char *head = g_strndup(whole, (gsize)(parent - whole) + strlen("/../"));
  g_autofree char *folder = realpath(head, NULL);
  if (!folder) /* it leads nowhere, and must not be tidied into a path that does */
    return g_steal_pointer(&whole);
  g_autofree char *real = g_build_filename(folder, whole + strlen(head), NULL);
  return g_canonicalize_filename(real, NULL);
}

char *brote_bundle_dup_text(const char *folder, const char *name, const char *suffix) {
  g_autofree char *path = g_strconcat("/", folder, "/", name, suffix, NULL);
  g_autoptr(GBytes) bytes = g_resource_lookup_data(brote_bundle_get_resource(), path, 0, NULL);
  return bytes ? g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)) : NULL;
}

static int compare_names(const void *a, const void *b) {
  return strcmp(*(const char *const *)a, *(const char *const *)b);
}

GStrv brote_bundle_list(const char *folder, const char *suffix) {
  g_autofree char *path = g_strconcat("/", folder, NULL);
  GStrv names = g_resource_enumerate_children(brote_bundle_get_resource(), path, 0, NULL);
  for (guint i = 0; names[i]; i++)
    if (g_str_has_suffix(names[i], suffix))
      names[i][strlen(names[i]) - strlen(suffix)] = '\0';
  qsort(names, g_strv_length(names), sizeof *names, compare_names);
  return names;
}
