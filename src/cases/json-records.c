/* JSON-GLib would hold the whole document as a tree, many times the size of the file. This reads
 * the text in place. */
#include "cases/json-records.h"

#include <math.h>
#include <string.h>

#include "base/number.h"
#include "cases/dates.h"

#define MAX_DEPTH 64
#define MAX_KEY_BYTES 4096
#define MILLISECONDS_A_DAY 86400000.0
#define BOM "\xef\xbb\xbf"

typedef struct {
  const char *start, *at, *end;
  GString *text; /* the string or word last read */
  GString *path; /* the keys that lead here, joined by points */
  guint depth;
  GError *error; /* once set, the text seems to end */
} Scanner;

static Scanner scanner_new(const BroteBook *book, gsize offset) {
  gsize size = 0;
  const char *start = g_bytes_get_data(book->bytes, &size);
  if (offset == 0 && size >= 3 && memcmp(start, BOM, 3) == 0)
    offset = 3;
  return (Scanner){start, start + offset, start + size, g_string_new(NULL), g_string_new(NULL), 0,
                   NULL};
}

static gboolean scanner_finish(Scanner *s, GError **error) {
  g_string_free(s->text, TRUE);
  g_string_free(s->path, TRUE);
  if (!s->error)
    return TRUE;
  g_propagate_error(error, s->error);
  return FALSE;
}

static void fail_here(Scanner *s) {
  if (s->error)
    return;
  double line = 1;
  for (const char *p = s->start; p < s->at; p++)
    line += *p == '\n';
  (void)brote_fail(&s->error, _("The JSON is damaged or cut short on line %s"),
                   brote_number_plain(line).text);
}

/* The next character that is no space, or 0. */
static char peek(Scanner *s) {
  while (s->at < s->end && g_ascii_isspace(*s->at))
    s->at++;
  return (char)(s->error || s->at == s->end ? '\0' : *s->at);
}

static gboolean accept(Scanner *s, char wanted) {
  const gboolean found = peek(s) == wanted;
  s->at += found;
  return found;
}

static gunichar take_code_unit(Scanner *s) {
  gunichar unit = 0;
  for (int i = 0; i < 4; i++) {
    if (s->at == s->end || !g_ascii_isxdigit(*s->at)) {
      fail_here(s);
      break;
    }
    unit = unit * 16 + (gunichar)g_ascii_xdigit_value(*s->at++);
  }
  return unit;
}

static void take_escape(Scanner *s) {
  const char letter = *s->at++;
  if (letter != 'u') {
    g_string_append_c(s->text, strchr("bfnrt", letter) ? ' ' : letter);
    return;
  }
  gunichar c = take_code_unit(s);
  if (c >= 0xd800 && c < 0xdc00 && s->end - s->at >= 2 && memcmp(s->at, "\\u", 2) == 0) {
    s->at += 2;
    c = 0x10000 + ((c & 0x3ff) << 10) + (take_code_unit(s) & 0x3ff);
  }
  g_string_append_unichar(s->text, c && g_unichar_validate(c) ? c : 0xfffd);
}

/* Reads a string, or a bare word such as a number or null, into `text`. TRUE for a string. */
static gboolean take_scalar(Scanner *s) {
  g_string_truncate(s->text, 0);
  if (!accept(s, '"')) {
    while (s->at < s->end && (g_ascii_isalnum(*s->at) || (*s->at && strchr("+-.", *s->at))))
      g_string_append_c(s->text, *s->at++);
    if (!s->text->len)
      fail_here(s);
    return FALSE;
  }
  while (s->at < s->end && *s->at != '"') {
    const char c = *s->at++;
    if (c == '\\' && s->at < s->end)
      take_escape(s);
    else
      g_string_append_c(s->text, c);
  }
  if (!accept(s, '"'))
    fail_here(s);
  return TRUE;
}

typedef void (*Visit)(Scanner *s, gpointer data); /* reads one value */

static void take_key(Scanner *s) {
  if (!take_scalar(s) || !accept(s, ':'))
    fail_here(s);
  if (s->path->len)
    g_string_append_c(s->path, '.');
  g_string_append_len(s->path, s->text->str, (gssize)MIN(s->text->len, MAX_KEY_BYTES));
}

