#include "scenario/aims.h"

#include <string.h>

#include "base/text.h"

static gboolean share_a_base(const char *a, const char *b) {
  const size_t length = strcspn(a, "[");
  return a[length] && strncmp(a, b, length + 1) == 0;
}

static gboolean has_member(const char *name, const char *member) {
  const size_t length = strlen(member);
  for (const char *mark = strchr(name, '['); mark; mark = strchr(mark + 1, ','))
    if (strncmp(mark + 1, member, length) == 0 && strchr(",]", mark[1 + length]))
      return TRUE;
  return FALSE;
}

gboolean brote_measure_reaches(const BroteModel *model, const BroteMeasure *m, guint symbol) {
  const char *name = model->symbols[symbol].name;
  if (m->symbol == BROTE_VACCINATION)
    return *m->aim ? g_str_equal(name, m->aim)
                   : (int)symbol == model->waiting ||
                         (share_a_base(model->symbols[model->waiting].name, name) &&
                          BROTE_HAS(model->susceptible, symbol));
  if (!*m->aim)
    return (int)symbol == m->symbol;
  return share_a_base(model->symbols[m->symbol].name, name) &&
         (g_str_equal(m->aim, BROTE_EVERY_GROUP) || has_member(name, m->aim));
}

/* The counterpart, in the group of `from`, of the model's compartment for the vaccinated. */
static int find_destination(const BroteModel *model, int from) {
  if (from == model->waiting || model->vaccinated < 0)
    return model->vaccinated;
  const char *usual = model->symbols[model->vaccinated].name,
             *indices = strchr(model->symbols[from].name, '[');
  if (indices) {
    g_autofree char *name = g_strdup_printf("%.*s%s", (int)strcspn(usual, "["), usual, indices);
    const int twin = brote_model_find_compartment(model, name);
    return twin >= 0 ? twin : strchr(usual, '[') ? -1 : model->vaccinated;
  }
  for (guint i = 0; i < model->n_compartments; i++)
    if (BROTE_HAS(model->immune, i) && BROTE_HAS(model->homes[i], from) &&
        *model->symbols[i].name == *usual)
      return (int)i;
  return -1;
}

double brote_campaign_get_population(const BroteModel *model, const BroteMeasure *m,
                                     const double *values) {
  const int from = *m->aim ? brote_model_find_compartment(model, m->aim) : -1;
  if (from < 0)
    return values[model->n_compartments];
  double people = 0;
  for (guint i = 0; i < model->n_compartments; i++)
    if ((int)i == from ||
        (BROTE_HAS(model->homes[i], from) && brote_set_count(model->homes[i]) == 1))
      people += values[i];
  return people;
}

double brote_campaign_get_rate(const BroteModel *model, const BroteMeasure *m, const double *values,
                               int from) {
  if (!brote_measure_reaches(model, m, (guint)from))
    return 0;
  const double rate = brote_measure_get_rate(m, brote_campaign_get_population(model, m, values));
  if (*m->aim || !strchr(model->symbols[from].name, '['))
    return rate;
  double all = 0, groups = 0;
  for (guint i = 0; i < model->n_compartments; i++) {
    all += brote_measure_reaches(model, m, i) ? values[i] : 0;
    groups += brote_measure_reaches(model, m, i);
  }
  return rate * (all > 0 ? values[from] / all : 1 / groups);
}

gboolean brote_cohorts_find(const BroteScenario *s, BroteCohorts *cohorts) {
  cohorts->count = 0;
  for (guint i = 0; i < s->model->n_compartments; i++) {
    gboolean reached = FALSE;
    for (guint k = 0; k < s->measures->len && !reached; k++)
      reached = brote_scenario_measure(s, k)->symbol == BROTE_VACCINATION &&
                brote_measure_reaches(s->model, brote_scenario_measure(s, k), i);
    const int to = reached ? find_destination(s->model, (int)i) : -1;
    if (to >= 0 && cohorts->count == BROTE_MAX_COHORTS)
      return FALSE;
    if (to >= 0)
      cohorts->list[cohorts->count++] = (BroteCohort){(int)i, to, 0, FALSE};
  }
  return TRUE;
}

static void add_once(GPtrArray *list, const char *name) {
  if (!g_ptr_array_find_with_equal_func(list, name, g_str_equal, NULL))
    g_ptr_array_add(list, g_strdup(name));
}

static void list_cohorts(const BroteModel *model, GPtrArray *aims) {
  const gboolean grouped = strchr(model->symbols[model->waiting].name, '[') != NULL;
  add_once(aims, "");
  for (guint i = 0; i < model->n_compartments; i++)
    if (BROTE_HAS(model->susceptible, i) && !BROTE_HAS(model->apart, i) &&
        (grouped || (int)i != model->waiting) && find_destination(model, (int)i) >= 0)
      g_ptr_array_add(aims, g_strdup(model->symbols[i].name));
}

static void list_members(const BroteModel *model, const char *name, GPtrArray *aims) {
  if (strchr(name, '['))
    add_once(aims, BROTE_EVERY_GROUP);
  for (guint i = model->n_compartments; i < model->n_symbols; i++) {
    if (!share_a_base(name, model->symbols[i].name))
      continue;
    g_auto(GStrv) parts = g_strsplit_set(model->symbols[i].name, "[,]", -1);
    for (guint k = 1; parts[k] && *parts[k]; k++)
      add_once(aims, parts[k]);
  }
  add_once(aims, "");
}

GStrv brote_measure_list_aims(const BroteModel *model, const BroteMeasure *m) {
  GPtrArray *aims = g_ptr_array_new();
  if (m->symbol == BROTE_VACCINATION)
    list_cohorts(model, aims);
  else
    list_members(model, model->symbols[m->symbol].name, aims);
  g_ptr_array_add(aims, NULL);
  return (GStrv)g_ptr_array_free(aims, FALSE);
}

gboolean brote_measure_check_aim(const BroteModel *model, const BroteMeasure *m, GError **error) {
  const gboolean campaign = m->symbol == BROTE_VACCINATION;
  if (!*m->aim || (campaign && g_str_equal(m->aim, model->symbols[model->waiting].name)))
    return TRUE;
  g_auto(GStrv) aims = brote_measure_list_aims(model, m);
  if (brote_text_index(m->aim, (const char *const *)aims) >= 0)
    return TRUE;
  return campaign ? brote_fail(error,
                               _("A campaign is aimed at susceptible people whose group has a "
                                 "compartment for the immune, and “%s” is not that"),
                               m->aim)
                  : brote_fail(error, _("“%s” is no member of a group of %s"), m->aim,
                               model->symbols[m->symbol].name);
}

gboolean brote_measure_aim_at(const BroteModel *model, BroteMeasure *m, const char *name,
                              GError **error) {
  g_auto(GStrv) parts = g_strsplit_set(name, "[]", 3);
  g_autofree char *opened = g_strconcat(parts[0] ? parts[0] : "", "[", NULL);
  *m->aim = '\0';
  for (guint i = 0; i < model->n_symbols && brote_model_find(model, name) < 0; i++) {
    if (!share_a_base(opened, model->symbols[i].name))
      continue;
    m->symbol = (int)i;
    g_strlcpy(m->aim, parts[1] ? parts[1] : BROTE_EVERY_GROUP, sizeof m->aim);
    return TRUE;
  }
  return (m->symbol = brote_model_require(model, name, error)) >= 0;
}

double brote_measure_get_rate(const BroteMeasure *m, double population) {
  return m->by_coverage ? population * m->coverage * m->efficacy / (m->to - m->from) : m->amount;
}
