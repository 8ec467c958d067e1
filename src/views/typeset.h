/* A model's flow diagram and equations, from its flows. */
#pragma once

#include "plot/diagram.h"
#include "scenario/scenario.h"

/* A `brief` diagram has only the parameters on its arrows, and no equations. */
BroteDiagram *brote_typeset_diagram(const BroteScenario *scenario, gboolean brief);
char *brote_typeset_latex(const BroteScenario *scenario);
