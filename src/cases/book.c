#include "cases/book.h"

#include <string.h>

#include "cases/dates.h"

#define MAX_SHARED_BYTES (256 << 20)
#define DAYS_1900_TO_1904 1462
#define HALF_A_SECOND (0.5 / 86400) /* in days */

static void sheet_clear(gpointer data) {
  BroteBookSheet *sheet = data;
  g_free(sheet->name);
  g_free(sheet->part);
}

BroteBook *brote_book_new(GBytes *bytes) {
  BroteBook *book = g_new0(BroteBook, 1);
  book->bytes = g_bytes_ref(bytes);
  book->sheets = g_array_new(FALSE, FALSE, sizeof(BroteBookSheet));
  g_array_set_clear_func(book->sheets, sheet_clear);
  book->shared = g_ptr_array_new();
  book->chunk = g_string_chunk_new(65536);
  book->formats = g_hash_table_new(NULL, NULL);
  book->dated = g_byte_array_new();
  return book;
}

void brote_book_free(BroteBook *book) {
  g_bytes_unref(book->bytes);
  g_array_unref(book->sheets);
  g_ptr_array_unref(book->shared);
  g_string_chunk_free(book->chunk);
  g_hash_table_unref(book->formats);
  g_byte_array_unref(book->dated);
  g_free(book);
}

gboolean brote_book_add_sheet(BroteBook *book, const BroteBookSheet *sheet, GError **error) {
  if (book->sheets->len == BROTE_MAX_SHEETS)
    return brote_fail(error, _("It has more than the limit of %d sheets"), BROTE_MAX_SHEETS);
  BroteBookSheet copy = *sheet;
  copy.name = *sheet->name ? g_utf8_make_valid(sheet->name, -1)
                           : g_strdup_printf("%u", book->sheets->len + 1);
  copy.part = g_strdup(sheet->part);
  g_array_append_val(book->sheets, copy);
  return TRUE;
}

gboolean brote_book_add_shared(BroteBook *book, const char *text, GError **error) {
  book->shared_bytes += strlen(text) + sizeof(char *);
  if (book->shared_bytes > MAX_SHARED_BYTES)
    return brote_fail(error, _("The workbook holds more text than the limit of %d MiB"),
                      MAX_SHARED_BYTES >> 20);
  g_ptr_array_add(book->shared, g_string_chunk_insert(book->chunk, text));
  return TRUE;
}

const char *brote_book_get_shared(const BroteBook *book, guint index) {
  return index < book->shared->len ? book->shared->pdata[index] : "";
}

/* Letters mean nothing between quotes or brackets, nor after the marks that escape (\), pad (_)
 * and fill (*): #,##0_D_M is a number. */
static gboolean shows_date(const char *code) {
  gboolean date = FALSE, digits = FALSE, seconds = FALSE;
  for (const char *p = code; *p && *p != ';'; p++) {
    const char *close = *p == '"'                    ? strchr(p + 1, '"')
                        : *p == '['                  ? strchr(p, ']')
                        : strchr("\\_*", *p) && p[1] ? p + 1
                                                     : NULL;
    if (close) {
      p = close;
      continue;
    }
    date |= strchr("dDyY", *p) || g_ascii_strncasecmp(p, "mmm", 3) == 0;
    digits |= *p == '#' || (*p == '0' && !seconds);
    seconds |= g_ascii_tolower(*p) == 's';
  }
  return date && !digits && g_ascii_strcasecmp(code, "Standard") != 0;
}

void brote_book_add_format(BroteBook *book, guint id, const char *code) {
  g_hash_table_insert(book->formats, GUINT_TO_POINTER(id), shows_date(code) ? book : NULL);
}

static gboolean is_built_in_date(guint id) {
  const gboolean east_asian =
      (id >= 27 && id <= 31) || (id >= 34 && id <= 36) || (id >= 50 && id <= 58);
  const gboolean thai = (id >= 71 && id <= 74) || id == 77 || id == 81;
  return (id >= 14 && id <= 17) || id == 22 || east_asian || thai;
}

void brote_book_add_style(BroteBook *book, guint format) {
  gpointer own = NULL;
  const guint8 dated =
      g_hash_table_lookup_extended(book->formats, GUINT_TO_POINTER(format), NULL, &own)
          ? own != NULL
          : is_built_in_date(format);
  g_byte_array_append(book->dated, &dated, 1);
}

void brote_book_set_number(const BroteBook *book, BroteSheetRows *rows, guint column, guint style,
                           double number) {
  if (style < book->dated->len && book->dated->data[style] && number >= 1 && number < 1e6) {
    /* Sums of hours end a hair under midnight, which a spreadsheet shows as the next day. */
    const double serial = number + HALF_A_SECOND + (book->from_1904 ? DAYS_1900_TO_1904 : 0);
    brote_sheet_rows_set_text(rows, column, brote_day_format(brote_day_from_serial(serial)).text);
  } else {
    brote_sheet_rows_set_number(rows, column, number);
  }
}
