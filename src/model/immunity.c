/* Several compartments may be open to infection. Some are groups side by side, such as children and
 * adults. Others hold people who are partly protected, by a vaccine or by an earlier illness. */
#include "model/immunity.h"

#include <math.h>

typedef struct {
  BroteModel *model;
  const BroteLink *links;
  BroteSet catchable;
  BroteGraph *moves;      /* every transfer but infection */
  BroteGraph *infections; /* from a catchable compartment to where its cases go */
  BroteGraph *courses;    /* to all that they pass through before they are open to it again */
  BroteGraph *ends;       /* and to all that those lead to */
  BroteGraph *neighbours; /* catchable compartments that ageing or travel connect */
  BroteSet born, straight_from_illness;
  double risk[BROTE_MAX_COMPARTMENTS];
} Reading;

static void reading_free(Reading *r) {
  g_free(r->moves);
  g_free(r->infections);
  g_free(r->courses);
  g_free(r->ends);
  g_free(r->neighbours);
  g_free(r);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Reading, reading_free)

static gboolean leads_to(const Reading *r, int catchable, int other) {
  return BROTE_HAS(r->ends->next[catchable], other);
}

/* Ageing and travel move the sick or the recovered too. Vaccination and waning do not. */
static gboolean is_movement(const Reading *r, const BroteLink *link) {
  const BroteSet cases = r->infections->next[link->from], later = r->infections->next[link->to],
                 after = r->courses->next[link->to],
                 before = brote_set_without(r->courses->next[link->from], after);
  if (brote_set_overlap(cases, later))
    return FALSE;
  for (const BroteLink *other = r->links; other < r->links + r->model->n_flows; other++) {
    if (BROTE_HAS(cases, other->from) && BROTE_HAS(later, other->to))
      return TRUE;
    if (BROTE_HAS(before, other->from) && BROTE_HAS(after, other->to) &&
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
    brote_graph_join(infects ? r->infections : r->moves, link->from, link->to);
    if (infects && link->from >= 0) {
      brote_set_add(&r->catchable, link->from);
      r->risk[link->from] += link->per_head;
    }
    if (link->from < 0 && link->to >= 0)
      brote_set_add(&r->born, link->to);
    if (BROTE_HAS(model->infected, link->from) && link->to >= 0)
      brote_set_add(&r->straight_from_illness, link->to);
  }
  BROTE_FOR_EACH (i, r->catchable) {
    r->courses->next[i] = brote_graph_reach(r->moves, r->infections->next[i], r->catchable);
    BROTE_FOR_EACH (passed, r->courses->next[i])
      brote_set_extend(&r->ends->next[i], r->moves->next[passed]);
  }
  g_autofree BroteGraph *steps = brote_graph_new(model);
  for (const BroteLink *link = r->links; link < r->links + model->n_flows; link++) {
    if (BROTE_HAS(r->catchable, link->from) && BROTE_HAS(r->catchable, link->to) &&
        is_movement(r, link)) {
      brote_graph_join(steps, link->from, link->to);
      brote_graph_join(steps, link->to, link->from);
    }
  }
  r->neighbours = brote_graph_find_parts(steps);
}

/* Whether `later` holds people who were in `first` and have gained some protection. */
static gboolean is_protected_form(const Reading *r, int later, int first) {
  const gboolean safer = r->risk[later] < r->risk[first] * (1 - 1e-9);
  if (BROTE_HAS(r->neighbours->next[first], later))
    return FALSE;
  if (safer && (BROTE_HAS(r->moves->next[first], later) || BROTE_HAS(r->moves->next[later], first)))
    return TRUE;
  if (BROTE_HAS(r->born, later) || !leads_to(r, first, later))
    return FALSE;
  const gboolean straight = BROTE_HAS(r->straight_from_illness, later);
  return !leads_to(r, later, first) ||
         (straight != BROTE_HAS(r->straight_from_illness, first) ? straight : safer);
}

static BroteSet infer_susceptible(const Reading *r) {
  const BroteModel *model = r->model;
  BroteSet open = brote_set_without(r->catchable, model->declared.immune),
           unprotected = BROTE_NOBODY;
  BROTE_FOR_EACH (i, open)
    if (brote_model_is_named_vaccinated(model, i) && brote_set_count(open) > 1)
      brote_set_remove(&open, i);
  BROTE_FOR_EACH (i, open) {
    gboolean protected = FALSE;
    BROTE_FOR_EACH (first, open)
    protected |= is_protected_form(r, i, first);
    if (!protected)
      brote_set_add(&unprotected, i);
  }
  return brote_set_any(unprotected) ? unprotected : open;
}

/* Each compartment belongs to the susceptible group that reaches it in the fewest steps. One that
 * none reaches, such as those vaccinated beforehand, belongs where its own flows lead. */
static void find_homes(const Reading *r) {
  BroteModel *model = r->model;
  BroteSet placed = model->susceptible;
  BROTE_FOR_EACH (i, placed)
    model->homes[i] = brote_set_of(i);
  for (gboolean backward = FALSE;;) {
    BroteSet found = BROTE_NOBODY;
    for (const BroteLink *link = r->links; link < r->links + model->n_flows; link++) {
      const int known = backward ? link->to : link->from, open = backward ? link->from : link->to;
      if (open < 0 || !BROTE_HAS(placed, known) || BROTE_HAS(placed, open))
        continue;
      brote_set_extend(&model->homes[open], model->homes[known]);
      brote_set_add(&found, open);
    }
    if (!brote_set_any(found) && backward)
      break;
    brote_set_extend(&placed, found);
    backward = !brote_set_any(found);
  }
  /* The protected who have compartments of their own throughout. */
  BROTE_FOR_EACH (i, brote_set_without(r->catchable, placed))
    BROTE_FOR_EACH (k,
                    brote_set_without(brote_set_join(r->courses->next[i], brote_set_of(i)), placed))
      model->homes[k] = BROTE_HAS(model->apart, i)
                            ? brote_set_common(model->susceptible, model->apart)
                            : brote_set_without(model->susceptible, model->apart);
}

/* Where births are balanced by deaths into a compartment, those in it are not coming back. */
static BroteSet find_gone(const Reading *r) {
  const BroteModel *model = r->model;
  BroteSet from_healthy = BROTE_NOBODY, left = BROTE_NOBODY;
  for (guint f = 0; f < model->n_flows; f++) {
    const BroteLink *link = &r->links[f];
    brote_set_add(&left, link->from);
    if (BROTE_HAS(model->susceptible, link->from) && link->to >= 0 && !model->flows[f].infects)
      brote_set_add(&from_healthy, link->to);
  }
  return brote_set_overlap(r->born, model->susceptible)
             ? brote_set_without(brote_set_common(from_healthy, r->straight_from_illness),
                                 brote_set_join(left, model->declared.immune))
             : BROTE_NOBODY;
}

/* The flows seldom tell the vaccinated from the recovered or the dead, so names come first. */
static int choose_vaccinated(const Reading *r) {
  const BroteModel *model = r->model;
  int best = -1, best_score = 0;
  BROTE_FOR_EACH (i, brote_set_without(model->immune, model->apart)) {
    const char *name = model->symbols[i].base;
    const gboolean own_group = !brote_set_any(model->homes[i]) ||
                               BROTE_HAS(model->homes[i], model->waiting),
                   recovered =
                       name[0] == 'R' && (!name[1] || name[1] == '_' || g_ascii_isdigit(name[1])),
                   last = !brote_set_overlap(r->moves->next[i], model->immune);
    const int score = (own_group ? 64 : 0) + (brote_model_is_named_vaccinated(model, i) ? 32 : 0) +
                      (g_str_equal(name, "R") ? 16 : 0) + (recovered ? 8 : 0) +
                      (BROTE_HAS(r->moves->next[model->waiting], i) ? 4 : 0) + (last ? 2 : 0) + 1;
    const gboolean dead = name[0] == 'D' && !brote_set_any(r->moves->next[i]);
    if (score > best_score && !dead) {
      best = i;
      best_score = score;
    }
  }
  return best;
}

void brote_immunity_read(BroteModel *model, const BroteLink *links) {
  const BroteDeclared *declared = &model->declared;
  g_autoptr(Reading) r = g_new0(Reading, 1);
  r->model = model;
  r->links = links;
  r->moves = brote_graph_new(model);
  r->infections = brote_graph_new(model);
  r->courses = brote_graph_new(model);
  r->ends = brote_graph_new(model);
  survey(r);
  model->susceptible = infer_susceptible(r);
  /* A line about people leaves the mosquitoes as they were read. */
  if (brote_set_any(declared->susceptible))
    model->susceptible =
        brote_set_join(declared->susceptible, brote_set_common(model->susceptible, model->apart));
  find_homes(r);
  model->gone = find_gone(r);
  const BroteSet others = brote_set_join(brote_set_join(model->susceptible, model->infected),
                                         model->gone),
                 after_illness = brote_graph_reach(r->moves, model->infected, r->catchable);
  for (guint i = 0; i < model->n_compartments; i++) {
    /* Among mosquitoes, a stage before the susceptible is no immunity. */
    const gboolean counts = !BROTE_HAS(model->apart, i) || BROTE_HAS(after_illness, i);
    if (BROTE_HAS(declared->immune, i) ||
        (!BROTE_HAS(others, i) && brote_set_any(model->homes[i]) && counts))
      brote_set_add(&model->immune, (int)i);
    if (BROTE_HAS(declared->immune, i) && !brote_set_any(model->homes[i]))
      model->homes[i] = brote_set_without(model->susceptible, model->apart);
  }
  model->waiting = MAX(brote_set_first(brote_set_without(model->susceptible, model->apart)), 0);
  model->vaccinated = brote_set_any(declared->vaccinated) ? brote_set_first(declared->vaccinated)
                                                          : choose_vaccinated(r);
  /* A model without infection can still have a campaign. */
  if (model->vaccinated < 0)
    model->vaccinated = brote_model_find_compartment(model, "V");
  if (model->vaccinated < 0)
    model->vaccinated = brote_model_find_compartment(model, "R");
  if (model->vaccinated == model->waiting)
    model->vaccinated = -1;
}
