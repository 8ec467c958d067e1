/* Several compartments may be open to infection. Some are groups side by side, such as children and
 * adults. Others hold people who are partly protected, by a vaccine or by an earlier illness. */
#include "model/immunity.h"

#include <math.h>

typedef struct {
  BroteModel *model;
  const BroteLink *links;
  BroteSet catchable;
  BroteGraph moves;      /* every transfer but infection */
  BroteGraph infections; /* from a catchable compartment to where its cases go */
  BroteGraph neighbours; /* catchable compartments that ageing or travel connect */
  BroteSet born, straight_from_illness;
  double risk[BROTE_MAX_COMPARTMENTS];
} Reading;

/* The compartments that its cases pass through, before they are open to infection again. */
static BroteSet course_of(const Reading *r, int catchable) {
  return brote_graph_reach(&r->moves, r->infections.next[catchable], r->catchable);
}

static gboolean leads_to(const Reading *r, int catchable, int other) {
  BROTE_FOR_EACH (i, course_of(r, catchable))
    if (BROTE_HAS(r->moves.next[i], other))
      return TRUE;
  return FALSE;
}

/* Ageing and travel move the sick or the recovered too. Vaccination and waning do not. */
static gboolean is_movement(const Reading *r, const BroteLink *link) {
  const BroteSet cases = r->infections.next[link->from], later = r->infections.next[link->to],
                 before = course_of(r, link->from), after = course_of(r, link->to);
  for (const BroteLink *other = r->links; other < r->links + r->model->n_flows && !(cases & later);
       other++) {
    if (BROTE_HAS(cases, other->from) && BROTE_HAS(later, other->to))
      return TRUE;
    if (BROTE_HAS(before & ~after, other->from) && BROTE_HAS(after, other->to) &&
        !BROTE_HAS(r->model->infected, other->from) &&
        fabs(other->per_head - link->per_head) <= 1e-12 * link->per_head)
      return TRUE;
  }
  return FALSE;
}

static void survey(Reading *r) {
  const BroteModel *model = r->model;
  for (guint f = 0; f < model->n_flows; f++) {
    const BroteLink *link = &r->links[f];
    const gboolean infects = model->flows[f].infects;
    brote_graph_join(infects ? &r->infections : &r->moves, link->from, link->to);
    if (infects && link->from >= 0) {
      r->catchable |= BROTE_BIT(link->from);
      r->risk[link->from] += link->per_head;
    }
    if (link->from < 0 && link->to >= 0)
      r->born |= BROTE_BIT(link->to);
    if (BROTE_HAS(model->infected, link->from) && link->to >= 0)
      r->straight_from_illness |= BROTE_BIT(link->to);
  }
  for (const BroteLink *link = r->links; link < r->links + model->n_flows; link++) {
    if (BROTE_HAS(r->catchable, link->from) && BROTE_HAS(r->catchable, link->to) &&
        is_movement(r, link)) {
      brote_graph_join(&r->neighbours, link->from, link->to);
      brote_graph_join(&r->neighbours, link->to, link->from);
    }
  }
}

/* Whether `later` holds people who were in `first` and have gained some protection. */
static gboolean is_protected_form(const Reading *r, int later, int first) {
  const gboolean safer = r->risk[later] < r->risk[first] * (1 - 1e-9);
  if (BROTE_HAS(brote_graph_reach(&r->neighbours, BROTE_BIT(first), 0), later))
    return FALSE;
  if (safer && (BROTE_HAS(r->moves.next[first], later) || BROTE_HAS(r->moves.next[later], first)))
    return TRUE;
  if (BROTE_HAS(r->born, later) || !leads_to(r, first, later))
    return FALSE;
  const gboolean straight = BROTE_HAS(r->straight_from_illness, later);
  return !leads_to(r, later, first) ||
         (straight != BROTE_HAS(r->straight_from_illness, first) ? straight : safer);
}

static BroteSet infer_susceptible(const Reading *r) {
  const BroteModel *model = r->model;
  BroteSet open = r->catchable & ~model->declared.immune, unprotected = 0;
  BROTE_FOR_EACH (i, open)
    if (brote_model_is_named_vaccinated(model, i) && open != BROTE_BIT(i))
      open &= ~BROTE_BIT(i);
  BROTE_FOR_EACH (i, open) {
    gboolean protected = FALSE;
    BROTE_FOR_EACH (first, open)
    protected |= is_protected_form(r, i, first);
    unprotected |= protected ? 0 : BROTE_BIT(i);
  }
  return unprotected ? unprotected : open;
}

/* Each compartment belongs to the susceptible group that reaches it in the fewest steps. One that
 * none reaches, such as those vaccinated beforehand, belongs where its own flows lead. */
