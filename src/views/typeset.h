/* A model's flow diagram and equations, from its flows. */
#pragma once

#include "plot/diagram.h"
#include "scenario/scenario.h"

/* A `brief` diagram has on its arrows only what multiplies the compartments, and no equations. */
BroteDiagram *brote_typeset_diagram(const BroteScenario *scenario, gboolean brief);
/* "v", for the term v(t), unless the model uses that name or its double, ν. */
const char *brote_typeset_get_campaign_name(const BroteModel *model);
char *brote_typeset_latex(const BroteScenario *scenario);
