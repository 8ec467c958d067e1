#include "cases/sheets.h"

#include <string.h>

#include "base/text.h"
#include "cases/archive.h"
#include "cases/content.h"
#include "cases/dates.h"
#include "cases/ods.h"
#include "cases/xlsx.h"

#define GZIP_MAGIC "\x1f\x8b"
#define LEAST_TABLE_ROWS 2
#define GLANCED_ROWS 200
#define GLANCED_SHEETS 32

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
  guint chosen = BROTE_ANY_SHEET, glanced = 0;
  *n_tables = 0;
  for (guint i = 0; i < book->sheets->len && glanced < GLANCED_SHEETS; i++) {
    if (g_array_index(book->sheets, BroteBookSheet, i).hidden)
      continue;
    glanced++;
    const gboolean table = book->sheets->len == 1 || holds_table(book, i);
    if (chosen == BROTE_ANY_SHEET || (table && *n_tables == 0))
      chosen = i;
    *n_tables += table != FALSE;
  }
  return chosen == BROTE_ANY_SHEET ? 0 : chosen;
}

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
    add_part(list, member, NULL, BROTE_ANY_SHEET);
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
                            (unpacked += member->size) <= (guint64)BROTE_MAX_BOOK_MIB << 20 &&
                            brote_content_sniff(source, NULL);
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

gboolean brote_sheets_choose(BroteSource *source, guint wanted, GError **error) {
  g_autoptr(GBytes) start = brote_content_read_start(source, strlen(BROTE_ZIP_MAGIC), error);
  const gboolean zipped = start && brote_content_has_magic(start, BROTE_ZIP_MAGIC);
  g_autoptr(GArray) members =
      zipped ? brote_archive_list(source->path, source->bytes, error) : NULL;
  if (!start || (zipped && !members))
    return brote_content_name_failure(source, error);
  source->gzipped = brote_content_has_magic(start, GZIP_MAGIC);

  g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(0, g_free, TRUE);
  g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(Part));
  Parts list = {names, parts};
  if (members && !brote_xlsx_recognise(members) && !brote_ods_recognise(members)) {
    if (!list_archive(source, members, &list, error))
      return brote_content_name_failure(source, error);
  } else if (!brote_content_sniff(source, error)) {
    return FALSE;
  } else if (source->book) {
    source->sheet = add_sheets(&list, NULL, source->book, &source->n_tables);
  }
  if (wanted != BROTE_ANY_SHEET && wanted >= parts->len)
    return brote_fail(error, _("“%s” no longer has that sheet"), source->name);
  if (parts->len == 0)
    return TRUE;

  source->sheets = g_strdupv((GStrv)names->pdata);
  source->n_sheets = names->len;
  source->sheet = wanted == BROTE_ANY_SHEET ? source->sheet : wanted;
  const Part *part = &g_array_index(parts, Part, source->sheet);
  brote_text_set(&source->member, part->member);
  if (part->member && !brote_content_sniff(source, error))
    return FALSE;
  guint n_tables = 0;
  if (source->book)
    source->book_sheet = part->book_sheet < source->book->sheets->len
                             ? part->book_sheet
                             : choose_sheet(source->book, &n_tables);
  return TRUE;
}
