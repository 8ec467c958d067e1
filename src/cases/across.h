/* Recognises a row of times above rows of counts. */
#pragma once

#include "cases/grid.h"
#include "cases/words.h"

/* Rows are places in the grid, or −1. */
typedef struct {
  int names;
  int above, below; /* rows that complete the names: years above months, measures below dates */
  guint first;      /* of the data */
  gboolean across;
  BroteWord unit; /* of the times across: DATE, or what their numbers count */
  GArray *times;  /* a gboolean for each column: its name is a time */
} BroteHeader;

static inline void brote_header_clear(BroteHeader *header) {
  g_clear_pointer(&header->times, g_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BroteHeader, brote_header_clear)

/* Fills in `header` if the row `index` is one. If the user has `pointed` at it, any numbers do. */
gboolean brote_across_try(const GPtrArray *grid, guint index, gboolean pointed,
                          BroteHeader *header);
