#include "cases/xlsx.h"

#include <string.h>

#include "base/number.h"
#include "cases/archive.h"
#include "cases/markup.h"

#define USUAL_WORKBOOK "xl/workbook.xml"
#define ROOT_RELATIONS "_rels/.rels"
#define SCAN_BYTES 65536
#define MAX_TAG_BYTES 256

/* The text of a cell or of a shared string, without the readings that Japanese adds to it. */
typedef struct {
  GString *text;
  gboolean gathering, phonetic;
} Text;

static void text_start(Text *t, const char *tag) {
  t->phonetic |= g_str_equal(tag, "rPh");
  t->gathering = !t->phonetic && (g_str_equal(tag, "v") || g_str_equal(tag, "t"));
}

static void text_end(Text *t, const char *tag) {
  t->phonetic &= !g_str_equal(tag, "rPh");
  t->gathering = FALSE;
}

/* Excel writes what XML cannot hold as _x000D_. The result is never longer. */
static const char *unescape(char *text) {
  char *out = strstr(text, "_x");
  for (const char *p = out; p && (*p || (*out = '\0'));) {
    if (p[0] != '_' || p[1] != 'x' || strspn(p + 2, "0123456789abcdefABCDEF") != 4 || p[6] != '_') {
      *out++ = *p++;
      continue;
    }
    const gunichar c = (gunichar)g_ascii_strtoull(p + 2, NULL, 16);
    p += 7;
    if (c && g_unichar_validate(c) && !(c == '\r' && (*p == '\n' || *p == '\r')))
      out += g_unichar_to_utf8(c == '\r' ? '\n' : c, out);
  }
  return text;
}

/* Reads "B7" at `*text` and moves past it. What is absent is 0. */
static void parse_reference(const char **text, guint *column, guint *line) {
  for (*column = 0; g_ascii_isalpha(**text); ++*text)
    if (*column <= BROTE_MAX_COLUMNS)
      *column = *column * 26 + (guint)(g_ascii_toupper(**text) - 'A' + 1);
  for (*line = 0; g_ascii_isdigit(**text); ++*text)
    if (*line < G_MAXINT / 10)
      *line = *line * 10 + (guint)(**text - '0');
}

/* ---- A sheet ---- */

typedef struct {
  const BroteBook *book;
  BroteSheetRows *rows;
  Text text;
  guint line, column, style; /* the column counts from 1 */
  char type;                 /* first letter of the cell's type, with 'f' for a formula's string */
} Sheet;

static void sheet_start(const char *tag, const BroteAttributes *attributes, gpointer data,
                        GError **error G_GNUC_UNUSED) {
  Sheet *s = data;
  if (g_str_equal(tag, "c")) {
    const char *reference = brote_attributes_get(attributes, "r");
    const char *type = brote_attributes_get(attributes, "t");
    guint column = 0, line = 0;
    parse_reference(&reference, &column, &line);
    s->column = column ? column : s->column + 1;
    s->style = brote_attributes_get_count(attributes, "s");
    s->type = (char)(g_str_equal(type, "str") ? 'f' : *type ? *type : 'n');
    g_string_truncate(s->text.text, 0);
  } else if (g_str_equal(tag, "row")) {
    const guint line = brote_attributes_get_count(attributes, "r");
    s->line = line ? line : s->line + 1;
    s->column = 0;
  } else {
    text_start(&s->text, tag);
  }
}

static void end_cell(const Sheet *s) {
  char *text = s->text.text->str;
  const guint column = s->column - 1;
  double number = 0;
  if (s->type == 's')
    brote_sheet_rows_set_text(
        s->rows, column, brote_book_get_shared(s->book, (guint)g_ascii_strtoull(text, NULL, 10)));
  else if (s->type == 'b')
    brote_sheet_rows_set_text(s->rows, column, *text == '0' ? "FALSE" : "TRUE");
  else if (s->type == 'n' && brote_number_parse(text, &number))
    brote_book_set_number(s->book, s->rows, column, s->style, number);
  else
    brote_sheet_rows_set_text(s->rows, column, unescape(text));
}

static void sheet_end(const char *tag, gpointer data, GError **error) {
  Sheet *s = data;
  text_end(&s->text, tag);
  if (g_str_equal(tag, "c") && s->text.text->len)
    end_cell(s);
  else if (g_str_equal(tag, "row"))
    brote_sheet_rows_end(s->rows, s->line, 1, error);
}

