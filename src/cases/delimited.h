/* Rows from CSV and its relatives. */
#pragma once

#include "cases/source.h"

/* Sets the separator and the line end from the start of the text. */
void brote_delimited_sniff(BroteSource *source, const char *head);
gboolean brote_delimited_read(const BroteSource *source, BroteRowFunc func, gpointer data,
                              BroteProgress *progress, GError **error);
