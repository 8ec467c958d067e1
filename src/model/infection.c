/* A contagion is a flow that feeds on its own result: those whom it moves become, or give rise to,
 * the compartments that drive it. The infected are the compartments on that circle. */
#include "model/infection.h"

static gboolean is_driven_transfer(const BroteLink *link) {
  return link->drivers && link->from >= 0 && link->to >= 0;
}

static gboolean has_driven_twin(const BroteModel *model, const BroteLink *links,
                                const BroteLink *link) {
  for (guint f = 0; f < model->n_flows; f++)
    if (is_driven_transfer(&links[f]) && links[f].from == link->from && links[f].to == link->to)
      return TRUE;
  return FALSE;
}

/* Who gives rise to whom. Imported cases run beside a contagion, and would put the susceptible on
 * its circle, so such flows are left out unless `with_twins`. */
static BroteGraph trace_descent(const BroteModel *model, const BroteLink *links,
                                gboolean with_twins) {
  BroteGraph graph = {{0}};
  for (const BroteLink *link = links; link < links + model->n_flows; link++) {
    if (link->spontaneous && (with_twins || !has_driven_twin(model, links, link)))
      brote_graph_join(&graph, link->from, link->to);
    BROTE_FOR_EACH (driver, link->drivers)
      brote_graph_join(&graph, driver, link->to);
  }
  return graph;
}

/* For each flow, the circle that it closes, or none. */
static void find_circles(const BroteModel *model, const BroteLink *links, BroteSet *circles) {
  for (gboolean with_twins = FALSE; with_twins <= TRUE; with_twins++) {
    const BroteGraph forward = trace_descent(model, links, with_twins),
                     backward = brote_graph_reverse(&forward);
    for (guint f = 0; f < model->n_flows; f++) {
      const BroteLink *link = &links[f];
      if (circles[f] || !link->drivers || link->to < 0)
        continue;
      const BroteSet source = link->from >= 0 ? BROTE_BIT(link->from) : 0;
      circles[f] = brote_graph_reach(&forward, BROTE_BIT(link->to), source) &
                   brote_graph_reach(&backward, link->drivers, source);
    }
  }
}

static BroteSet infer_infected(const BroteModel *model, const BroteLink *links) {
  g_autofree BroteSet *circles = g_new0(BroteSet, model->n_flows);
  BroteSet any = 0, caught = 0, bred = 0;
  find_circles(model, links, circles);
  for (guint f = 0; f < model->n_flows; f++)
    *(links[f].from >= 0 ? &any : &bred) |= circles[f];
  /* What only the infected can catch, such as tiring of a rumour, is not the disease. */
  for (guint f = 0; f < model->n_flows; f++)
    if (links[f].from >= 0 && !BROTE_HAS(any, links[f].from))
      caught |= circles[f];
  if (caught)
    return caught;
  /* Where no flow passes anything on, only a name can tell. */
  const int named = brote_model_find_compartment(model, "I");
  if (named >= 0 && !BROTE_HAS(bred, named))
    return BROTE_BIT(named);
  return bred; /* a model that leaves the susceptible out, such as β·I·(K − I) */
}

/* Germs in water or air: infected compartments that nobody moves into or out of. */
static BroteSet find_surroundings(const BroteModel *model, const BroteLink *links) {
  const BroteGraph families = brote_links_find_families(model, links);
  BroteSet hosts = model->declared.people;
  gboolean caught = FALSE;
  for (const BroteLink *link = links; link < links + model->n_flows; link++) {
    if (link->from < 0 || BROTE_HAS(model->infected, link->from) ||
        !BROTE_HAS(model->infected, link->to))
      continue;
    hosts |= families.next[link->to];
    caught = TRUE;
  }
  return caught ? model->infected & ~hosts : 0;
}

/* Whether those whom the infected drive into `target` have caught the disease, although they pass
 * nothing on. They may instead have been vaccinated, or sent home as contacts. */
static gboolean is_silent_case(const BroteModel *model, const BroteLink *links, BroteSet catchable,
                               int target) {
  BroteGraph moves = {{0}};
  for (const BroteLink *link = links; link < links + model->n_flows; link++)
    if (link->spontaneous || BROTE_HAS(model->infected, link->from))
      brote_graph_join(&moves, link->from, link->to);
  const BroteSet after_illness = brote_graph_reach(&moves, model->infected, catchable),
                 declared = model->declared.immune | model->declared.susceptible;
  if (BROTE_HAS(after_illness, target))
    return TRUE;
  if (model->declared.infected || BROTE_HAS(declared | catchable, target) ||
      brote_model_is_named_vaccinated(model, target))
    return FALSE;
  const gboolean illness_protects = (after_illness & ~model->infected) != 0;
  return !illness_protects || !(moves.next[target] & catchable);
}

static void mark_silent_cases(BroteModel *model, const BroteLink *links) {
  BroteSet catchable = 0, silent = 0;
  for (guint f = 0; f < model->n_flows; f++)
    if (model->flows[f].infects && links[f].from >= 0)
      catchable |= BROTE_BIT(links[f].from);
  for (guint f = 0; f < model->n_flows; f++) {
    const BroteLink *link = &links[f];
    if (model->flows[f].infects || !is_driven_transfer(link) || !BROTE_HAS(catchable, link->from) ||
        link->drivers & ~model->infected || !is_silent_case(model, links, catchable, link->to))
      continue;
    model->flows[f].infects = TRUE;
    silent |= BROTE_BIT(link->to);
  }
  /* A compartment that only such cases enter holds infected people until they leave it. */
  BroteSet left = 0;
  for (guint f = 0; f < model->n_flows; f++) {
    if (links[f].to >= 0 && !model->flows[f].infects)
      silent &= ~BROTE_BIT(links[f].to);
    if (links[f].from >= 0 && links[f].to >= 0)
      left |= BROTE_BIT(links[f].from);
  }
  model->infected |= silent & left;
}

void brote_infection_read(BroteModel *model, const BroteLink *links) {
  const BroteDeclared *declared = &model->declared;
  model->infected = declared->infected ? declared->infected
                                       : infer_infected(model, links) &
                                             ~(declared->susceptible | declared->immune);
  model->surroundings = find_surroundings(model, links);
  for (guint f = 0; f < model->n_flows; f++) {
    const BroteLink *link = &links[f];
    /* A birth is a new case if the infected cause it; otherwise it is a case that arrives. */
    model->flows[f].infects = BROTE_HAS(model->infected & ~model->surroundings, link->to) &&
                              (link->from >= 0 ? !BROTE_HAS(model->infected, link->from)
                                               : (link->drivers & model->infected) != 0);
  }
  mark_silent_cases(model, links);
  for (guint f = 0; f < model->n_flows; f++) {
    BroteFlow *flow = &model->flows[f];
    flow->counted = flow->infects && !BROTE_HAS(model->apart, links[f].to);
    if (flow->infects || BROTE_HAS(model->surroundings, links[f].to))
      model->infectious |= links[f].drivers & model->infected;
  }
}
