/* Where vaccination campaigns leave people, so that figures can show them for what they are. */
#pragma once

#include "scenario/scenario.h"

gboolean brote_campaigns_exist(const BroteScenario *scenario);
/* The compartments in which campaigns mix the vaccinated with the recovered; the first, or −1. */
BroteSet brote_campaigns_find_shared(const BroteScenario *scenario);
int brote_campaigns_get_shared(const BroteScenario *scenario);
/* Whether nobody leaves where campaigns put them, so that there are all who were ever vaccinated.
 */
gboolean brote_campaigns_last(const BroteScenario *scenario);
/* The people per time unit that one campaign vaccinates, in all its groups together. */
double brote_campaigns_get_whole_rate(const BroteScenario *scenario, const BroteMeasure *campaign);