/* Visits the values of the list or record that comes next, until `*stopped`. */
static void visit_within(Scanner *s, Visit visit, gpointer data, const gboolean *stopped) {
  const gboolean record = *s->at++ == '{';
  const gsize path_length = s->path->len;
  if (++s->depth > MAX_DEPTH && !s->error)
    (void)brote_fail(&s->error, _("It is nested deeper than the limit of %d levels"), MAX_DEPTH);
  for (gboolean first = TRUE; !s->error && !(stopped && *stopped) && !accept(s, record ? '}' : ']');
       first = FALSE) {
    if (!first && !accept(s, ','))
      fail_here(s);
    if (record)
      take_key(s);
    visit(s, data);
    g_string_truncate(s->path, path_length);
  }
  s->depth--;
}

static gboolean is_nested(Scanner *s) {
  return peek(s) == '{' || peek(s) == '[';
}

static void skip_value(Scanner *s, gpointer data G_GNUC_UNUSED) {
  if (is_nested(s))
    visit_within(s, skip_value, NULL, NULL);
  else
    take_scalar(s);
}

/* ---- A sheet ---- */

typedef struct {
  BroteSheetRows *rows;
  BroteProgress *progress;
  GHashTable *columns; /* key → its column, plus 1 */
  gboolean listing;    /* the first pass, which finds the keys: any record may bring a new one */
  gboolean keyed;
  guint line, column;
} Sheet;

/* Programs write a date as milliseconds since 1970. Only a midnight is surely one. */
static gboolean is_timestamp(double number) {
  return number >= 1e11 && number < 1e13 && fmod(number, MILLISECONDS_A_DAY) == 0;
}

static void take_cell(Scanner *s, const Sheet *sheet, guint column) {
  double number = 0;
  if (is_nested(s))
    skip_value(s, NULL);
  else if (take_scalar(s) || !brote_number_parse(s->text->str, &number))
    brote_sheet_rows_set_text(sheet->rows, column,
                              g_str_equal(s->text->str, "null") ? "" : s->text->str);
  else if (is_timestamp(number))
    brote_sheet_rows_set_text(
        sheet->rows, column,
        brote_day_format(brote_day_from_ymd(1970, 1, 1) + (guint32)(number / MILLISECONDS_A_DAY))
            .text);
  else
    brote_sheet_rows_set_number(sheet->rows, column, number);
}

static void take_field(Scanner *s, gpointer data) {
  Sheet *sheet = data;
  if (peek(s) == '{') {
    visit_within(s, take_field, sheet, NULL);
    return;
  }
  const guint found = GPOINTER_TO_UINT(g_hash_table_lookup(sheet->columns, s->path->str));
  const guint count = g_hash_table_size(sheet->columns);
  if (sheet->listing && !found && count <= BROTE_MAX_COLUMNS &&
      sheet->rows->bytes <= BROTE_MAX_ROW_BYTES) {
    g_hash_table_insert(sheet->columns, g_strdup(s->path->str), GUINT_TO_POINTER(count + 1));
    brote_sheet_rows_set_text(sheet->rows, count, s->path->str);
  }
  if (sheet->listing || !found)
    skip_value(s, NULL);
  else
    take_cell(s, sheet, found - 1);
}

static void take_next_cell(Scanner *s, gpointer data) {
  Sheet *sheet = data;
  take_cell(s, sheet, sheet->column++);
}

static void end_row(Scanner *s, Sheet *sheet) {
  if (!s->error)
    brote_sheet_rows_end(sheet->rows, ++sheet->line, 1, &s->error);
}

static void take_row(Scanner *s, gpointer data) {
  Sheet *sheet = data;
  sheet->column = 0;
  if (peek(s) == '{')
    visit_within(s, take_field, sheet, NULL);
  else if (peek(s) == '[' && !sheet->listing)
    visit_within(s, take_next_cell, sheet, NULL);
  else
    skip_value(s, NULL);
  if (!sheet->listing) {
    end_row(s, sheet);
    brote_progress_set(sheet->progress, (double)(s->at - s->start) / (double)(s->end - s->start));
  }
  if (!s->error)
    brote_progress_check(sheet->progress, &s->error);
}

static void take_keyed_row(Scanner *s, gpointer data) {
  Sheet *sheet = data;
  if (!sheet->listing)
    brote_sheet_rows_set_text(sheet->rows, 0, s->path->str);
  g_string_truncate(s->path, 0);
  take_row(s, sheet);
}

