/* The scenario's fit beside those that were pinned. */
#pragma once

#include "analysis/assessment.h"

typedef struct {
  BroteScenario *scenario; /* with the data */
  int pin;                 /* −1 for the scenario itself */
  BroteAssessment assessment;
  double excess; /* its AIC over the best; NaN unless it has the same points as the first */
} BroteRival;

/* A copy of the pin with the scenario's data, or NULL unless it is a fit to those very data. */
BroteScenario *brote_comparison_revive(const BroteScenario *scenario, guint pin);
/* Of BroteRival: the scenario if it is fitted, and then the pins that are. */
GArray *brote_comparison_list(const BroteScenario *scenario);
