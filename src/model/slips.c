#include "model/slips.h"

#include <math.h>
#include <string.h>

#include "base/number.h"

/* The compartment that a name such as I0, I_0 or I_init was meant to start, or −1. */
static int find_started(const BroteModel *model, const char *name) {
  static const char *const endings[] = {"0", "_0", "o", "_init", "_initial", "init", "_start"};
  for (gsize i = 0; i < G_N_ELEMENTS(endings); i++) {
    if (!g_str_has_suffix(name, endings[i]))
      continue;
    g_autofree char *stem = g_strndup(name, strlen(name) - strlen(endings[i]));
    const int compartment = brote_model_find_compartment(model, stem);
    if (compartment >= 0)
      return compartment;
  }
  return -1;
}

static void report_unused(const BroteModel *model, GPtrArray *notices) {
  for (guint i = model->n_compartments + 1; i < model->n_symbols; i++) {
    /* One unused member is no slip: the last stage has no next one. */
    gboolean used = model->symbols[i].used;
    while (i + 1 < model->n_symbols &&
           g_str_equal(model->symbols[i].base, model->symbols[i + 1].base))
      used |= model->symbols[++i].used;
    if (used)
      continue;
    const char *name = model->symbols[i].base;
    const int started = find_started(model, name);
    if (started >= 0)
      brote_notices_add(notices, "unused",
                        _("Nothing uses “%s”. To say how many start in %s, write “%s = …”."), name,
                        model->symbols[started].name, model->symbols[started].name);
    else
      brote_notices_add(notices, "unused", _("No rate uses “%s”, so its value changes nothing."),
                        name);
  }
}

static void report_signs(const BroteModel *model, const BroteLink *links, GPtrArray *notices) {
  for (guint f = 0; f < model->n_flows; f++) {
    g_autofree char *name = brote_model_dup_flow_name(model, f);
    if (links[f].negative)
      brote_notices_add(
          notices, "negative-rate",
          _("The rate of %s is negative, so the flow runs backward. The arrow already "
            "gives the direction: leave out the minus sign of dS/dt."),
          name);
    else if ((int)f == model->net_flow)
      brote_notices_add(notices, "net-rate",
                        _("The rate of %s is new cases minus those who leave, so infections cannot "
                          "be counted. Write each term as a flow of its own."),
                        name);
  }
}

/* Two populations that only ever infect each other are hosts and vectors, or else two sexes. */
static BroteSet find_likely_vectors(const BroteModel *model, const BroteLink *links,
                                    const BroteGraph *families) {
  BroteSet vectors = BROTE_NOBODY, infect_their_own = BROTE_NOBODY;
  for (guint f = 0; f < model->n_flows; f++) {
    if (!model->flows[f].infects || links[f].from < 0 || !brote_set_any(links[f].drivers))
      continue;
    const BroteSet family = families->next[links[f].from];
    brote_set_extend(&vectors, family);
    if (brote_set_overlap(links[f].drivers, brote_set_join(family, model->surroundings)))
      brote_set_extend(&infect_their_own, family);
  }
  vectors = brote_set_without(vectors, infect_their_own);
  /* Patches in a row differ from vectors in that the first one also infects itself. */
  return BROTE_HAS(vectors, model->waiting)
             ? brote_set_without(vectors, families->next[model->waiting])
             : BROTE_NOBODY;
}

static void report_not_people(const BroteModel *model, const BroteLink *links, GPtrArray *notices) {
  g_autofree BroteGraph *families = brote_links_find_families(model, links);
  const BroteSet open = brote_set_without(brote_model_get_people(model), model->declared.people);
  BroteSet counters = BROTE_NOBODY;
  BROTE_FOR_EACH (i, brote_set_without(open, model->infected))
    if (brote_set_any(model->susceptible) && brote_set_count(families->next[i]) == 1)
      brote_set_add(&counters, i);
  const struct {
    BroteSet set;
    const char *sentence;
  } kinds[] = {
      {brote_set_common(find_likely_vectors(model, links, families), open),
       N_("%s count as people, in N and in the infections. If they are mosquitoes or other "
          "carriers, add the line “apart %s”; if not, “people %s”.")},
      {brote_set_join(counters, brote_set_common(model->surroundings, open)),
       N_("Nobody moves into %s from another compartment, yet it counts as people. If it is a "
          "counter or germs, add the line “apart %s”; if not, “people %s”.")}};
  for (gsize k = 0; k < G_N_ELEMENTS(kinds); k++) {
    g_autofree char *list = brote_model_dup_names(model, kinds[k].set, ", ");
    g_autofree char *line = brote_model_dup_names(model, kinds[k].set, " ");
    if (brote_set_any(kinds[k].set))
      brote_notices_add(notices, "not-people", _(kinds[k].sentence), list, line, line);
  }
}

static void report_first(const BroteModel *model, const double *values, GPtrArray *notices) {
  const BroteSet healthy = brote_set_without(model->susceptible, model->apart);
  const double population = values[model->n_compartments];
  /* A first compartment with a value of its own was meant, until a change of N pours into it. */
  const gboolean meant =
      model->symbols[0].given && values[0] <= model->symbols[0].value + 0.01 * population;
  if (!model->first_takes_rest || !brote_set_any(healthy) || BROTE_HAS(healthy, 0) || meant ||
      values[0] <= 0.01 * population)
    return;
  brote_notices_add(notices, "first-compartment",
                    _("%s of the people start in %s, because the first compartment takes the rest "
                      "of N. If they should be susceptible, put a flow out of %s first."),
                    brote_show_percent(values[0] / population).text, model->symbols[0].name,
                    model->symbols[model->waiting].name);
}

static void report_total(const BroteModel *model, const double *values, GPtrArray *notices) {
  const BroteSymbol *population = &model->symbols[model->n_compartments];
  const double total = brote_model_sum(model, brote_model_get_people(model), values),
               stated = values[model->n_compartments];
  if (!model->first_takes_rest && !population->varies && fabs(total - stated) > 0.01 * stated)
    brote_notices_add(notices, "total", _("The initial counts add up to %s, but N is %s."),
                      brote_show(total, 9).text, brote_show(stated, 9).text);
}

static void report_true_at_start(const BroteModel *model, const double *values,
                                 GPtrArray *notices) {
  const BroteStatement *reported = NULL;
  for (guint i = 0; i < model->n_events; i++) {
    const BroteEvent *event = &model->events[i];
    if (!event->condition || event->statement == reported ||
        brote_expr_value(event->condition, values, 0) == 0 ||
        (event->move ? brote_expr_value(event->move->rate, values, 0) == 0
                     : brote_expr_value(event->value, values, 0) == values[event->parameter]))
      continue;
    reported = event->statement;
    brote_notices_add(notices, "true-at-start",
                      _("The condition of “%s” is true from the start. The event waits until it "
                        "has been false and turns true."),
                      event->text);
  }
}

void brote_slips_report(const BroteModel *model, const double *values, GPtrArray *notices) {
  report_total(model, values, notices);
  report_true_at_start(model, values, notices);
  report_first(model, values, notices);
  brote_notices_extend(notices, model->slips);
}

void brote_slips_find(BroteModel *model, const BroteLink *links) {
  report_signs(model, links, model->slips);
  report_unused(model, model->slips);
  if (model->net_flow < 0)
    report_not_people(model, links, model->slips);
}
