/* Likely slips in a scenario's model, values and measures, found without running it. */
#pragma once

#include "scenario/scenario.h"

void brote_setup_slips_report(const BroteScenario *scenario, GPtrArray *notices);
