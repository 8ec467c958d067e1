#include "cases/xls.h"

#include <string.h>

#include "base/number.h"
#include "cases/compound.h"

#define RECORD_HEADER_BYTES 4
#define EXCEL_97 0x600
#define MAX_CELLS (65536 * 256)

/* The kinds of record that matter here. */
enum {
  FORMULA = 0x06,
  END = 0x0a,
  DATE_MODE = 0x22,
  PASSWORD = 0x2f,
  CONTINUATION = 0x3c,
  CODE_PAGE = 0x42,
  SHEET = 0x85,
  PACKED_NUMBERS = 0xbd,
  RICH_LABEL = 0xd6,
  STYLE = 0xe0,
  MERGES = 0xe5,
  SHARED_STRINGS = 0xfc,
  SHARED_LABEL = 0xfd,
  NUMBER = 0x203,
  LABEL = 0x204,
  TRUTH_OR_ERROR = 0x205,
  FORMULA_TEXT = 0x207,
  PACKED_NUMBER = 0x27e,
  FORMAT = 0x41e,
  BEGIN = 0x809,
};

/* A place in the stream. Reading beyond a record gives zeros and sets `broken`. */
typedef struct {
  const BroteBook *book;
  const guint8 *data;
  gsize size, at, record_end;
  guint kind;
  gboolean broken;
} Cursor;

static Cursor cursor_new(const BroteBook *book, gsize offset) {
  Cursor c = {.book = book, .record_end = offset};
  c.data = g_bytes_get_data(book->bytes, &c.size);
  return c;
}

static gboolean next_record(Cursor *c) {
  c->broken |= c->record_end > c->size || c->size - c->record_end < RECORD_HEADER_BYTES;
  if (c->broken)
    return FALSE;
  c->kind = brote_read_16(c->data + c->record_end);
  c->at = c->record_end + RECORD_HEADER_BYTES;
  c->record_end = c->at + brote_read_16(c->data + c->record_end + 2);
  c->broken = c->record_end > c->size;
  return !c->broken;
}

static gboolean is_continued(const Cursor *c) {
  return c->record_end + RECORD_HEADER_BYTES <= c->size &&
         brote_read_16(c->data + c->record_end) == CONTINUATION;
}

static guint take_8(Cursor *c) {
  while (!c->broken && c->at == c->record_end)
    c->broken = !is_continued(c) || !next_record(c);
  return c->broken ? 0 : c->data[c->at++];
}

static guint take_16(Cursor *c) {
  const guint low = take_8(c);
  return low | take_8(c) << 8;
}

static guint32 take_32(Cursor *c) {
  const guint32 low = take_16(c);
  return low | (guint32)take_16(c) << 16;
}

static guint64 take_64(Cursor *c) {
  const guint64 low = take_32(c);
  return low | (guint64)take_32(c) << 32;
}

static void skip(Cursor *c, guint64 count) {
  while (count-- && !c->broken)
    take_8(c);
}

static double from_bits(guint64 bits) {
  double number;
  memcpy(&number, &bits, sizeof number);
  return number;
}

/* Thirty bits of a whole number or of the top of a double, which may be in hundredths. */
static double take_packed_number(Cursor *c) {
  const guint32 bits = take_32(c), value = bits & ~3u;
  const double number = bits & 2 ? (double)(gint32)value / 4 : from_bits((guint64)value << 32);
  return bits & 1 ? number / 100 : number;
}

static char *take_old_text(Cursor *c, guint length) {
  g_autofree char *bytes = g_malloc0(length + 1);
  for (guint i = 0; i < length && !c->broken; i++)
    bytes[i] = (char)take_8(c);
  g_autofree char *page = c->book->code_page == 10000 ? g_strdup("MACINTOSH")
                                                      : g_strdup_printf("CP%u", c->book->code_page);
  char *text = g_convert(bytes, -1, "UTF-8", page, NULL, NULL, NULL);
  return text ? text : g_convert(bytes, -1, "UTF-8", "ISO-8859-1", NULL, NULL, NULL);
}

/* A text that runs on into another record says anew there how wide its characters are. */
static char *take_text(Cursor *c, guint length) {
  enum { WIDE = 1, PHONETIC = 4, RICH = 8 };
  if (c->book->code_page)
    return take_old_text(c, length);
  if (length == 0 && c->at == c->record_end)
    return g_strdup("");
  guint flags = take_8(c), n = 0;
  const guint64 runs = flags & RICH ? take_16(c) : 0, phonetic = flags & PHONETIC ? take_32(c) : 0;
  g_autofree gunichar2 *units = g_new(gunichar2, length + 1);
  while (n < length && !c->broken) {
    if (c->at == c->record_end)
      flags = take_8(c);
    units[n++] = (gunichar2)(flags & WIDE ? take_16(c) : take_8(c));
  }
  skip(c, 4 * runs + phonetic);
  char *text = g_utf16_to_utf8(units, n, NULL, NULL, NULL);
  return text ? text : g_strdup("\ufffd");
}