static void take_rows(Scanner *s, Sheet *sheet) {
  if (sheet->keyed && peek(s) == '{')
    visit_within(s, take_keyed_row, sheet, &sheet->rows->stopped);
  else if (peek(s) == '[')
    visit_within(s, take_row, sheet, &sheet->rows->stopped);
  else
    while (peek(s) && !sheet->rows->stopped)
      take_row(s, sheet);
}

static gboolean read_sheet(const BroteBook *book, guint index, BroteSheetRows *rows,
                           BroteProgress *progress, GError **error) {
  Scanner s = scanner_new(book, g_array_index(book->sheets, BroteBookSheet, index).offset);
  const char *first = s.at;
  g_autoptr(GHashTable) columns = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  Sheet sheet = {.rows = rows, .progress = progress, .columns = columns, .listing = TRUE};
  sheet.keyed = g_array_index(book->sheets, BroteBookSheet, index).keyed;
  if (sheet.keyed) /* the first column has no name, and is no key of a record */
    g_hash_table_insert(columns, g_strdup("\xff"), GUINT_TO_POINTER(1));
  take_rows(&s, &sheet);
  if (g_hash_table_size(columns))
    end_row(&s, &sheet);
  sheet.listing = FALSE;
  s.at = first;
  take_rows(&s, &sheet);
  return scanner_finish(&s, error);
}

/* ---- Finding the sheets ---- */

typedef enum { LIST_OF_OTHERS, LIST_OF_RECORDS, LIST_OF_ROWS } ListKind;

static ListKind peek_into_list(Scanner *s) {
  const char *start = s->at++;
  const ListKind kind = peek(s) == '{'                    ? LIST_OF_RECORDS
                        : accept(s, '[') && !is_nested(s) ? LIST_OF_ROWS
                                                          : LIST_OF_OTHERS;
  s->at = start;
  return kind;
}

static void find_sheets(Scanner *s, gpointer book);

/* Some services answer with [{about the page}, [the records]]. */
static void find_sheets_beside_records(Scanner *s, gpointer book) {
  (peek(s) == '[' ? find_sheets : skip_value)(s, book);
}

static void find_sheets(Scanner *s, gpointer book) {
  if (!is_nested(s)) {
    take_scalar(s);
    return;
  }
  const ListKind kind = peek(s) == '[' ? peek_into_list(s) : LIST_OF_OTHERS;
  if (kind != LIST_OF_OTHERS)
    brote_book_add_sheet(
        book, &(BroteBookSheet){.name = s->path->str, .offset = (gsize)(s->at - s->start)},
        &s->error);
  visit_within(s,
               kind == LIST_OF_RECORDS ? find_sheets_beside_records
               : kind == LIST_OF_ROWS  ? skip_value
                                       : find_sheets,
               book, NULL);
}

static void count_records(Scanner *s, gpointer data) {
  guint *counts = data;
  counts[peek(s) == '{']++;
  skip_value(s, NULL);
}

static gboolean holds_only_records(const BroteBook *book) {
  Scanner s = scanner_new(book, 0);
  guint counts[2] = {0, 0}; /* of other values, and of records */
  if (peek(&s) == '{')
    visit_within(&s, count_records, counts, NULL);
  return scanner_finish(&s, NULL) && counts[0] == 0 && counts[1] > 1;
}

gboolean brote_json_records_recognise(const char *head) {
  head += g_str_has_prefix(head, BOM) ? 3 : 0;
  head += strspn(head, " \t\r\n");
  if (*head != '[' && *head != '{')
    return FALSE;
  const char second = head[1 + strspn(head + 1, " \t\r\n")];
  return *head == '{' || strchr("{[]", second);
}

gboolean brote_json_records_open(BroteBook *book, GError **error) {
  Scanner s = scanner_new(book, 0);
  const gboolean record = peek(&s) == '{';
  book->read = read_sheet;
  find_sheets(&s, book);
  if (record && peek(&s) == '{') { /* a record on each line */
    g_array_set_size(book->sheets, 0);
    brote_book_add_sheet(book, &(BroteBookSheet){.name = (char *)""}, NULL);
  } else if (peek(&s)) {
    fail_here(&s);
  }
  if (!s.error && !book->sheets->len && holds_only_records(book))
    brote_book_add_sheet(book, &(BroteBookSheet){.name = (char *)"", .keyed = TRUE}, NULL);
  if (!s.error && !book->sheets->len)
    (void)brote_fail(&s.error, _("This JSON holds no list of records. Download the data as CSV"));
  return scanner_finish(&s, error);
}
