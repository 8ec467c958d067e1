/* Files made from a whole scenario, by the ending of their name. */
#pragma once

#include "scenario/scenario.h"

extern const char *const brote_scenario_export_endings[];

GBytes *brote_scenario_export_build(BroteScenario *scenario, const char *ending,
                                    BroteProgress *progress, GError **error);
