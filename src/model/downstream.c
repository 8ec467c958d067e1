#include "model/downstream.h"

BroteSet brote_downstream_of(const BroteModel *model, BroteSet start, BroteSet stops) {
  BroteSet reached = 0, before = 0;
  do {
    before = reached;
    const BroteSet open = start | (reached & ~stops);
    for (guint f = 0; f < model->n_flows; f++)
      if (BROTE_HAS(open, model->flows[f].from) && model->flows[f].to >= 0)
        reached |= BROTE_BIT(model->flows[f].to);
  } while (reached != before);
  return reached;
}

BroteSet brote_downstream_get_at_risk(const BroteModel *model) {
  BroteSet set = 0;
  for (guint f = 0; f < model->n_flows; f++)
    if ((model->flows[f].infects || model->flows[f].counted) && model->flows[f].from >= 0)
      set |= BROTE_BIT(model->flows[f].from);
  return set & ~model->infected;
}
