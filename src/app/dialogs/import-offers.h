/* What the import sheet offers at a cell, and as answers to a question. Each offer activates
 * "import.point" with a BrotePointing, a line, a column and maybe a text. */
#pragma once

#include "app/dialogs/import-form.h"
#include "cases/account.h"

#define BROTE_POINTING_TYPE "(uiims)"

GMenuModel *brote_import_offer_at_cell(const BroteLayout *layout, guint row, guint column);
/* Fills `box` with buttons. */
void brote_import_offer_answers(const BroteLayout *layout, const BroteAccount *account,
                                GtkWidget *box);
