/* The part of the import sheet that chooses rows, or says that they are to be added up. */
#pragma once

#include <gtk/gtk.h>

#include "cases/layout.h"

typedef struct BroteImportRows BroteImportRows;

/* Adds to `box`. `earlier` may be NULL. `changed` is called with `data` after every answer. */
BroteImportRows *brote_import_rows_new(GtkWidget *box, BroteLayout *layout,
                                       const BroteQuery *earlier, void (*changed)(gpointer),
                                       gpointer data);
void brote_import_rows_free(BroteImportRows *rows);
/* Keeps the rows with `value` in that column; with NULL, those with its first value. */
void brote_import_rows_keep(BroteImportRows *rows, const char *column, const char *value);
void brote_import_rows_add_up(BroteImportRows *rows, const char *column);
void brote_import_rows_release(BroteImportRows *rows, const char *column); /* undoes both */
/* FALSE while a column's values are still being listed. */
gboolean brote_import_rows_fill(const BroteImportRows *rows, BroteQuery *query);
/* In a transposed file the rows are series, unless they are places. */
gboolean brote_import_rows_are_series(const BroteLayout *layout);
