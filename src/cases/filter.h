/* The conditions of a query, applied to rows. */
#pragma once

#include "cases/account.h"

typedef struct BroteFilter BroteFilter;

BroteFilter *brote_filter_new(const BroteLayout *layout, const char *const *where,
                              BroteAccount *account, GError **error);
void brote_filter_free(BroteFilter *filter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteFilter, brote_filter_free)
gboolean brote_filter_keeps(BroteFilter *filter, const BroteRow *row);
/* After the pass: fails, naming the value, if a condition matched no row. */
gboolean brote_filter_check(const BroteFilter *filter, GError **error);
