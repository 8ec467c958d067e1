/* Rows from an .xlsx workbook: its first visible sheet that holds a table. Cells formatted as
 * dates come as YYYY-MM-DD. */
#pragma once

#include "cases/source.h"

gboolean brote_xlsx_read(const BroteSource *source, BroteRowFunc func, gpointer data,
                         BroteProgress *progress, GError **error);