static gboolean take_merges(const char *xml, BroteSheetRows *rows, GError **error) {
  for (const char *p = xml; (p = strstr(p, "mergeCell")); p++) {
    const char *open = p;
    while (open > xml && p - open < 32 && (g_ascii_isalnum(open[-1]) || open[-1] == ':'))
      open--;
    if (open == xml || open[-1] != '<' || !g_ascii_isspace(p[strlen("mergeCell")]))
      continue;
    const char *range = g_strstr_len(p, (gssize)strcspn(p, "<>"), "ref=");
    if (!range || !range[strlen("ref=")])
      continue;
    BroteMerge merge;
    range += strlen("ref='");
    parse_reference(&range, &merge.first_column, &merge.first_line);
    range += *range == ':';
    parse_reference(&range, &merge.last_column, &merge.last_line);
    if (merge.first_column-- && merge.last_column-- &&
        !brote_sheet_rows_add_merge(rows, merge, error))
      return FALSE;
  }
  return TRUE;
}

/* A sheet lists its merged cells after its rows. Searching the text for them takes a small part of
 * the time that parsing it twice would. */
static gboolean find_merges(GBytes *archive, const char *part, BroteSheetRows *rows,
                            BroteProgress *progress, GError **error) {
  g_autoptr(GInputStream) stream = brote_archive_open(NULL, archive, part, error);
  g_autofree char *buffer = g_malloc(MAX_TAG_BYTES + SCAN_BYTES + 1);
  for (gsize held = 0; stream;) {
    const gssize got = g_input_stream_read(stream, buffer + held, SCAN_BYTES, NULL, error);
    if (got <= 0 || !brote_progress_check(progress, error))
      return got == 0;
    const gsize size = held + (gsize)got;
    buffer[size] = '\0';
    char *last = strrchr(buffer, '<');
    held = last && !strchr(last, '>') ? size - (gsize)(last - buffer) : 0;
    held = held <= MAX_TAG_BYTES ? held : 0;
    buffer[size - held] = '\0';
    if (!take_merges(buffer, rows, error))
      return FALSE;
    buffer[size - held] = '<';
    memmove(buffer, buffer + size - held, held);
  }
  return FALSE;
}

static gboolean read_sheet(const BroteBook *book, guint index, BroteSheetRows *rows,
                           BroteProgress *progress, GError **error) {
  const char *part = g_array_index(book->sheets, BroteBookSheet, index).part;
  g_autoptr(GString) text = g_string_new(NULL);
  Sheet s = {.book = book, .rows = rows, .text.text = text};
  const BroteMarkup markup = {sheet_start, sheet_end, &s, text, &s.text.gathering, &rows->stopped};
  return (rows->glancing || find_merges(book->bytes, part, rows, progress, error)) &&
         brote_markup_parse(&markup, book->bytes, part, progress, error);
}

/* ---- The parts that all sheets share ---- */

typedef struct {
  BroteBook *book;
  const GArray *members;
  const char *folder;                      /* of the part whose relationships are being read */
  const char *workbook, *styles, *strings; /* names of members, or NULL */
  GHashTable *sheet_parts;                 /* relationship id → name of a member */
  guint n_relations;
  Text text;
  gboolean in_styles;
} Opening;

static const char *find_target(const Opening *o, const char *target) {
  g_autofree char *path = g_canonicalize_filename(target, o->folder);
  g_autofree char *plain = g_uri_unescape_string(path, NULL);
  const char *member = brote_archive_find(o->members, path + strspn(path, "/"));
  return member || !plain ? member : brote_archive_find(o->members, plain + strspn(plain, "/"));
}

static void relation_start(const char *tag, const BroteAttributes *attributes, gpointer data,
                           GError **error G_GNUC_UNUSED) {
  Opening *o = data;
  if (!g_str_equal(tag, "Relationship") || o->n_relations++ > BROTE_MAX_MEMBERS)
    return;
  const char *type = brote_attributes_get(attributes, "Type");
  const char *member = find_target(o, brote_attributes_get(attributes, "Target"));
  if (!member)
    return;
  if (g_str_has_suffix(type, "/officeDocument"))
    o->workbook = member;
  else if (g_str_has_suffix(type, "/styles"))
    o->styles = member;
  else if (g_str_has_suffix(type, "/sharedStrings"))
    o->strings = member;
  else if (!g_str_has_suffix(type, "/chartsheet"))
    g_hash_table_insert(o->sheet_parts, g_strdup(brote_attributes_get(attributes, "Id")),
                        (gpointer)member);
}

