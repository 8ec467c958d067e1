/* JSON as a book. Each list of records is a sheet, with their keys as its first row; so is a list
 * of rows, and a file with a record on each line. So are records filed under keys, such as
 * dates, which become the first column. A record within a record gives keys like a.b. */
#pragma once

#include "cases/book.h"

gboolean brote_json_records_recognise(const char *head);
gboolean brote_json_records_open(BroteBook *book, GError **error); /* the bytes are UTF-8 */
