#include "scenario/campaigns.h"

#include "model/downstream.h"

gboolean brote_campaigns_exist(const BroteScenario *s) {
  for (guint i = 0; i < s->measures->len; i++)
    if (brote_scenario_measure(s, i)->symbol == BROTE_VACCINATION)
      return s->model->vaccinated >= 0;
  return FALSE;
}

int brote_campaigns_get_shared(const BroteScenario *s) {
  const BroteModel *model = s->model;
  if (!brote_campaigns_exist(s))
    return -1;
  const BroteSet recovered = brote_downstream_of(
      model, model->infected, brote_downstream_get_at_risk(model) | BROTE_BIT(model->waiting));
  return BROTE_HAS(recovered, model->vaccinated) ? model->vaccinated : -1;
}

gboolean brote_campaigns_last(const BroteScenario *s) {
  for (guint f = 0; f < s->model->n_flows; f++)
    if (s->model->flows[f].from == s->model->vaccinated)
      return FALSE;
  return TRUE;
}
