/* The .xls workbooks of Excel 5 to 2003: a stream of records within a compound file. */
#pragma once

#include "cases/book.h"

/* Replaces the book's bytes with that stream. */
gboolean brote_xls_open(BroteBook *book, GError **error);
