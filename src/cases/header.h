/* Which row of a table names its columns, and whether those names are times. */
#pragma once

#include "cases/across.h"
#include "cases/query.h"

/* `grid` is not empty. Fails only if what the query points at is not there. */
gboolean brote_header_find(const GPtrArray *grid, guint n_columns, const BroteQuery *query,
                           BroteHeader *header, GError **error);
