#include "cases/ods.h"

#include <string.h>

#include "base/number.h"
#include "cases/archive.h"
#include "cases/markup.h"

#define CONTENT "content.xml"
/* A few bytes can ask for a cell to be repeated without end. */
#define MAX_REPEATED_CELLS 20000000

typedef struct {
  BroteSheetRows *rows;
  guint wanted, n_tables, table_depth;
  gboolean done;
  guint line, line_repeats, column, column_repeats;
  guint64 repeated;
  GString *text;
  gboolean gathering, typed, is_number;
  guint aside_depth; /* within a comment or a drawing, whose text is not the cell's */
  double number;
} Sheet;

static gboolean is_cell(const char *tag) {
  return g_str_equal(tag, "table-cell") || g_str_equal(tag, "covered-table-cell");
}

static gboolean is_aside(const char *tag) {
  return g_str_equal(tag, "annotation") || g_str_equal(tag, "frame") ||
         g_str_equal(tag, "custom-shape") || g_str_equal(tag, "ruby-text");
}

static guint get_repeats(const BroteAttributes *attributes, const char *name) {
  const guint count = brote_attributes_get_count(attributes, name);
  return MAX(count, 1);
}

static void start_cell(Sheet *s, const BroteAttributes *attributes, GError **error) {
  const char *date = brote_attributes_get(attributes, "date-value");
  const guint lines = get_repeats(attributes, "number-rows-spanned");
  const guint columns = get_repeats(attributes, "number-columns-spanned");
  s->column_repeats = get_repeats(attributes, "number-columns-repeated");
  /* A formula that failed keeps the value 0, and says so in a second value-type. */
  gboolean textual = FALSE;
  for (guint i = 0; attributes->names[i]; i++)
    textual |= g_str_has_suffix(attributes->names[i], "value-type") &&
               (g_str_equal(attributes->values[i], "string") ||
                g_str_equal(attributes->values[i], "error"));
  s->is_number =
      !textual && brote_number_parse(brote_attributes_get(attributes, "value"), &s->number);
  s->typed = s->is_number || *date;
  g_string_truncate(s->text, 0);
  g_string_append_len(s->text, date, (gssize)strcspn(date, "T"));
  if (lines > 1 || columns > 1)
    brote_sheet_rows_add_merge(
        s->rows, (BroteMerge){s->line, s->line + lines - 1, s->column, s->column + columns - 1},
        error);
}

static void sheet_start(const char *tag, const BroteAttributes *attributes, gpointer data,
                        GError **error) {
  Sheet *s = data;
  if (g_str_equal(tag, "table"))
    s->n_tables += s->table_depth++ == 0;
  if (s->n_tables != s->wanted + 1 || s->table_depth != 1)
    return;
  if (s->aside_depth || is_aside(tag)) {
    s->aside_depth++;
    s->gathering = FALSE;
  } else if (is_cell(tag)) {
    start_cell(s, attributes, error);
  } else if (g_str_equal(tag, "table-row")) {
    s->line_repeats = get_repeats(attributes, "number-rows-repeated");
    s->column = 0;
  } else if (!s->typed && g_str_equal(tag, "p")) {
    g_string_append(s->text, s->text->len ? "\n" : "");
    s->gathering = TRUE;
  } else if (s->gathering &&
             (g_str_equal(tag, "s") || g_str_equal(tag, "tab") || g_str_equal(tag, "line-break"))) {
    g_string_append_c(s->text, ' ');
  }
}

static void end_cell(Sheet *s) {
  const guint end = MIN(s->column + s->column_repeats, BROTE_MAX_COLUMNS + 1);
  for (guint c = s->column; (s->is_number || s->text->len) && c < end; c++) {
    s->repeated += c > s->column;
    if (s->is_number)
      brote_sheet_rows_set_number(s->rows, c, s->number);
    else
      brote_sheet_rows_set_text(s->rows, c, s->text->str);
  }
  s->column = MIN(end, BROTE_MAX_COLUMNS);
}

