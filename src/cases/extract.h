/* From a table to series in time, or to a question. */
#pragma once

#include "cases/account.h"
#include "cases/cases.h"

/* Fills in `account`, a new one for this layout, even where it fails. */
BroteCases *brote_cases_read(const BroteLayout *layout, const BroteQuery *query,
                             BroteAccount *account, BroteProgress *progress, GError **error);
/* The same, for callers that need no account. */
BroteCases *brote_cases_extract(const BroteLayout *layout, const BroteQuery *query,
                                BroteProgress *progress, GError **error);