static gboolean fail_damaged(GError **error) {
  return brote_fail(error, _("The workbook or archive is damaged: %s"), _("it ends too soon"));
}

/* ---- A sheet ---- */

typedef struct {
  guint16 row, column, style;
  const char *text; /* NULL for a number */
  double number;
} Cell;

typedef struct {
  GArray *cells;
  GStringChunk *texts;
  Cell formula; /* whose text is in the record that follows it */
} Sheet;

static const char *take_cell_text(Cursor *c, Sheet *s) {
  g_autofree char *text = take_text(c, take_16(c));
  return g_string_chunk_insert(s->texts, text);
}

static const char *describe_truth(guint value, gboolean failed) {
  enum { NOT_AVAILABLE = 0x2a };
  if (failed)
    return value == NOT_AVAILABLE ? "#N/A" : "#VALUE!";
  return value ? "TRUE" : "FALSE";
}

/* The last result of a formula is a double, or a mark that no double has and a kind. */
static void take_formula(Cursor *c, Sheet *s, Cell *cell) {
  enum { TRUTH = 1, FAILURE = 2 };
  const guint64 bits = take_64(c);
  const guint kind = bits & 0xff;
  cell->number = from_bits(bits);
  s->formula = *cell;
  if (bits >> 48 == 0xffff)
    cell->text =
        kind == TRUTH || kind == FAILURE ? describe_truth(bits >> 16 & 0xff, kind == FAILURE) : "";
}

static void take_cell(Cursor *c, Sheet *s) {
  Cell cell = {0};
  cell.row = (guint16)take_16(c);
  cell.column = (guint16)take_16(c);
  cell.style = (guint16)take_16(c);
  if (c->kind == NUMBER) {
    cell.number = from_bits(take_64(c));
  } else if (c->kind == SHARED_LABEL) {
    cell.text = brote_book_get_shared(c->book, take_32(c));
  } else if (c->kind == LABEL || c->kind == RICH_LABEL) {
    cell.text = take_cell_text(c, s);
  } else if (c->kind == TRUTH_OR_ERROR) {
    const guint value = take_8(c);
    cell.text = describe_truth(value, take_8(c) != 0);
  } else if (c->kind == FORMULA) {
    take_formula(c, s, &cell);
  } else {
    cell.number = take_packed_number(c);
  }
  g_array_append_val(s->cells, cell);
  while (c->kind == PACKED_NUMBERS && !c->broken && c->record_end - c->at >= 6) {
    cell.column++;
    cell.style = (guint16)take_16(c);
    cell.number = take_packed_number(c);
    g_array_append_val(s->cells, cell);
  }
}

