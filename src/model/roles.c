#include "model/roles.h"

static const struct {
  const char *name, *label;
  gboolean compartment;
} conventions[] = {
    {"S", N_("Susceptible"), TRUE},        {"E", N_("Exposed"), TRUE},
    {"I", N_("Infected"), TRUE},           {"R", N_("Recovered"), TRUE},
    {"V", N_("Vaccinated"), TRUE},         {"D", N_("Dead"), TRUE},
    {"H", N_("In hospital"), TRUE},        {"Q", N_("In quarantine"), TRUE},
    {"N", N_("Population"), FALSE},        {"beta", N_("Transmission rate"), FALSE},
    {"gamma", N_("Recovery rate"), FALSE},
};

static int find(const BroteModel *model, const char *name, gboolean compartment) {
  const int symbol = brote_model_find(model, name);
  return (symbol < (int)model->n_compartments) == compartment ? symbol : -1;
}

/* The compartments, other than its source, that make a flow faster. */
static BroteSet drivers_of(const BroteModel *model, const BroteFlow *flow) {
  double values[BROTE_MAX_SYMBOLS];
  const double population = model->symbols[model->n_compartments].value;
  for (guint i = 0; i < model->n_symbols; i++) {
    const double value = model->symbols[i].value;
    values[i] = i < model->n_compartments ? population / (4 * model->n_compartments)
                : value != 0              ? value
                                          : 0.3;
  }
  BroteSet drivers = 0;
  for (guint i = 0; i < model->n_compartments; i++)
    if ((int)i != flow->from && brote_expr_uses(flow->rate, i) &&
        brote_expr_slope(flow->rate, values, 0, i) >= 0 &&
        (brote_expr_slope(flow->rate, values, 0, i) > 0 || brote_expr_uses_time(flow->rate)))
      drivers |= BROTE_BIT(i);
  return drivers;
}

/* A contagion is a flow that another compartment drives. The infected are those on the way from
 * where contagions lead to the compartments that drive them. */
static BroteSet infer_infected(const BroteModel *model, const BroteSet *drivers,
                               BroteSet *infectious) {
  BroteSet after = 0;
  for (guint f = 0; f < model->n_flows; f++) {
    const BroteFlow *flow = &model->flows[f];
    if (drivers[f] && flow->from >= 0 && flow->to >= 0) {
      after |= BROTE_BIT(flow->to);
      *infectious |= drivers[f];
    }
  }
  BroteSet before = *infectious;
  for (guint round = 0; round < model->n_compartments; round++) {
    for (guint f = 0; f < model->n_flows; f++) {
      const BroteFlow *flow = &model->flows[f];
      if (flow->to < 0 || (drivers[f] && flow->from >= 0))
        continue;
      const BroteSet source = flow->from >= 0 ? BROTE_BIT(flow->from) : drivers[f]; /* shedding */
      const BroteSet target = BROTE_BIT(flow->to);
      after |= (after & source) ? target : 0;
      before |= (before & target) ? source : 0;
    }
  }
  return after & before & ~BROTE_BIT(0);
}

static void mark_flows(BroteModel *model, const BroteSet *drivers) {
  gboolean beta_alone = FALSE;
  for (guint f = 0; f < model->n_flows; f++) {
    BroteFlow *flow = &model->flows[f];
    const gboolean contact = (drivers[f] & model->infected) && (drivers[f] & ~model->infected);
    flow->infects = BROTE_HAS(model->infected, flow->to) &&
                    (flow->from >= 0 ? !BROTE_HAS(model->infected, flow->from) : contact);
    flow->counted = flow->infects && !BROTE_HAS(model->apart, flow->to);
    model->uses_time |= brote_expr_uses_time(flow->rate);
    if (model->beta >= 0 && brote_expr_uses(flow->rate, (guint)model->beta)) {
      model->beta_over_n = TRUE;
      beta_alone |=
          !brote_expr_uses(flow->rate, model->n_compartments) && flow->rate->op != BROTE_OP_DIV;
    }
  }
  model->beta_over_n &= !beta_alone;
}

void brote_roles_assign(BroteModel *model) {
  for (gsize i = 0; i < G_N_ELEMENTS(conventions); i++) {
    const int symbol = find(model, conventions[i].name, conventions[i].compartment);
    if (symbol >= 0 && !model->symbols[symbol].label)
      model->symbols[symbol].label = g_strdup(conventions[i].label);
  }
  model->beta = find(model, "beta", FALSE);
  model->gamma = find(model, "gamma", FALSE);
  model->vaccinated = find(model, find(model, "V", TRUE) > 0 ? "V" : "R", TRUE);
  for (guint i = 1; i < model->n_compartments && model->vaccinated < 0; i++) {
    const char *name = model->symbols[i].name;
    if (name[0] == 'R' && (name[1] == '_' || g_ascii_isdigit(name[1])))
      model->vaccinated = (int)i; /* of the first group */
  }
  if (model->vaccinated == 0)
    model->vaccinated = -1;

  BroteSet drivers[BROTE_MAX_FLOWS], infectious = 0;
  for (guint f = 0; f < model->n_flows; f++)
    drivers[f] = drivers_of(model, &model->flows[f]);
  const BroteSet inferred = infer_infected(model, drivers, &infectious);
  const int named = find(model, "I", TRUE);
  const BroteSet just_i = named >= 0 ? BROTE_BIT(named) : 0;
  if (!model->infected)
    model->infected = inferred ? inferred : just_i;
  if (!model->prevalence)
    model->prevalence = just_i ? just_i : infectious & model->infected & ~model->apart;
  if (!model->prevalence)
    model->prevalence = model->infected & ~model->apart;
  if (!model->prevalence)
    model->prevalence = BROTE_BIT(model->n_compartments > 1);
  mark_flows(model, drivers);
}
