/* Settles what single dates leave open: day or month first, a missing year, the kind of week. */
#pragma once

#include "cases/tally.h"

/* Gives every bucket its day, or 0 where there is no such day. */
gboolean brote_calendar_settle(const BroteTally *tally, BroteCases *cases, BroteAccount *account,
                               GError **error);
