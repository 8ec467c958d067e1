/* A table's first rows as they are in the file, coloured by what a reading made of them. It draws
 * only the cells in view, since a table can have thousands of columns.
 *
 * Signal: "picked" (row of the layout's grid, column), for a click or Enter. */
#pragma once

#include <gtk/gtk.h>

#include "cases/account.h"

#define BROTE_TYPE_IMPORT_GRID (brote_import_grid_get_type())
G_DECLARE_FINAL_TYPE(BroteImportGrid, brote_import_grid, BROTE, IMPORT_GRID, GtkWidget)

void brote_import_grid_set_layout(BroteImportGrid *self, BroteLayout *layout); /* may be NULL */
/* `account` is of that layout, or NULL, and is lent until the next call of either function. */
void brote_import_grid_set_account(BroteImportGrid *self, const BroteAccount *account);
/* Opens a menu at the cell that was last picked. */
void brote_import_grid_offer(BroteImportGrid *self, GMenuModel *menu);
/* Fills `box` with the meanings of the colours in use. */
void brote_import_grid_explain(BroteImportGrid *self, GtkWidget *box);
