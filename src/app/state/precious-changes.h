/* Which changes are worth a question before they are dropped. */
#pragma once

#include "scenario/scenario.h"

gboolean brote_differs_beyond_sliders(const BroteScenario *now, const BroteScenario *before);
