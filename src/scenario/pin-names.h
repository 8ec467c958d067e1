/* What pinned runs are called. */
#pragma once

#include "scenario/scenario.h"

/* The title of the pin, or else what sets it apart from the other pins and the present run. */
char *brote_pin_dup_name(const BroteScenario *scenario, guint index);
