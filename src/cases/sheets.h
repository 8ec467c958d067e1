/* Lists the sheets of a workbook, or the tables of an archive, and chooses among them. */
#pragma once

#include "cases/source.h"

#define BROTE_ANY_SHEET G_MAXUINT

/* Gets a new source ready to read that sheet, or the likeliest. */
gboolean brote_sheets_choose(BroteSource *source, guint wanted, GError **error);
