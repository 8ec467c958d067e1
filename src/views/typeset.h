/* A model's flow diagram and equations, from its flows. */
#pragma once

#include "plot/diagram.h"
#include "scenario/scenario.h"

/* A `brief` diagram has on its arrows only what multiplies the compartments, and no equations. */
BroteDiagram *brote_typeset_diagram(const BroteScenario *scenario, gboolean brief);
char *brote_typeset_latex(const BroteScenario *scenario);
