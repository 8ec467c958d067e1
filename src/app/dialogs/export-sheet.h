/* Asks how the page is to be exported: the format, the size, and the words on the figure. */
#pragma once

#include "app/controls/binding.h"
#include "plot/export.h"
#include "views/sheet.h"

enum { BROTE_CSV = BROTE_PDF + 1 };

/* `chosen` gets a BroteFormat or BROTE_CSV. The other choices go to the settings and `document`. */
typedef void (*BroteExportChosen)(int format, gpointer data);
void brote_export_sheet_show(GtkWidget *parent, BroteDocument *document, const BroteSheet *sheet,
                             gboolean as_table, BroteExportChosen chosen, gpointer data);
