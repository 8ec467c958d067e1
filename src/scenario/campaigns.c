#include "scenario/campaigns.h"

#include "model/links.h"
#include "scenario/aims.h"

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
  g_autofree BroteGraph *moves = brote_graph_new(model);
  for (guint f = 0; f < model->n_flows; f++)
    brote_graph_join(moves, model->flows[f].from, model->flows[f].to);
  const BroteSet recovered = brote_graph_reach(moves, model->infected, model->susceptible);
  return BROTE_HAS(recovered, model->vaccinated) ? model->vaccinated : -1;
}

gboolean brote_campaigns_last(const BroteScenario *s) {
  for (guint f = 0; f < s->model->n_flows; f++)
    if (s->model->flows[f].from == s->model->vaccinated)
      return FALSE;
  return TRUE;
}

double brote_campaigns_get_whole_rate(const BroteScenario *s, const BroteMeasure *campaign) {
  g_autofree double *values = g_new(double, s->model->n_symbols);
  brote_scenario_resolve(s, s->values, values);
  return brote_measure_get_rate(campaign,
                                brote_campaign_get_population(s->model, campaign, values));
}
