#include "scenario/model-text.h"

#include <math.h>

#include "model/rewrite.h"

/* Dividing by N and multiplying by it again changes a number by less than this share. */
#define ROUND_TRIP 4e-15

char *brote_scenario_dup_model_text(const BroteScenario *scenario) {
  g_autoptr(BroteScenario) s = brote_scenario_copy(scenario);
  brote_scenario_convert_beta(s, FALSE);
  if (scenario->per_pair) {
    const double written = s->model->symbols[s->model->beta].value;
    if (fabs(s->values[s->model->beta] - written) <= ROUND_TRIP * written)
      s->values[s->model->beta] = written;
  }
  return brote_model_rewrite(s->model, s->values, s->end, s->step);
}
