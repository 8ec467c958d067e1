/* Data and estimates that cannot be what they are taken for. */
#pragma once

#include "analysis/observation.h"

/* Warns if a track of new cases has the shape of a running total. */
gboolean brote_plausibility_report_totals(const BroteTrack *track, GPtrArray *notices);
