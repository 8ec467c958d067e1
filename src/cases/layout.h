/* How a table is laid out, guessed from its first rows or pointed at. Immutable and shared. */
#pragma once

#include "cases/columns.h"
#include "cases/query.h"

/* These take `source`, which may be NULL after a failure to open it. The query, which may be NULL,
 * gives the sheet, the header and the direction; without a sheet, the columns it names choose one.
 */
BroteLayout *brote_layout_read(BroteSource *source, const BroteQuery *query, GError **error);
BroteLayout *brote_layout_guess(BroteSource *source, GError **error);
/* The same file under another query. */
BroteLayout *brote_layout_point(const BroteLayout *earlier, const BroteQuery *query,
                                GError **error);
BroteLayout *brote_layout_ref(BroteLayout *layout);
void brote_layout_unref(BroteLayout *layout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteLayout, brote_layout_unref)

/* Whatever the letter case and accents; −1 and an error that lists the columns if absent. */
int brote_layout_find(const BroteLayout *layout, const char *name, GError **error);
/* The different values of a column in the whole file, sorted; at most 20,000. */
GStrv brote_layout_list_values(const BroteLayout *layout, guint column, BroteProgress *progress,
                               GError **error);
