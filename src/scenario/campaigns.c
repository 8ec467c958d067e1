#include "scenario/campaigns.h"

#include "model/links.h"
#include "scenario/aims.h"

gboolean brote_campaigns_exist(const BroteScenario *s) {
  for (guint i = 0; i < s->measures->len; i++)
    if (brote_scenario_measure(s, i)->symbol == BROTE_VACCINATION)
      return s->model->vaccinated >= 0;
  return FALSE;
}

static BroteSet find_destinations(const BroteScenario *s) {
  BroteCohorts cohorts;
  BroteSet set = BROTE_NOBODY;
  brote_cohorts_find(s, &cohorts);
  for (guint i = 0; i < cohorts.count; i++)
    brote_set_add(&set, cohorts.list[i].to);
  return set;
}

BroteSet brote_campaigns_find_shared(const BroteScenario *s) {
  const BroteModel *model = s->model;
  if (!brote_campaigns_exist(s))
    return BROTE_NOBODY;
  g_autofree BroteGraph *moves = brote_graph_new(model);
  for (guint f = 0; f < model->n_flows; f++)
    brote_graph_join(moves, model->flows[f].from, model->flows[f].to);
  return brote_set_common(brote_graph_reach(moves, model->infected, model->susceptible),
                          find_destinations(s));
}

int brote_campaigns_get_shared(const BroteScenario *s) {
  return brote_set_first(brote_campaigns_find_shared(s));
}

gboolean brote_campaigns_last(const BroteScenario *s) {
  const BroteSet destinations = find_destinations(s);
  for (guint f = 0; f < s->model->n_flows + s->model->n_moves; f++)
    if (BROTE_HAS(destinations, s->model->flows[f].from))
      return FALSE;
  return TRUE;
}

double brote_campaigns_get_whole_rate(const BroteScenario *s, const BroteMeasure *campaign) {
  g_autofree double *values = g_new(double, s->model->n_symbols);
  brote_scenario_resolve(s, s->values, values);
  return brote_measure_get_rate(campaign,
                                brote_campaign_get_population(s->model, campaign, values));
}
