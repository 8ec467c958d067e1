/* A model's equations, definitions, outputs and events, each once for all members of a group. */
#pragma once

#include "plot/diagram.h"
#include "scenario/scenario.h"

void brote_equations_add(const BroteScenario *scenario, GArray *equations);
/* "v", for the term v(t), unless the model uses that name or its double, ν. */
const char *brote_equations_get_campaign_name(const BroteModel *model);
/* The index of a compartment's members in general: "a" in S[a]. NULL without groups. */
BroteFormula *brote_equations_write_indices(const BroteModel *model, guint compartment);
/* v(t), with an index where `from` is one of several groups that are vaccinated. Takes `indices`.
 */
BroteFormula *brote_equations_write_campaign(const BroteScenario *scenario, guint from,
                                             BroteFormula *indices);
