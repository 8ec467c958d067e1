/* Rows from CSV and its relatives. */
#pragma once

#include <gio/gio.h>

#include "cases/source.h"

/* Sets the separator, the line end and the usual number of cells from the start of the text. */
void brote_delimited_sniff(BroteSource *source, const char *head);
/* `stream` gives the source's bytes, unpacked. */
gboolean brote_delimited_read(const BroteSource *source, GInputStream *stream, BroteRowFunc func,
                              gpointer data, BroteProgress *progress, GError **error);
