/* The rhythm of the week in daily counts. */
#pragma once

#include "analysis/observation.h"

/* Gives each series that asks for it the factors of its weekdays, with a mean of 1. They come from
 * the counts alone, so a model that fits badly does not bend them. */
gboolean brote_weekdays_estimate(const BroteObservation *observation, BroteScenario *draft,
                                 GError **error);
/* Whether a fit estimates them for this track: they were asked for, and its counts are daily. */
gboolean brote_weekdays_are_estimated(const BroteTrack *track, const BroteScenario *scenario);
