/* The cures that notices about a fit offer. */
#pragma once

#include "scenario/scenario.h"

/* FALSE, with nothing changed, for a remedy that is not about fitting. */
gboolean brote_remedy_apply(const BroteNotice *notice, BroteScenario *draft);
char *brote_remedy_dup_label(const BroteNotice *notice,
                             const BroteScenario *scenario); /* or NULL */
/* Fitted rates can be too fast for the chosen method and step. Takes the reference then. */
void brote_remedy_steady_method(BroteScenario *draft);
/* Says so, if that has happened since the method was `before`. */
void brote_remedy_report_method(BroteMethod before, const BroteScenario *scenario,
                                GPtrArray *notices);
