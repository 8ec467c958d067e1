/* A contagion is a flow that feeds on its own result: those whom it moves become, or give rise to,
 * the compartments that drive it. The infected are the compartments on that circle. */
#include "model/infection.h"

static gboolean is_driven_transfer(const BroteLink *link) {
  return link->from >= 0 && link->to >= 0 && brote_set_any(link->drivers);
}

/* Who gives rise to whom. Imported cases run beside a contagion, and would put the susceptible on
 * its circle, so such flows are left out unless `with_twins`. */
static BroteGraph *trace_descent(const BroteModel *model, const BroteLink *links,
                                 gboolean with_twins) {
  BroteGraph *graph = brote_graph_new(model);
  g_autofree BroteGraph *driven = brote_graph_new(model);
  for (const BroteLink *link = links; link < links + model->n_flows && !with_twins; link++)
    if (is_driven_transfer(link))
      brote_graph_join(driven, link->from, link->to);
  for (const BroteLink *link = links; link < links + model->n_flows; link++) {
    if (link->spontaneous && link->from >= 0 && !BROTE_HAS(driven->next[link->from], link->to))
      brote_graph_join(graph, link->from, link->to);
    BROTE_FOR_EACH (driver, link->drivers)
      brote_graph_join(graph, driver, link->to);
  }
  return graph;
}

/* For each flow, the circle that it closes, or none. */
static void find_circles(const BroteModel *model, const BroteLink *links, BroteSet *circles) {
  for (gboolean with_twins = FALSE; with_twins <= TRUE; with_twins++) {
    g_autofree BroteGraph *forward = trace_descent(model, links, with_twins);
    g_autofree BroteGraph *backward = brote_graph_reverse(forward);
    for (guint f = 0; f < model->n_flows; f++) {
      const BroteLink *link = &links[f];
      if (brote_set_any(circles[f]) || !brote_set_any(link->drivers) || link->to < 0)
        continue;
      const BroteSet source = brote_set_of(link->from);
      circles[f] = brote_set_common(brote_graph_reach(forward, brote_set_of(link->to), source),
                                    brote_graph_reach(backward, link->drivers, source));
    }
  }
}

static BroteSet infer_infected(const BroteModel *model, const BroteLink *links) {
  g_autofree BroteSet *circles = g_new0(BroteSet, model->n_flows);
  BroteSet any = BROTE_NOBODY, caught = BROTE_NOBODY, bred = BROTE_NOBODY;
  find_circles(model, links, circles);
  for (guint f = 0; f < model->n_flows; f++)
    brote_set_extend(links[f].from >= 0 ? &any : &bred, circles[f]);
  /* What only the infected can catch, such as tiring of a rumour, is not the disease. */
  for (guint f = 0; f < model->n_flows; f++)
    if (links[f].from >= 0 && !BROTE_HAS(any, links[f].from))
      brote_set_extend(&caught, circles[f]);
  if (brote_set_any(caught))
    return caught;
  /* Where no flow passes anything on, only a name can tell. */
  const BroteSet named = brote_model_find_base(model, "I");
  if (brote_set_any(named) && !brote_set_overlap(bred, named))
    return named;
  return bred; /* a model that leaves the susceptible out, such as β·I·(K − I) */
}

/* Germs in water or air: infected compartments that nobody moves into or out of. */
static BroteSet find_surroundings(const BroteModel *model, const BroteLink *links) {
  g_autofree BroteGraph *families = brote_links_find_families(model, links);
  BroteSet hosts = model->declared.people;
  gboolean caught = FALSE;
  for (const BroteLink *link = links; link < links + model->n_flows; link++) {
    if (link->from < 0 || BROTE_HAS(model->infected, link->from) ||
        !BROTE_HAS(model->infected, link->to))
      continue;
    brote_set_extend(&hosts, families->next[link->to]);
    caught = TRUE;
  }
  return caught ? brote_set_without(model->infected, hosts) : BROTE_NOBODY;
}

/* Whether those whom the infected drive into `target` have caught the disease, although they pass
 * nothing on. They may instead have been vaccinated, or sent home as contacts. */
static gboolean is_silent_case(const BroteModel *model, const BroteLink *links, BroteSet catchable,
                               int target) {
  g_autofree BroteGraph *moves = brote_graph_new(model);
  for (const BroteLink *link = links; link < links + model->n_flows; link++)
    if (link->spontaneous || BROTE_HAS(model->infected, link->from))
      brote_graph_join(moves, link->from, link->to);
  const BroteSet after_illness = brote_graph_reach(moves, model->infected, catchable),
                 declared = brote_set_join(model->declared.immune, model->declared.susceptible);
  if (BROTE_HAS(after_illness, target))
    return TRUE;
  if (brote_set_any(model->declared.infected) || BROTE_HAS(declared, target) ||
      BROTE_HAS(catchable, target) || brote_model_is_named_vaccinated(model, target))
    return FALSE;
  const gboolean illness_protects = !brote_set_within(after_illness, model->infected);
  return !illness_protects || !brote_set_overlap(moves->next[target], catchable);
}

static void mark_silent_cases(BroteModel *model, const BroteLink *links) {
  BroteSet catchable = BROTE_NOBODY, silent = BROTE_NOBODY;
  for (guint f = 0; f < model->n_flows; f++)
    if (model->flows[f].infects && links[f].from >= 0)
      brote_set_add(&catchable, links[f].from);
  for (guint f = 0; f < model->n_flows; f++) {
    const BroteLink *link = &links[f];
    if (model->flows[f].infects || !is_driven_transfer(link) || !BROTE_HAS(catchable, link->from) ||
        !brote_set_within(link->drivers, model->infected) ||
        !is_silent_case(model, links, catchable, link->to))
      continue;
    model->flows[f].infects = TRUE;
    brote_set_add(&silent, link->to);
  }
  /* A compartment that only such cases enter holds infected people until they leave it. */
  BroteSet left = BROTE_NOBODY;
  for (guint f = 0; f < model->n_flows; f++) {
    if (links[f].to >= 0 && !model->flows[f].infects)
      brote_set_remove(&silent, links[f].to);
    if (links[f].from >= 0 && links[f].to >= 0)
      brote_set_add(&left, links[f].from);
  }
  brote_set_extend(&model->infected, brote_set_common(silent, left));
}

void brote_infection_read(BroteModel *model, const BroteLink *links) {
  const BroteDeclared *declared = &model->declared;
  model->infected =
      brote_set_any(declared->infected)
          ? declared->infected
          : brote_set_without(infer_infected(model, links),
                              brote_set_join(declared->susceptible, declared->immune));
  model->surroundings = find_surroundings(model, links);
  for (guint f = 0; f < model->n_flows; f++) {
    const BroteLink *link = &links[f];
    /* A birth is a new case if the infected cause it; otherwise it is a case that arrives. */
    model->flows[f].infects = BROTE_HAS(model->infected, link->to) &&
                              !BROTE_HAS(model->surroundings, link->to) &&
                              (link->from >= 0 ? !BROTE_HAS(model->infected, link->from)
                                               : brote_set_overlap(link->drivers, model->infected));
  }
  mark_silent_cases(model, links);
  for (guint f = 0; f < model->n_flows; f++) {
    BroteFlow *flow = &model->flows[f];
    flow->counted = flow->infects && !BROTE_HAS(model->apart, links[f].to);
    if (flow->infects || BROTE_HAS(model->surroundings, links[f].to))
      brote_set_extend(&model->infectious, brote_set_common(links[f].drivers, model->infected));
  }
}
