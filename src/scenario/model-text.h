/* A scenario's model as text that shows what runs. */
#pragma once

#include "scenario/scenario.h"

/* With the present values on its lines, and β per person. */
char *brote_scenario_dup_model_text(const BroteScenario *scenario);
