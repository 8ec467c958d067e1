#include "model/roles.h"

#include "model/immunity.h"
#include "model/infection.h"
#include "model/slips.h"

static int find_parameter(const BroteModel *model, const char *name) {
  const int symbol = brote_model_find(model, name);
  return symbol >= (int)model->n_compartments ? symbol : -1;
}

/* A usual name gets its usual label only where the flows agree: V may be a virus. */
static void give_usual_labels(BroteModel *model) {
  const BroteSet any = G_MAXUINT64, people = brote_model_get_people(model) & ~model->surroundings,
                 healthy = model->infected ? ~model->infected : any,
                 past_health = ~model->susceptible & people;
  const struct {
    const char *name, *label;
    BroteSet among; /* empty for a parameter */
  } conventions[] = {{"S", N_("Susceptible"), healthy},
                     {"E", N_("Exposed"), past_health},
                     {"I", N_("Infected"), past_health},
                     {"R", N_("Recovered"), past_health},
                     {"V", N_("Vaccinated"), healthy & people},
                     {"D", N_("Dead"), healthy & past_health},
                     {"H", N_("In hospital"), past_health},
                     {"Q", N_("In quarantine"), past_health},
                     {"N", N_("Population"), 0},
                     {"beta", N_("Transmission rate"), 0},
                     {"gamma", N_("Recovery rate"), 0}};
  for (gsize i = 0; i < G_N_ELEMENTS(conventions); i++) {
    const int symbol = brote_model_find(model, conventions[i].name);
    const gboolean fits = symbol >= (int)model->n_compartments
                              ? !conventions[i].among
                              : BROTE_HAS(conventions[i].among, symbol);
    if (fits && !model->symbols[symbol].label)
      model->symbols[symbol].label = g_strdup(conventions[i].label);
  }
}

/* The infectious people. The flows cannot say which of several kinds is the one that reports count,
 * so there the name I decides. */
static BroteSet choose_prevalence(const BroteModel *model, const BroteLink *links) {
  const BroteSet people = brote_model_get_people(model) & ~model->surroundings;
  const int named = brote_model_find_compartment(model, "I");
  gboolean entered = FALSE, left = FALSE;
  for (const BroteLink *link = links; link < links + model->n_flows && named >= 0; link++) {
    entered |= link->to == named && BROTE_HAS(model->infected, link->from);
    left |= link->from == named && BROTE_HAS(model->immune, link->to);
  }
  if (BROTE_HAS(model->infected & people, named) ||
      (entered && left && !BROTE_HAS(model->susceptible, named)))
    return BROTE_BIT(named);
  return model->infectious & people ? model->infectious & people
         : model->infected & people ? model->infected & people
                                    : BROTE_BIT(model->n_compartments > 1);
}

static void read_beta(BroteModel *model) {
  gboolean used = FALSE, alone = FALSE;
  for (const BroteFlow *flow = model->flows; flow < model->flows + model->n_flows; flow++) {
    if (model->beta < 0 || !brote_expr_uses(flow->rate, (guint)model->beta))
      continue;
    used = TRUE;
    alone |= !brote_expr_uses(flow->rate, model->n_compartments) && flow->rate->op != BROTE_OP_DIV;
  }
  model->beta_over_n = used && !alone;
}

void brote_roles_assign(BroteModel *model) {
  g_autofree BroteLink *links = brote_links_new(model);
  model->beta = find_parameter(model, "beta");
  model->gamma = find_parameter(model, "gamma");
  read_beta(model);
  brote_infection_read(model, links);
  brote_immunity_read(model, links);
  if (!model->prevalence)
    model->prevalence = choose_prevalence(model, links);
  give_usual_labels(model);
  model->net_flow = -1;
  for (guint f = 0; f < model->n_flows; f++) {
    model->uses_time |= brote_expr_uses_time(model->flows[f].rate);
    if (model->flows[f].counted &&
        (links[f].negative || (links[f].subtracts && model->susceptible)))
      model->net_flow = (int)f;
  }
  brote_slips_find(model, links);
}
