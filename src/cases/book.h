/* What workbooks of every kind, and JSON, have in common: named sheets of typed cells. */
#pragma once

#include "cases/sheet-rows.h"

#define BROTE_MAX_BOOK_MIB 256
#define BROTE_MAX_SHEETS 1024

typedef struct {
  char *name;
  gboolean hidden;
  char *part;     /* where it is in an archive */
  gsize offset;   /* or in the book's bytes */
  gboolean keyed; /* JSON whose records are the values of one record */
} BroteBookSheet;

/* Immutable once its format has opened it. */
typedef struct BroteBook BroteBook;
struct BroteBook {
  GBytes *bytes;
  GArray *sheets; /* of BroteBookSheet */
  gboolean (*read)(const BroteBook *book, guint sheet, BroteSheetRows *rows,
                   BroteProgress *progress, GError **error);

  /* Excel's */
  GPtrArray *shared; /* texts that cells give by number, held by `chunk` */
  GStringChunk *chunk;
  gsize shared_bytes;
  GHashTable *formats; /* the book's own number formats: id → whether it shows a date */
  GByteArray *dated;   /* the same for each cell style */
  gboolean from_1904;
  guint code_page; /* of an .xls from before Unicode, or 0 */
};

BroteBook *brote_book_new(GBytes *bytes);
void brote_book_free(BroteBook *book);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteBook, brote_book_free)

/* Copies the sheet's strings. */
gboolean brote_book_add_sheet(BroteBook *book, const BroteBookSheet *sheet, GError **error);
gboolean brote_book_add_shared(BroteBook *book, const char *text, GError **error);
const char *brote_book_get_shared(const BroteBook *book, guint index);
void brote_book_add_format(BroteBook *book, guint id, const char *code);
void brote_book_add_style(BroteBook *book, guint format);
/* Sets a cell to a number, or to the YYYY-MM-DD that its style makes of it. */
void brote_book_set_number(const BroteBook *book, BroteSheetRows *rows, guint column, guint style,
                           double number);
