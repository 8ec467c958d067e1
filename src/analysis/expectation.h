/* What a series would report if the model were true: its share of what it counts, late, and with
 * its weekdays. Nothing happens before t = 0. */
#pragma once

#include "analysis/observation.h"

/* `data` ascend in time, and `how` is without times. Gives NaN for a datum that starts before the
 * model or that the run does not reach, and FALSE if the model cannot be solved. */
gboolean brote_track_expect(const BroteTrack *track, const BroteScenario *scenario, BroteSolve how,
                            const BroteDatum *data, guint count, double *expected);
/* The same for the track's own data. */
double *brote_track_dup_expected(const BroteTrack *track, const BroteScenario *scenario,
                                 BroteSolve how);
/* Whether its reports are those of brote_track_predict, times the share. */
gboolean brote_track_is_direct(const BroteTrack *track, const BroteScenario *scenario);
double brote_track_get_share(const BroteTrack *track, const BroteScenario *scenario,
                             const BroteDatum *datum);
