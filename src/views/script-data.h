/* The observed series in a script, and what in the model they count. */
#pragma once

#include "scenario/scenario.h"
#include "views/script-code.h"

/* For each series, a level or a rate, separated by commas. */
GString *brote_script_write_observed(const BroteScenario *scenario, const BroteCoder *coder);
/* For each series, its name, reporting and points. */
GString *brote_script_write_data(const BroteScenario *scenario, const BroteCoder *coder);
