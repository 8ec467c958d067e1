/* What a source holds, once it is out of its .zip or .gz: text, JSON or a workbook. */
#pragma once

#include <gio/gio.h>

#include "cases/source.h"

#define BROTE_ZIP_MAGIC "PK\3\4"

GInputStream *brote_content_open_stream(const BroteSource *source, GError **error);
GBytes *brote_content_read_start(const BroteSource *source, gsize limit, GError **error);
gboolean brote_content_has_magic(GBytes *head, const char *magic);
/* Opens the source's book, or finds the encoding and the separator of its text. */
gboolean brote_content_sniff(BroteSource *source, GError **error);
/* Puts the file's name before the error. Gives FALSE. */
gboolean brote_content_name_failure(const BroteSource *source, GError **error);
