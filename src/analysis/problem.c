#include "analysis/problem.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_min.h>
#include <gsl/gsl_sf_gamma.h>

#define FIT_TOLERANCE 1e-10
#define LEAST_LOG_SIZE (-5)
#define MOST_LOG_SIZE 15 /* as good as Poisson */

double *brote_unknown_locate(const BroteUnknown *u, const BroteScenario *s) {
  if (u->symbol >= 0)
    return (double *)&s->values[u->symbol];
  BroteMeasure *measure = brote_scenario_measure(s, (guint)u->measure);
  return measure->by_coverage && measure->symbol == BROTE_VACCINATION ? &measure->coverage
                                                                      : &measure->amount;
}

char *brote_unknown_dup_name(const BroteUnknown *u, const BroteScenario *s, gboolean for_people) {
  if (u->symbol < 0)
    return g_strdup_printf(for_people ? _("Measure %d") : "measure%d", u->measure + 1);
  const BroteSymbol *symbol = &s->model->symbols[u->symbol];
  return for_people ? g_strconcat(symbol->glyph,
                                  u->symbol < (int)s->model->n_compartments ? "(0)" : "", NULL)
                    : g_strdup(symbol->name);
}

typedef struct {
  double span, interval, largest;
} Extent;

/* The bounds follow from the data and the model, never from where a slider stands. */
static BroteUnknown describe_symbol(const BroteScenario *s, guint i, Extent data) {
  const BroteModel *model = s->model;
  const BroteSymbol *own = &model->symbols[i];
  const double population = brote_scenario_get_population(s);
  const double most = s->roles[model->n_compartments].estimate ? 1e11 : population;
  BroteUnknown u = {(int)i, -1, FALSE, 0, 0, 0, 0};
  if (i == model->n_compartments)
    return (BroteUnknown){u.symbol,          -1, FALSE, data.largest / 100, 1e11, data.largest,
                          100 * data.largest};
  if (i < model->n_compartments)
    return (BroteUnknown){u.symbol,
                          -1,
                          FALSE,
                          1e-12 * data.largest,
                          BROTE_HAS(model->apart, i) ? BROTE_MAX_VALUE : most,
                          1e-5 * data.largest,
                          MIN(0.3 * data.largest, most / 4)};
  if (brote_model_is_rate(model, i)) {
    const double per =
        (int)i == model->beta && (s->per_pair || !model->beta_over_n) ? 1 / population : 1;
    return (BroteUnknown){u.symbol,
                          -1,
                          FALSE,
                          MIN(1e-4 / data.span * per, own->value > 0 ? own->value / 100 : INFINITY),
                          50 / data.interval * per,
                          1 / data.span * per,
                          MIN(3 / data.interval, 100 / data.span) * per};
  }
  brote_scenario_get_range(s, i, &u.usual_low, &u.usual_high);
  u.linear = u.usual_low < 0;
  u.high = own->low != own->high ? u.usual_high : 100 * u.usual_high;
  u.low = u.linear ? (own->low != own->high ? u.usual_low : 100 * u.usual_low)
                   : MAX(u.usual_low, 1e-6 * u.usual_high);
  u.usual_low = u.linear ? u.usual_low : MAX(u.usual_low, u.usual_high / 100);
  return u;
}

static BroteUnknown describe_measure(const BroteScenario *s, guint i) {
  const BroteMeasure *m = brote_scenario_measure(s, i);
  const gboolean campaign = m->symbol == BROTE_VACCINATION;
  const double unit =
      campaign && !m->by_coverage ? brote_scenario_get_population(s) / (m->to - m->from) : 1;
  return (BroteUnknown){
      -1,          (int)i, FALSE, 1e-5 * unit, (campaign && m->by_coverage ? 1 : 10) * unit,
      0.05 * unit, unit};
}

static Extent gather_targets(BroteProblem *p) {
  const BroteScenario *s = p->scenario;
  GArray *targets = g_array_new(FALSE, FALSE, sizeof(BroteTarget));
  Extent extent = {0, INFINITY, 0};
  for (const BroteTrack *track = p->observation->tracks;
       track < p->observation->tracks + p->observation->n_tracks; track++) {
    extent.interval = MIN(extent.interval, track->interval);
    /* The rest of N repeats what the other series say. */
    for (guint i = 0; i < track->data->len && !track->derived; i++) {
      const BroteDatum *datum = brote_track_datum(track, i);
      if (datum->at < 0 || (s->fit_until > 0 && !brote_time_reached(s->fit_until, datum->time)))
        continue;
      if (datum->value < 0 && s->loss != BROTE_SQUARES) {
        p->n_negative++;
        continue;
      }
      g_array_append_vals(targets, &(BroteTarget){track, datum}, 1);
      p->n_times = MAX(p->n_times, (gsize)datum->at + 1);
      extent = (Extent){MAX(extent.span, datum->time), extent.interval,
                        MAX(extent.largest, datum->value)};
    }
  }
  p->n_targets = targets->len;
  p->targets = (BroteTarget *)(gpointer)g_array_free(targets, FALSE);
  return extent;
}