static void shared_start(const char *tag, const BroteAttributes *attributes, gpointer data,
                         GError **error) {
  Opening *o = data;
  text_start(&o->text, tag);
  if (g_str_equal(tag, "sheet")) {
    g_autofree char *name = g_strdup(brote_attributes_get(attributes, "name"));
    unescape(name);
    const BroteBookSheet sheet = {
        .name = name,
        .hidden = strstr(brote_attributes_get(attributes, "state"), "idden") != NULL,
        .part = g_hash_table_lookup(o->sheet_parts, brote_attributes_get(attributes, "id"))};
    if (sheet.part)
      brote_book_add_sheet(o->book, &sheet, error);
  } else if (g_str_equal(tag, "workbookPr")) {
    const char flag = *brote_attributes_get(attributes, "date1904");
    o->book->from_1904 |= flag == '1' || flag == 't';
  } else if (g_str_equal(tag, "cellXfs")) {
    o->in_styles = TRUE;
  } else if (g_str_equal(tag, "numFmt") && !o->book->dated->len) {
    brote_book_add_format(o->book, brote_attributes_get_count(attributes, "numFmtId"),
                          brote_attributes_get(attributes, "formatCode"));
  } else if (g_str_equal(tag, "xf") && o->in_styles) {
    brote_book_add_style(o->book, brote_attributes_get_count(attributes, "numFmtId"));
  }
}

static void shared_end(const char *tag, gpointer data, GError **error) {
  Opening *o = data;
  text_end(&o->text, tag);
  o->in_styles &= !g_str_equal(tag, "cellXfs");
  if (g_str_equal(tag, "si")) {
    brote_book_add_shared(o->book, unescape(o->text.text->str), error);
    g_string_truncate(o->text.text, 0);
  }
}

/* A part that the workbook lacks is no error. */
static gboolean parse_part(const Opening *o, const BroteMarkup *markup, const char *name,
                           GError **error) {
  const char *member = brote_archive_find(o->members, name);
  return !member || brote_markup_parse(markup, o->book->bytes, member, NULL, error);
}

gboolean brote_xlsx_recognise(const GArray *members) {
  return brote_archive_find(members, USUAL_WORKBOOK) || brote_archive_find(members, ROOT_RELATIONS);
}

gboolean brote_xlsx_open(BroteBook *book, const GArray *members, GError **error) {
  g_autoptr(GHashTable) parts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GString) text = g_string_new(NULL);
  Opening o = {.book = book,
               .members = members,
               .folder = "/",
               .workbook = USUAL_WORKBOOK,
               .styles = "xl/styles.xml",
               .strings = "xl/sharedStrings.xml",
               .sheet_parts = parts,
               .text.text = text};
  const BroteMarkup relations = {.start = relation_start, .data = &o};
  const BroteMarkup shared = {shared_start, shared_end, &o, text, &o.text.gathering, NULL};
  book->read = read_sheet;
  if (!parse_part(&o, &relations, ROOT_RELATIONS, error))
    return FALSE;
  if (g_str_has_suffix(o.workbook, ".bin"))
    return brote_fail(error,
                      _("Brote cannot read this kind of Excel file. Save it as .xlsx or CSV"));
  const char *slash = strrchr(o.workbook, '/'), *name = slash ? slash + 1 : o.workbook;
  g_autofree char *folder = g_strdup_printf("/%.*s", (int)(name - o.workbook), o.workbook);
  g_autofree char *own_relations = g_strconcat(folder + 1, "_rels/", name, ".rels", NULL);
  o.folder = folder;
  g_hash_table_remove_all(parts);
  return parse_part(&o, &relations, own_relations, error) &&
         parse_part(&o, &shared, o.workbook, error) && parse_part(&o, &shared, o.styles, error) &&
         parse_part(&o, &shared, o.strings, error);
}
