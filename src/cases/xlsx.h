/* Excel's .xlsx workbooks. */
#pragma once

#include "cases/book.h"

/* `members` are those of the book's archive. */
gboolean brote_xlsx_recognise(const GArray *members);
gboolean brote_xlsx_open(BroteBook *book, const GArray *members, GError **error);
