/* LibreOffice's .ods workbooks. */
#pragma once

#include "cases/book.h"

/* `members` are those of the book's archive. */
gboolean brote_ods_recognise(const GArray *members);
gboolean brote_ods_open(BroteBook *book, const GArray *members, GError **error);