static gboolean set_up(BroteProblem *p, GError **error) {
  const BroteScenario *s = p->scenario;
  if (!brote_observation_check(p->observation, error))
    return FALSE;
  const Extent extent = gather_targets(p);
  if (!(extent.largest > 0 && extent.span > 0))
    return brote_fail(error, _("There are no cases to fit in the chosen time"));
  for (guint i = 1; i < s->model->n_symbols + s->measures->len; i++) {
    const gboolean symbol = i < s->model->n_symbols;
    if (!(symbol ? s->roles[i].estimate
                 : brote_scenario_measure(s, i - s->model->n_symbols)->estimate))
      continue;
    if (p->n_unknowns == BROTE_MAX_UNKNOWNS)
      return brote_fail(error, _("At most %d quantities can be estimated at once"),
                        BROTE_MAX_UNKNOWNS);
    p->unknowns[p->n_unknowns++] =
        symbol ? describe_symbol(s, i, extent) : describe_measure(s, i - s->model->n_symbols);
  }
  if (p->n_unknowns == 0)
    return brote_fail(error, _("Choose at least one quantity to estimate"));
  return p->n_targets > p->n_unknowns ||
         brote_fail(
             error,
             _("Estimating %u quantities needs more data points than that, and there are %u"),
             p->n_unknowns, p->n_targets);
}

BroteProblem *brote_problem_new(const BroteScenario *s, GError **error) {
  g_autoptr(BroteProblem) p = g_new0(BroteProblem, 1);
  p->scenario = s;
  p->observation = brote_observation_new(s);
  return set_up(p, error) ? g_steal_pointer(&p) : NULL;
}

void brote_problem_free(BroteProblem *p) {
  brote_observation_free(p->observation);
  g_free(p->targets);
  g_free(p);
}

gboolean brote_problem_predict(const BroteProblem *p, const BroteScenario *trial, double *expected,
                               BroteProgress *progress) {
  g_autoptr(BroteRun) run = brote_observation_solve(p->observation, trial,
                                                    (BroteSolve){.method = BROTE_REFERENCE,
                                                                 .n_times = p->n_times,
                                                                 .tolerance = FIT_TOLERANCE,
                                                                 .progress = progress,
                                                                 .impatient = TRUE});
  for (guint i = 0; i < p->n_targets; i++)
    expected[i] = brote_track_predict(p->targets[i].track, trial->model, run,
                                      p->targets[i].datum->at, p->targets[i].datum->from);
  return run->complete && brote_run_state(run, 0)[0] >= 0;
}

double brote_problem_get_surprise(const BroteProblem *p, const double *expected, double size) {
  const BroteLoss loss = p->scenario->loss;
  double sum = 0;
  for (guint i = 0; i < p->n_targets; i++) {
    const double y = p->targets[i].datum->value, mean = brote_floor_mean(expected[i]);
    if (loss == BROTE_SQUARES)
      sum += (y - expected[i]) * (y - expected[i]);
    else if (loss == BROTE_POISSON)
      sum += mean - y * log(mean) + gsl_sf_lngamma(y + 1);
    else
      sum += size * log1p(mean / size) + y * log1p(size / mean) + gsl_sf_lngamma(y + 1) -
             gsl_sf_lnpoch(size, y);
  }
  return loss == BROTE_SQUARES
             ? p->n_targets / 2.0 * (log(2 * G_PI * MAX(sum, 1e-300) / p->n_targets) + 1)
             : sum;
}

typedef struct {
  const BroteProblem *problem;
  const double *expected;
} Sizing;

static double surprise_at(double log_size, void *data) {
  const Sizing *sizing = data;
  return brote_problem_get_surprise(sizing->problem, sizing->expected, exp(log_size));
}

double brote_problem_find_size(const BroteProblem *p, const double *expected) {
  Sizing sizing = {p, expected};
  double best = LEAST_LOG_SIZE, least = INFINITY;
  for (int log_size = LEAST_LOG_SIZE; log_size <= MOST_LOG_SIZE; log_size += 2) {
    const double surprise = surprise_at(log_size, &sizing);
    best = surprise < least ? log_size : best;
    least = MIN(least, surprise);
  }
  gsl_function function = {surprise_at, &sizing};
  gsl_min_fminimizer *minimiser = gsl_min_fminimizer_alloc(gsl_min_fminimizer_brent);
  int status = gsl_min_fminimizer_set(minimiser, &function, best, best - 2,
                                      best + 2); /* fails at either end of the range */
  for (int i = 0; i < 40 && status == GSL_SUCCESS && minimiser->x_upper - minimiser->x_lower > 1e-5;
       i++) {
    status = gsl_min_fminimizer_iterate(minimiser);
    best = minimiser->x_minimum;
  }
  gsl_min_fminimizer_free(minimiser);
  return exp(best);
}
