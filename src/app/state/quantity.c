#include "app/state/quantity.h"

#include <math.h>

#include "analysis/sweep.h"
#include "scenario/disease.h"
#include "scenario/doubts.h"
#include "scenario/phrases.h"
#include "scenario/wording.h"
#include "views/view.h"

static char *place_of(BroteQuantity q, const BroteScenario *s) {
  return (q.index ? (char *)brote_scenario_measure(s, q.index - 1) : (char *)s) + q.offset;
}

/* A control can outlive its measure or its model by one signal. */
static gboolean exists(BroteQuantity q, const BroteScenario *s) {
  if (q.kind <= BROTE_Q_INT)
    return q.index <= s->measures->len;
  return q.kind == BROTE_Q_PERIOD ? s->model->gamma >= 0
                                  : q.kind == BROTE_Q_OVERLAID || q.index < s->model->n_symbols;
}

static BroteVaried range_of(BroteQuantity q, const BroteScenario *s) {
  return brote_sweep_get_range(s, q.index, !(brote_view_of(s)->uses & BROTE_USES_RANKED));
}

double brote_quantity_get(BroteQuantity q, const BroteScenario *s) {
  if (!exists(q, s))
    return NAN;
  switch (q.kind) {
  case BROTE_Q_NUMBER: {
    const double value = *(const double *)(gpointer)place_of(q, s);
    return q.percent ? brote_round_digits(100 * value, 14) : value;
  }
  case BROTE_Q_INT:
    return *(const int *)(gpointer)place_of(q, s);
  case BROTE_Q_SYMBOL:
    return s->values[q.index];
  /* These are derived, so their last digits are noise. */
  case BROTE_Q_R0:
    return brote_round_digits(brote_disease_r0(s, s->values), 12);
  case BROTE_Q_GROWTH:
    return brote_round_digits(exp(brote_disease_growth_rate(s, s->values)), 12);
  case BROTE_Q_PERIOD:
    return brote_round_digits(1 / s->values[s->model->gamma], 12);
  case BROTE_Q_LOW:
    return range_of(q, s).low;
  case BROTE_Q_HIGH:
    return range_of(q, s).high;
  case BROTE_Q_ESTIMATED:
    return s->roles[q.index].estimate;
  case BROTE_Q_RANKED:
    return s->roles[q.index].ranked;
  case BROTE_Q_PER_PAIR:
    return s->per_pair;
  case BROTE_Q_SHOWN:
    return q.index < BROTE_MAX_COMPARTMENTS && !BROTE_HAS(s->display.hidden, q.index) &&
           !(q.index < s->model->n_compartments &&
             brote_wording_is_hidden(s, brote_phrase_compartment(s, q.index)));
  case BROTE_Q_OVERLAID:
    return (s->display.methods >> q.index) & 1U;
  default:
    return NAN;
  }
}

gboolean brote_quantity_set(BroteQuantity q, BroteScenario *s, double value, GError **error) {
  if (!exists(q, s))
    return TRUE;
  switch (q.kind) {
  case BROTE_Q_NUMBER:
    *(double *)(gpointer)place_of(q, s) = q.percent ? value / 100 : value;
    break;
  case BROTE_Q_INT:
    if (value != floor(value) || value < 0 || value > G_MAXINT)
      return brote_fail(error, _("%s is not a whole number from 0 on"), brote_show(value, 6).text);
    *(int *)(gpointer)place_of(q, s) = (int)value;
    break;
  case BROTE_Q_SYMBOL:
    return brote_disease_set_holding(s, q.index, value, error);
  case BROTE_Q_R0:
    return brote_disease_set_r0(s, value, error);
  case BROTE_Q_GROWTH:
    return brote_disease_set_growth(s, value, error);
  case BROTE_Q_PERIOD:
    if (!(value > 0))
      return brote_fail(error, _("The time infectious must be more than 0"));
    return brote_disease_set_holding(s, (guint)s->model->gamma, 1 / value, error);
  case BROTE_Q_ESTIMATED:
    s->roles[q.index].estimate = value != 0;
    break;
  case BROTE_Q_RANKED:
    s->roles[q.index].ranked = value != 0;
    break;
  case BROTE_Q_PER_PAIR:
    brote_scenario_convert_beta(s, value != 0);
    break;
  case BROTE_Q_SHOWN:
    s->display.hidden = (value != 0 ? brote_set_without : brote_set_join)(
        s->display.hidden, brote_model_find_base(s->model, s->model->symbols[q.index].base));
    if (q.index < s->model->n_compartments)
      brote_wording_set_hidden(s, brote_phrase_total(s, q.index), FALSE);
    break;
  case BROTE_Q_OVERLAID:
    s->display.methods =
        value != 0 ? s->display.methods | 1U << q.index : s->display.methods & ~(1U << q.index);
    break;
  default: {
    const BroteVaried range = range_of(q, s);
    s->roles[q.index].low = q.kind == BROTE_Q_LOW ? value : range.low;
    s->roles[q.index].high = q.kind == BROTE_Q_HIGH ? value : range.high;
    return s->roles[q.index].low < s->roles[q.index].high ||
           brote_fail(error, _("The lowest value of a range must be less than the highest"));
  }
  }
  return TRUE;
}

BroteDoubt brote_quantity_get_doubt(BroteQuantity q, const BroteScenario *s) {
  if (!exists(q, s))
    return BROTE_DOUBT_NONE;
  switch (q.kind) {
  case BROTE_Q_SYMBOL:
    return brote_doubt_of(s, q.index);
  case BROTE_Q_R0:
    return brote_doubt_of_r0(s);
  case BROTE_Q_GROWTH:
    return brote_doubt_of_growth(s);
  case BROTE_Q_PERIOD:
    return brote_doubt_of(s, (guint)s->model->gamma);
  default:
    return BROTE_DOUBT_NONE;
  }
}

gboolean brote_quantity_is_date(BroteQuantity q) {
  return q.kind == BROTE_Q_NUMBER && q.index > 0 &&
         (q.offset == offsetof(BroteMeasure, from) || q.offset == offsetof(BroteMeasure, to));
}

gboolean brote_quantity_is_display(BroteQuantity q) {
  return q.kind == BROTE_Q_SHOWN || q.kind == BROTE_Q_OVERLAID ||
         (q.kind <= BROTE_Q_INT && q.index == 0 && q.offset >= offsetof(BroteScenario, display));
}

gboolean brote_quantity_is_count(BroteQuantity q, const BroteScenario *s) {
  if (q.kind == BROTE_Q_NUMBER && q.index > 0)
    return exists(q, s) && q.offset == offsetof(BroteMeasure, amount) &&
           brote_scenario_measure(s, q.index - 1)->symbol == BROTE_VACCINATION;
  if (q.kind == BROTE_Q_NUMBER)
    return q.offset == offsetof(BroteScenario, icu_beds);
  return q.kind == BROTE_Q_INT || ((q.kind == BROTE_Q_SYMBOL || q.kind >= BROTE_Q_LOW) &&
                                   q.index <= s->model->n_compartments);
}