static void find_homes(const Reading *r) {
  BroteModel *model = r->model;
  BroteSet placed = model->susceptible;
  BROTE_FOR_EACH (i, placed)
    model->homes[i] = BROTE_BIT(i);
  for (gboolean backward = FALSE;;) {
    BroteSet found = 0;
    for (const BroteLink *link = r->links; link < r->links + model->n_flows; link++) {
      const int known = backward ? link->to : link->from, open = backward ? link->from : link->to;
      if (open < 0 || !BROTE_HAS(placed, known) || BROTE_HAS(placed, open))
        continue;
      model->homes[open] |= model->homes[known];
      found |= BROTE_BIT(open);
    }
    if (!found && backward)
      break;
    placed |= found;
    backward = !found;
  }
  /* The protected who have compartments of their own throughout. */
  BROTE_FOR_EACH (i, r->catchable & ~placed)
    BROTE_FOR_EACH (k, (course_of(r, i) | BROTE_BIT(i)) & ~placed)
      model->homes[k] =
          model->susceptible & (BROTE_HAS(model->apart, i) ? model->apart : ~model->apart);
}

/* Where births are balanced by deaths into a compartment, those in it are not coming back. */
static BroteSet find_gone(const Reading *r) {
  const BroteModel *model = r->model;
  BroteSet from_healthy = 0, left = 0;
  for (guint f = 0; f < model->n_flows; f++) {
    const BroteLink *link = &r->links[f];
    if (link->from >= 0)
      left |= BROTE_BIT(link->from);
    if (BROTE_HAS(model->susceptible, link->from) && link->to >= 0 && !model->flows[f].infects)
      from_healthy |= BROTE_BIT(link->to);
  }
  return r->born & model->susceptible
             ? from_healthy & r->straight_from_illness & ~left & ~model->declared.immune
             : 0;
}

/* The flows seldom tell the vaccinated from the recovered or the dead, so names come first. */
static int choose_vaccinated(const Reading *r) {
  const BroteModel *model = r->model;
  int best = -1, best_score = 0;
  BROTE_FOR_EACH (i, model->immune & ~model->apart) {
    const char *name = model->symbols[i].name;
    const gboolean own_group = !model->homes[i] || BROTE_HAS(model->homes[i], model->waiting),
                   recovered =
                       name[0] == 'R' && (!name[1] || name[1] == '_' || g_ascii_isdigit(name[1])),
                   last = !(r->moves.next[i] & model->immune);
    const int score = (own_group ? 64 : 0) + (brote_model_is_named_vaccinated(model, i) ? 32 : 0) +
                      (g_str_equal(name, "R") ? 16 : 0) + (recovered ? 8 : 0) +
                      (BROTE_HAS(r->moves.next[model->waiting], i) ? 4 : 0) + (last ? 2 : 0) + 1;
    const gboolean dead = name[0] == 'D' && !r->moves.next[i];
    if (score > best_score && !dead) {
      best = i;
      best_score = score;
    }
  }
  return best;
}

void brote_immunity_read(BroteModel *model, const BroteLink *links) {
  const BroteDeclared *declared = &model->declared;
  g_autofree Reading *r = g_new0(Reading, 1);
  r->model = model;
  r->links = links;
  survey(r);
  model->susceptible = infer_susceptible(r);
  /* A line about people leaves the mosquitoes as they were read. */
  if (declared->susceptible)
    model->susceptible = declared->susceptible | (model->susceptible & model->apart);
  find_homes(r);
  model->gone = find_gone(r);
  for (guint i = 0; i < model->n_compartments; i++) {
    const BroteSet others = model->susceptible | model->infected | model->gone;
    /* Among mosquitoes, a stage before the susceptible is no immunity. */
    const gboolean counts =
        !BROTE_HAS(model->apart, i) ||
        BROTE_HAS(brote_graph_reach(&r->moves, model->infected, r->catchable), i);
    if (BROTE_HAS(declared->immune, i) || (!BROTE_HAS(others, i) && model->homes[i] && counts))
      model->immune |= BROTE_BIT(i);
    if (BROTE_HAS(declared->immune, i) && !model->homes[i])
      model->homes[i] = model->susceptible & ~model->apart;
  }
  model->waiting = MAX(brote_set_first(model->susceptible & ~model->apart), 0);
  model->vaccinated =
      declared->vaccinated ? brote_set_first(declared->vaccinated) : choose_vaccinated(r);
  /* A model without infection can still have a campaign. */
  if (model->vaccinated < 0)
    model->vaccinated = brote_model_find_compartment(model, "V");
  if (model->vaccinated < 0)
    model->vaccinated = brote_model_find_compartment(model, "R");
  if (model->vaccinated == model->waiting)
    model->vaccinated = -1;
}
