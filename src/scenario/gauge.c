#include "scenario/gauge.h"

#include "base/text.h"

#define MOST_LISTED_MEMBERS 64

gboolean brote_gauge_find(const BroteModel *model, const char *name, BroteGauge *gauge,
                          GError **error) {
  BroteGauge found = {brote_model_find_base(model, name), NULL};
  const int output = brote_model_find_output(model, name);
  brote_set_add(&found.compartments, brote_model_find_compartment(model, name));
  if (output >= 0)
    found.output = model->outputs[output].value;
  if (gauge)
    *gauge = found;
  if (found.output || brote_set_any(found.compartments))
    return TRUE;
  g_auto(GStrv) names = error ? brote_gauge_list(model) : NULL;
  const char *nearest = names ? brote_text_nearest(name, (const char *const *)names) : NULL;
  return nearest ? brote_fail(error,
                              _("The model has no compartment or output “%s”. Did you mean “%s”?"),
                              name, nearest)
                 : brote_fail(error, _("The model has no compartment or output “%s”"), name);
}

GStrv brote_gauge_list(const BroteModel *model) {
  GPtrArray *names = g_ptr_array_new();
  for (guint i = 0; i < model->n_compartments; i++)
    if (!g_ptr_array_find_with_equal_func(names, model->symbols[i].base, g_str_equal, NULL))
      g_ptr_array_add(names, g_strdup(model->symbols[i].base));
  for (guint i = 0; i < model->n_outputs; i++)
    g_ptr_array_add(names, g_strdup(model->outputs[i].name));
  for (guint i = 0; i < model->n_compartments && model->n_compartments <= MOST_LISTED_MEMBERS; i++)
    if (model->symbols[i].n_indices)
      g_ptr_array_add(names, g_strdup(model->symbols[i].name));
  g_ptr_array_add(names, NULL);
  return (GStrv)g_ptr_array_free(names, FALSE);
}

char *brote_gauge_dup_label(const BroteModel *model, const char *name) {
  const int symbol = brote_model_find(model, name),
            member = brote_set_first(brote_model_find_base(model, name));
  if (symbol >= 0)
    return g_strdup(brote_model_get_label(model, (guint)symbol));
  return g_strdup(member >= 0 && model->symbols[member].label ? _(model->symbols[member].label)
                                                              : name);
}