static void end_row(Sheet *s, GError **error) {
  s->repeated += (guint64)s->rows->n_cells * (s->line_repeats - 1);
  if (s->repeated > MAX_REPEATED_CELLS)
    (void)brote_fail(error, _("The sheet has more than the limit of %s cells"),
                     brote_show(MAX_REPEATED_CELLS, 8).text);
  else
    brote_sheet_rows_end(s->rows, s->line, s->line_repeats, error);
  s->line = MIN(s->line + s->line_repeats, G_MAXINT);
  s->done |= s->rows->stopped;
}

static void sheet_end(const char *tag, gpointer data, GError **error) {
  Sheet *s = data;
  const gboolean wanted = s->n_tables == s->wanted + 1 && s->table_depth == 1;
  if (g_str_equal(tag, "table")) {
    s->table_depth--;
    s->done |= wanted;
  } else if (!wanted) {
    return;
  } else if (s->aside_depth) {
    s->aside_depth--;
  } else if (g_str_equal(tag, "p")) {
    s->gathering = FALSE;
  } else if (is_cell(tag)) {
    end_cell(s);
  } else if (g_str_equal(tag, "table-row")) {
    end_row(s, error);
  }
}

static gboolean read_sheet(const BroteBook *book, guint index, BroteSheetRows *rows,
                           BroteProgress *progress, GError **error) {
  g_autoptr(GString) text = g_string_new(NULL);
  Sheet s = {.rows = rows, .wanted = index, .line = 1, .text = text};
  const BroteMarkup markup = {sheet_start, sheet_end, &s, text, &s.gathering, &s.done};
  return brote_markup_parse(&markup, book->bytes,
                            g_array_index(book->sheets, BroteBookSheet, index).part, progress,
                            error);
}

typedef struct {
  BroteBook *book;
  const char *content;
  guint table_depth;
  GString *style;            /* the name of the one being defined */
  GHashTable *hidden_styles; /* names */
} Opening;

static void opening_start(const char *tag, const BroteAttributes *attributes, gpointer data,
                          GError **error) {
  Opening *o = data;
  if (g_str_equal(tag, "table") && o->table_depth++ == 0) {
    const BroteBookSheet sheet = {
        .name = (char *)brote_attributes_get(attributes, "name"),
        .hidden =
            g_hash_table_contains(o->hidden_styles, brote_attributes_get(attributes, "style-name")),
        .part = (char *)o->content};
    brote_book_add_sheet(o->book, &sheet, error);
  } else if (g_str_equal(tag, "style")) {
    g_string_assign(o->style, brote_attributes_get(attributes, "name"));
  } else if (g_str_equal(tag, "table-properties") &&
             g_str_equal(brote_attributes_get(attributes, "display"), "false") &&
             g_hash_table_size(o->hidden_styles) < BROTE_MAX_SHEETS) {
    g_hash_table_add(o->hidden_styles, g_strdup(o->style->str));
  }
}

static void manifest_start(const char *tag, const BroteAttributes *attributes G_GNUC_UNUSED,
                           gpointer data G_GNUC_UNUSED, GError **error) {
  if (g_str_equal(tag, "encryption-data"))
    (void)brote_fail(error, _("It is protected by a password. Save a copy without one"));
}

static void opening_end(const char *tag, gpointer data, GError **error G_GNUC_UNUSED) {
  ((Opening *)data)->table_depth -= g_str_equal(tag, "table");
}

gboolean brote_ods_recognise(const GArray *members) {
  return brote_archive_find(members, "mimetype") &&
         (brote_archive_find(members, CONTENT) || brote_archive_find(members, "encrypted-package"));
}

gboolean brote_ods_open(BroteBook *book, const GArray *members, GError **error) {
  g_autoptr(GString) style = g_string_new(NULL);
  g_autoptr(GHashTable) hidden = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  Opening o = {book, brote_archive_find(members, CONTENT), .style = style, .hidden_styles = hidden};
  const BroteMarkup markup = {.start = opening_start, .end = opening_end, .data = &o};
  const char *manifest = brote_archive_find(members, "META-INF/manifest.xml");
  book->read = read_sheet;
  if (manifest && !brote_markup_parse(&(BroteMarkup){.start = manifest_start}, book->bytes,
                                      manifest, NULL, error))
    return FALSE;
  return !o.content || brote_markup_parse(&markup, book->bytes, o.content, NULL, error);
}