static gboolean take_merges(Cursor *c, BroteSheetRows *rows, GError **error) {
  for (guint count = take_16(c); count && !c->broken; count--) {
    BroteMerge merge;
    merge.first_line = take_16(c) + 1;
    merge.last_line = take_16(c) + 1;
    merge.first_column = take_16(c);
    merge.last_column = take_16(c);
    if (!brote_sheet_rows_add_merge(rows, merge, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean is_cell(guint kind) {
  return kind == NUMBER || kind == PACKED_NUMBER || kind == PACKED_NUMBERS || kind == LABEL ||
         kind == RICH_LABEL || kind == SHARED_LABEL || kind == TRUTH_OR_ERROR || kind == FORMULA;
}

static gboolean gather_cells(Cursor *c, Sheet *s, BroteSheetRows *rows, GError **error) {
  guint depth = 0; /* a chart on the sheet has records of its own, numbers among them */
  while (next_record(c)) {
    depth += c->kind == BEGIN;
    if (depth == 0)
      break;
    if (c->kind == END && --depth == 0)
      return TRUE;
    if (depth > 1)
      continue;
    if (is_cell(c->kind)) {
      take_cell(c, s);
    } else if (c->kind == FORMULA_TEXT) {
      s->formula.text = take_cell_text(c, s);
      g_array_append_val(s->cells, s->formula);
    } else if (c->kind == MERGES && !take_merges(c, rows, error)) {
      return FALSE;
    }
    if (s->cells->len > MAX_CELLS)
      return brote_fail(error, _("The sheet has more than the limit of %s cells"),
                        brote_show(MAX_CELLS, 8).text);
  }
  return fail_damaged(error);
}

static int by_row(const void *a, const void *b) {
  return ((const Cell *)a)->row - ((const Cell *)b)->row;
}

static gboolean read_sheet(const BroteBook *book, guint index, BroteSheetRows *rows,
                           BroteProgress *progress, GError **error) {
  Cursor c = cursor_new(book, g_array_index(book->sheets, BroteBookSheet, index).offset);
  g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(Cell));
  g_autoptr(GStringChunk) texts = g_string_chunk_new(4096);
  if (!gather_cells(&c, &(Sheet){.cells = cells, .texts = texts}, rows, error))
    return FALSE;
  g_array_sort(cells, by_row);
  for (guint i = 0; i < cells->len && !rows->stopped; i++) {
    const Cell *cell = &g_array_index(cells, Cell, i);
    if (cell->text)
      brote_sheet_rows_set_text(rows, cell->column, cell->text);
    else
      brote_book_set_number(book, rows, cell->column, cell->style, cell->number);
    if (i + 1 < cells->len && cell[1].row == cell->row)
      continue;
    brote_progress_set(progress, (double)i / cells->len);
    if (!brote_progress_check(progress, error) ||
        !brote_sheet_rows_end(rows, cell->row + 1u, 1, error))
      return FALSE;
  }
  return TRUE;
}

/* ---- The records that all sheets share ---- */

static gboolean take_sheet(Cursor *c, BroteBook *book, GError **error) {
  BroteBookSheet sheet = {.offset = take_32(c)};
  sheet.hidden = (take_8(c) & 3) != 0;
  const gboolean has_cells = take_8(c) == 0;
  g_autofree char *name = take_text(c, take_8(c));
  sheet.name = name;
  return !has_cells || brote_book_add_sheet(book, &sheet, error);
}

static gboolean take_shared_strings(Cursor *c, BroteBook *book, GError **error) {
  skip(c, 8); /* two counts, which some programs get wrong */
  while (!c->broken && (c->at < c->record_end || is_continued(c))) {
    g_autofree char *text = take_text(c, take_16(c));
    if (!brote_book_add_shared(book, text, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean fail_protected(GError **error) {
  return brote_fail(error, _("It is protected by a password. Save a copy without one"));
}

static gboolean take_shared_record(Cursor *c, BroteBook *book, GError **error) {
  if (c->kind == PASSWORD)
    return fail_protected(error);
  if (c->kind == SHEET)
    return take_sheet(c, book, error);
  if (c->kind == SHARED_STRINGS)
    return take_shared_strings(c, book, error);
  if (c->kind == DATE_MODE) {
    book->from_1904 = take_16(c) != 0;
  } else if (c->kind == CODE_PAGE && book->code_page) {
    const guint page = take_16(c);
    book->code_page = page ? page : book->code_page;
  } else if (c->kind == FORMAT) {
    const guint id = take_16(c);
    g_autofree char *code = take_text(c, book->code_page ? take_8(c) : take_16(c));
    brote_book_add_format(book, id, code);
  } else if (c->kind == STYLE) {
    skip(c, 2); /* the font */
    brote_book_add_style(book, take_16(c));
  }
  return TRUE;
}

static GBytes *find_stream(GBytes *file, GError **error) {
  GError *failure = NULL;
  GBytes *stream = brote_compound_dup_stream(file, "Workbook", &failure);
  if (!stream && !failure)
    stream = brote_compound_dup_stream(file, "Book", &failure);
  if (failure) {
    g_propagate_error(error, failure);
  } else if (!stream) {
    g_autoptr(GBytes) locked = brote_compound_dup_stream(file, "EncryptionInfo", NULL);
    (void)(locked ? fail_protected(error) : brote_fail(error, _("It holds no table")));
  }
  return stream;
}

gboolean brote_xls_open(BroteBook *book, GError **error) {
  GBytes *stream = find_stream(book->bytes, error);
  if (!stream)
    return FALSE;
  g_bytes_unref(book->bytes);
  book->bytes = stream;
  book->read = read_sheet;
  Cursor c = cursor_new(book, 0);
  if (!next_record(&c) || c.kind != BEGIN)
    return brote_fail(error,
                      _("Brote cannot read this kind of Excel file. Save it as .xlsx or CSV"));
  book->code_page = take_16(&c) < EXCEL_97 ? 1252 : 0;
  while (next_record(&c) && c.kind != END)
    if (!take_shared_record(&c, book, error))
      return FALSE;
  return !c.broken || fail_damaged(error);
}
