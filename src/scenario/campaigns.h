/* Where vaccination campaigns leave people, so that figures can show them for what they are. */
#pragma once

#include "scenario/scenario.h"

gboolean brote_campaigns_exist(const BroteScenario *scenario);
/* The compartment in which a campaign mixes the vaccinated with the recovered, or −1. */
int brote_campaigns_get_shared(const BroteScenario *scenario);
/* Whether nobody leaves that compartment, so that it holds all who were ever vaccinated. */
gboolean brote_campaigns_last(const BroteScenario *scenario);
/* The people per time unit that one campaign vaccinates, in all its groups together. */
double brote_campaigns_get_whole_rate(const BroteScenario *scenario, const BroteMeasure *campaign);
