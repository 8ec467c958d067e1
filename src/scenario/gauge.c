#include "scenario/gauge.h"

#include <string.h>

#include "base/text.h"

#define MOST_LISTED_MEMBERS 64

static gboolean is_member_of(const char *name, const char *stem) {
  return g_str_has_prefix(name, stem) && name[strlen(stem)] == '[';
}

GArray *brote_gauge_find(const BroteModel *model, const char *name) {
  g_autoptr(GArray) registers = g_array_new(FALSE, FALSE, sizeof(guint));
  const int alone = brote_model_find_compartment(model, name);
  for (guint i = 0; i < model->n_compartments; i++)
    if ((int)i == alone || is_member_of(model->symbols[i].name, name))
      g_array_append_val(registers, i);
  return registers->len ? g_steal_pointer(&registers) : NULL;
}

GArray *brote_gauge_require(const BroteModel *model, const char *name, GError **error) {
  GArray *gauge = brote_gauge_find(model, name);
  if (gauge)
    return gauge;
  g_auto(GStrv) names = brote_gauge_list(model, TRUE);
  const char *nearest = brote_text_nearest(name, (const char *const *)names);
  if (nearest)
    (void)brote_fail(error, _("The model has no compartment or output “%s”. Did you mean “%s”?"),
                     name, nearest);
  else
    (void)brote_fail(error, _("The model has no compartment or output “%s”"), name);
  return NULL;
}

double brote_gauge_read(const GArray *gauge, const double *registers) {
  double sum = 0;
  for (guint i = 0; i < gauge->len; i++)
    sum += registers[g_array_index(gauge, guint, i)];
  return sum;
}

gboolean brote_gauge_is_count(const BroteModel *model, const GArray *gauge) {
  return g_array_index(gauge, guint, 0) < model->n_compartments;
}

GStrv brote_gauge_list(const BroteModel *model, gboolean with_outputs G_GNUC_UNUSED) {
  GPtrArray *names = g_ptr_array_new();
  for (guint i = 0; i < model->n_compartments; i++) {
    const char *name = model->symbols[i].name;
    g_autofree char *stem = g_strndup(name, strcspn(name, "["));
    if (!g_ptr_array_find_with_equal_func(names, stem, g_str_equal, NULL))
      g_ptr_array_add(names, g_steal_pointer(&stem));
  }
  for (guint i = 0; i < model->n_compartments && model->n_compartments <= MOST_LISTED_MEMBERS; i++)
    if (strchr(model->symbols[i].name, '['))
      g_ptr_array_add(names, g_strdup(model->symbols[i].name));
  g_ptr_array_add(names, NULL);
  return (GStrv)g_ptr_array_free(names, FALSE);
}

char *brote_gauge_dup_label(const BroteModel *model, const char *name) {
  const int compartment = brote_model_find_compartment(model, name);
  return g_strdup(compartment >= 0 ? brote_model_get_label(model, (guint)compartment) : name);
}
