#include "analysis/comparison.h"

BroteScenario *brote_comparison_revive(const BroteScenario *s, guint pin) {
  g_autoptr(BroteScenario) fit = brote_scenario_copy(s->pins->pdata[pin]);
  brote_scenario_set_data(fit, s->data);
  return s->data && brote_fit_is_current(fit) ? g_steal_pointer(&fit) : NULL;
}

/* The time of the data, which neither the offset nor the unit changes. */
static double get_own_time(const BroteScenario *s, const BroteDatum *datum) {
  return (datum->time - s->offset) * (s->data->origin ? brote_unit_get_days(s->unit) : 1);
}

static gboolean have_same_points(const BroteScenario *a, const BroteScenario *b) {
  g_autoptr(BroteProblem) p = brote_problem_new(a, NULL);
  g_autoptr(BroteProblem) q = brote_problem_new(b, NULL);
  if (!p || !q || p->n_targets != q->n_targets)
    return FALSE;
  for (guint i = 0; i < p->n_targets; i++) {
    const BroteDatum *x = p->targets[i].datum, *y = q->targets[i].datum;
    if (x->value != y->value || fabs(get_own_time(a, x) - get_own_time(b, y)) > 1e-6)
      return FALSE;
  }
  return TRUE;
}

/* A density and a probability share a scale only where the data are whole numbers. */
static gboolean have_same_scale(const BroteScenario *a, const BroteScenario *b) {
  for (guint k = 0;
       k < a->data->n_series && (a->loss == BROTE_SQUARES) != (b->loss == BROTE_SQUARES); k++) {
    const GArray *points = a->data->series[k].points;
    for (guint i = 0; i < points->len; i++)
      if (fmod(g_array_index(points, BrotePoint, i).value, 1) != 0)
        return FALSE;
  }
  return TRUE;
}

static void rival_clear(gpointer rival) {
  brote_scenario_unref(((BroteRival *)rival)->scenario);
}

GArray *brote_comparison_list(const BroteScenario *s) {
  GArray *list = g_array_new(FALSE, FALSE, sizeof(BroteRival));
  g_array_set_clear_func(list, rival_clear);
  double least = INFINITY;
  for (int pin = -1; pin < (int)s->pins->len; pin++) {
    g_autoptr(BroteScenario) fit = pin >= 0 ? brote_comparison_revive(s, (guint)pin)
                                   : brote_fit_is_current(s) ? brote_scenario_copy(s)
                                                             : NULL;
    BroteRival rival = {.scenario = fit, .pin = pin};
    if (!fit || !brote_assess(fit, &rival.assessment, NULL, NULL))
      continue;
    const BroteScenario *first = list->len ? g_array_index(list, BroteRival, 0).scenario : fit;
    rival.excess =
        have_same_points(first, fit) && have_same_scale(first, fit) ? rival.assessment.aic : NAN;
    least = fmin(least, rival.excess);
    brote_scenario_ref(fit);
    g_array_append_val(list, rival);
  }
  for (guint i = 0; i < list->len; i++)
    g_array_index(list, BroteRival, i).excess -= least;
  return list;
}
