#include "cases/markup.h"

#include <string.h>

#include "cases/archive.h"

#define CHUNK_BYTES 32768
#define MAX_DEPTH 256

typedef struct {
  const BroteMarkup *markup;
  gsize since_tag;
  guint depth;
} Parse;

static const char *local_name(const char *name) {
  const char *colon = strchr(name, ':');
  return colon ? colon + 1 : name;
}

const char *brote_attributes_get(const BroteAttributes *attributes, const char *name) {
  for (guint i = 0; attributes->names[i]; i++)
    if (g_str_equal(local_name(attributes->names[i]), name))
      return attributes->values[i];
  return "";
}

guint brote_attributes_get_count(const BroteAttributes *attributes, const char *name) {
  const guint64 count = g_ascii_strtoull(brote_attributes_get(attributes, name), NULL, 10);
  return (guint)MIN(count, G_MAXINT);
}

static void on_start(GMarkupParseContext *context G_GNUC_UNUSED, const char *element,
                     const char **names, const char **values, gpointer data, GError **error) {
  Parse *parse = data;
  parse->since_tag = 0;
  if (++parse->depth > MAX_DEPTH)
    (void)brote_fail(error, _("It is nested deeper than the limit of %d levels"), MAX_DEPTH);
  else
    parse->markup->start(local_name(element), &(BroteAttributes){names, values},
                         parse->markup->data, error);
}

static void on_end(GMarkupParseContext *context G_GNUC_UNUSED, const char *element, gpointer data,
                   GError **error) {
  Parse *parse = data;
  parse->depth--;
  if (parse->markup->end)
    parse->markup->end(local_name(element), parse->markup->data, error);
}

static void on_text(GMarkupParseContext *context G_GNUC_UNUSED, const char *text, gsize size,
                    gpointer data, GError **error G_GNUC_UNUSED) {
  const BroteMarkup *markup = ((Parse *)data)->markup;
  if (markup->text && *markup->gathering)
    g_string_append_len(markup->text, text, (gssize)size);
}

static gboolean fail_parse(GError *cause, GError **error) {
  if (cause->domain == G_MARKUP_ERROR)
    return brote_fail(error, _("The workbook or archive is damaged: %s"), cause->message);
  g_propagate_error(error, g_error_copy(cause));
  return FALSE;
}

gboolean brote_markup_parse(const BroteMarkup *markup, GBytes *archive, const char *member,
                            BroteProgress *progress, GError **error) {
  static const GMarkupParser parser = {on_start, on_end, on_text, NULL, NULL};
  g_autoptr(GInputStream) stream = brote_archive_open(NULL, archive, member, error);
  if (!stream)
    return FALSE;
  Parse parse = {.markup = markup};
  g_autoptr(GMarkupParseContext) context =
      g_markup_parse_context_new(&parser, G_MARKUP_TREAT_CDATA_AS_TEXT, &parse, NULL);
  g_autoptr(GError) cause = NULL;
  char chunk[CHUNK_BYTES];
  for (gboolean first = TRUE; !markup->stopped || !*markup->stopped; first = FALSE) {
    const gssize got = g_input_stream_read(stream, chunk, sizeof chunk, NULL, error);
    if (got < 0 || !brote_progress_check(progress, error))
      return FALSE;
    if (got == 0)
      return first || g_markup_parse_context_end_parse(context, &cause) || fail_parse(cause, error);
    const int mark = first && got >= 3 && memcmp(chunk, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    parse.since_tag += (gsize)got;
    if (!g_markup_parse_context_parse(context, chunk + mark, got - mark, &cause))
      return fail_parse(cause, error);
    if (MAX(parse.since_tag, markup->text ? markup->text->len : 0) > BROTE_MAX_ROW_BYTES)
      return brote_fail(error, _("A cell is longer than the limit of %d MiB"),
                        BROTE_MAX_ROW_BYTES >> 20);
    brote_progress_set(progress, brote_archive_get_fraction(stream));
  }
  return TRUE;
}
