#include "scenario/meaning.h"

#include <string.h>

#include "scenario/data.h"

#define MOST_LISTED 40 /* flows, and as many outputs */

/* The names at both ends, which may be empty. NULL if there is no arrow. */
static GStrv split_at_arrow(const char *meaning) {
  g_auto(GStrv) ends = g_strsplit(meaning, strstr(meaning, "→") ? "→" : "->", 2);
  if (g_strv_length(ends) != 2)
    return NULL;
  g_strstrip(ends[0]);
  g_strstrip(ends[1]);
  return g_steal_pointer(&ends);
}

static BroteSet find_compartments(const BroteModel *model, const char *name) {
  const int alone = brote_model_find_compartment(model, name);
  return alone >= 0 ? brote_set_of(alone) : brote_model_find_base(model, name);
}

gboolean *brote_meaning_find_flows(const BroteModel *model, const char *meaning) {
  g_auto(GStrv) ends = split_at_arrow(meaning);
  if (!ends)
    return NULL;
  const BroteSet from = find_compartments(model, ends[0]), to = find_compartments(model, ends[1]);
  g_autofree gboolean *counted = g_new(gboolean, model->n_flows);
  gboolean any = FALSE;
  for (guint f = 0; f < model->n_flows; f++) {
    const BroteFlow *flow = &model->flows[f];
    counted[f] = (*ends[0] ? BROTE_HAS(from, flow->from) : !BROTE_HAS(to, flow->from)) &&
                 (*ends[1] ? BROTE_HAS(to, flow->to) : *ends[0] && flow->to == BROTE_OUTSIDE);
    any |= counted[f];
  }
  return any ? g_steal_pointer(&counted) : NULL;
}

BroteSet brote_meaning_find_people(const BroteModel *model, const char *meaning) {
  const BroteSet named = find_compartments(model, meaning);
  return !brote_set_any(named) && g_str_equal(meaning, "I") ? model->prevalence : named;
}

gboolean brote_meaning_check(const BroteModel *model, const char *meaning, GError **error) {
  g_autofree char *label = brote_meaning_dup_label(model, meaning);
  if (label || g_str_equal(meaning, BROTE_MEANS_NEW) ||
      g_str_equal(meaning, BROTE_MEANS_CUMULATIVE) || g_str_equal(meaning, "I") ||
      brote_set_any(find_compartments(model, meaning)))
    return TRUE;
  g_auto(GStrv) others = brote_meanings_list(model);
  g_autofree char *list = g_strjoinv(", ", others);
  return brote_fail(error,
                    _("A series counts a compartment of the model, “new”, “cumulative”, or a flow "
                      "or output (%s), not “%s”"),
                    list, meaning);
}

static const char *base_of(const BroteModel *model, int compartment) {
  return compartment == BROTE_OUTSIDE ? "" : model->symbols[compartment].base;
}

GStrv brote_meanings_list(const BroteModel *model) {
  GPtrArray *names = g_ptr_array_new();
  for (guint f = 0; f < model->n_flows && names->len < MOST_LISTED; f++) {
    g_autofree char *name = g_strconcat(base_of(model, model->flows[f].from), "->",
                                        base_of(model, model->flows[f].to), NULL);
    if (!g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
      g_ptr_array_add(names, g_steal_pointer(&name));
  }
  for (guint i = 0; i < MIN(model->n_outputs, MOST_LISTED); i++)
    g_ptr_array_add(names, g_strdup(model->outputs[i].name));
  g_ptr_array_add(names, NULL);
  return (GStrv)g_ptr_array_free(names, FALSE);
}

char *brote_meaning_dup_label(const BroteModel *model, const char *meaning) {
  g_autofree gboolean *flows = brote_meaning_find_flows(model, meaning);
  if (!flows)
    return brote_model_find_output(model, meaning) >= 0 ? g_strdup(meaning) : NULL;
  g_auto(GStrv) ends = split_at_arrow(meaning);
  return g_strstrip(g_strjoinv(" → ", ends));
}
