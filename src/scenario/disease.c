#include "scenario/disease.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>

#include "model/threshold.h"

typedef double (*Measure)(const BroteScenario *scenario, const double *values);

static void reset(const BroteScenario *s, const double *values, BroteSet set, double *state) {
  brote_scenario_resolve(s, values, state);
  brote_threshold_reset(s->model, set, state);
}

double brote_disease_r0(const BroteScenario *s, const double *values) {
  double state[BROTE_MAX_SYMBOLS];
  reset(s, values, G_MAXUINT64, state);
  return brote_threshold_reproduction(s->model, state, 0);
}

double brote_disease_herd_immunity(const BroteScenario *s) {
  const BroteModel *model = s->model;
  const double r0 = brote_disease_r0(s, s->values);
  if (!isfinite(r0))
    return NAN;
  if (r0 <= 1)
    return 0;
  if (!model->apart)
    return 1 - 1 / r0;
  /* Only people become immune, so with a vector the share has to be searched for. */
  double low = 0, high = 1;
  for (int round = 0; round < 50; round++) {
    const double share = (low + high) / 2;
    double state[BROTE_MAX_SYMBOLS];
    reset(s, s->values, G_MAXUINT64, state);
    const double immune = share * brote_model_sum(model, ~model->apart, state);
    for (guint i = 0; i < model->n_compartments; i++)
      state[i] *= BROTE_HAS(model->apart, i) ? 1 : 1 - share;
    if (model->vaccinated >= 0)
      state[model->vaccinated] += immune;
    *(brote_threshold_reproduction(model, state, 0) > 1 ? &low : &high) = share;
  }
  return high;
}

double brote_disease_growth_rate(const BroteScenario *s, const double *values) {
  double state[BROTE_MAX_SYMBOLS];
  reset(s, values, G_MAXUINT64, state);
  return brote_threshold_growth(s->model, state, 0);
}

double brote_disease_doubling_time(const BroteScenario *s) {
  double state[BROTE_MAX_SYMBOLS];
  brote_scenario_resolve(s, s->values, state);
  if (!(brote_model_sum(s->model, s->model->infected, state) > 0 &&
        brote_threshold_growth(s->model, state, 0) > 0))
    return NAN;
  brote_threshold_reset(s->model, s->model->infected, state);
  return G_LN2 / brote_threshold_growth(s->model, state, 0);
}

typedef struct {
  BroteScenario *scenario;
  Measure measure;
  double target;
} Goal;

static double miss(double beta, void *data) {
  const Goal *goal = data;
  goal->scenario->values[goal->scenario->model->beta] = beta;
  return goal->measure(goal->scenario, goal->scenario->values) - goal->target;
}

/* Both measures rise with β. Leaves β as it was on failure. */
static gboolean solve_for_beta(BroteScenario *s, Measure measure, double target) {
  if (s->model->beta < 0 || !isfinite(target))
    return FALSE;
  const double before = s->values[s->model->beta];
  Goal goal = {s, measure, target};
  double high = s->per_pair ? 1 / brote_scenario_get_population(s) : 1;
  if (miss(0, &goal) == 0)
    return TRUE;
  while (miss(high, &goal) < 0 && high < BROTE_MAX_VALUE)
    high *= 4;

  gsl_function function = {miss, &goal};
  gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
  int status = gsl_root_fsolver_set(solver, &function, 0, high);
  for (int i = 0; i < 200 && status == GSL_SUCCESS; i++) {
    status = gsl_root_fsolver_iterate(solver);
    if (gsl_root_test_interval(gsl_root_fsolver_x_lower(solver), gsl_root_fsolver_x_upper(solver),
                               0, 1e-15) == GSL_SUCCESS)
      break;
  }
  s->values[s->model->beta] =
      status == GSL_SUCCESS ? brote_round_digits(gsl_root_fsolver_root(solver), 14) : before;
  gsl_root_fsolver_free(solver);
  return status == GSL_SUCCESS;
}

gboolean brote_disease_set_r0(BroteScenario *s, double r0, GError **error) {
  return solve_for_beta(s, brote_disease_r0, r0) ||
         brote_fail(error, _("No value of β gives an R₀ of %s in this model"),
                    brote_show(r0, 6).text);
}

gboolean brote_disease_set_growth(BroteScenario *s, double factor, GError **error) {
  return solve_for_beta(s, brote_disease_growth_rate, log(factor)) ||
         brote_fail(error, _("No value of β gives a growth factor of %s in this model"),
                    brote_show(factor, 6).text);
}

gboolean brote_disease_allows(const BroteModel *model, BroteEntry entry) {
  return entry == BROTE_ENTRY_RATES || (model->beta >= 0 && model->infected &&
                                        (entry == BROTE_ENTRY_GROWTH || model->gamma >= 0));
}

/* Other susceptible groups, such as adults or mosquitoes, keep their proportion to N. */
static void scale_groups(BroteScenario *s, double factor) {
  BroteSet groups = 0;
  for (guint f = 0; f < s->model->n_flows; f++)
    if (s->model->flows[f].infects && s->model->flows[f].from > 0)
      groups |= BROTE_BIT(s->model->flows[f].from);
  for (guint i = 1; i < s->model->n_compartments; i++) {
    const double scaled = s->values[i] * factor;
    if (BROTE_HAS(groups, i))
      s->values[i] = scaled >= 1000 ? round(scaled) : brote_round_digits(scaled, 12);
  }
}

gboolean brote_disease_set_holding(BroteScenario *s, guint symbol, double value, GError **error) {
  if (!brote_scenario_check_value(s, symbol, value, error))
    return FALSE;
  const gboolean holds = s->entry != BROTE_ENTRY_RATES &&
                         brote_disease_allows(s->model, s->entry) && (int)symbol != s->model->beta;
  const Measure measure = s->entry == BROTE_ENTRY_R0 ? brote_disease_r0 : brote_disease_growth_rate;
  const double held = holds ? measure(s, s->values) : NAN;
  if (symbol == s->model->n_compartments)
    scale_groups(s, value / s->values[symbol]);
  s->values[symbol] = value;
  if (!isfinite(held) || fabs(measure(s, s->values) - held) <= 1e-13 * fabs(held))
    return TRUE;
  return s->entry == BROTE_ENTRY_R0 ? brote_disease_set_r0(s, held, error)
                                    : brote_disease_set_growth(s, exp(held), error);
}
