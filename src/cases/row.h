/* A row of any kind of table, and the limits that all kinds share. */
#pragma once

#include "base/work.h"

#define BROTE_MAX_ROW_BYTES (4 << 20)
#define BROTE_MAX_COLUMNS 16384
#define BROTE_MAX_UNPACKED_GIB 2

typedef struct {
  const char *const *cells; /* as in the file: see brote_encoding_dup_cell */
  guint n_cells;
  guint64 line;
} BroteRow;

typedef gboolean (*BroteRowFunc)(const BroteRow *row, gpointer data); /* FALSE to stop reading */
