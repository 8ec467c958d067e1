/* Microsoft's compound files: the small file system in which an .xls keeps its workbook. */
#pragma once

#include "base/error.h"

#define BROTE_COMPOUND_MAGIC "\xd0\xcf\x11\xe0"

/* The stream of that name at the top of the file. NULL without an error if there is none. */
GBytes *brote_compound_dup_stream(GBytes *bytes, const char *name, GError **error);

/* Both formats store their numbers with the lowest byte first. */
static inline guint brote_read_16(const guint8 *p) {
  return p[0] | (guint)p[1] << 8;
}

static inline guint32 brote_read_32(const guint8 *p) {
  return brote_read_16(p) | (guint32)brote_read_16(p + 2) << 16;
}
