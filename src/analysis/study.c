#include "analysis/study.h"

#include "scenario/disease.h"

#define SMOOTH_STEPS 400

BroteStudy *brote_study_new(BroteScenario *scenario, BroteProgress *progress) {
  BroteStudy *study = g_new0(BroteStudy, 1);
  study->scenario = brote_scenario_ref(scenario);
  study->progress = progress;
  return study;
}

void brote_study_free(BroteStudy *study) {
  for (guint i = 0; i < BROTE_N_METHODS; i++)
    g_clear_pointer(&study->runs[i], brote_run_free);
  g_clear_pointer(&study->fine, brote_run_free);
  g_clear_pointer(&study->baseline, brote_run_free);
  brote_scenario_unref(study->scenario);
  g_free(study);
}

const BroteRun *brote_study_get_run(BroteStudy *study, BroteMethod method) {
  if (!study->runs[method])
    study->runs[method] = brote_run_solve(
        study->scenario, &(BroteSolve){.method = method, .progress = study->progress});
  return study->runs[method];
}

static BroteRun *solve_for_drawing(const BroteStudy *study, BroteMethod method,
                                   gboolean with_measures) {
  g_autoptr(BroteScenario) s = brote_scenario_copy(study->scenario);
  if (method == BROTE_REFERENCE)
    s->step /= ceil(SMOOTH_STEPS * s->step / s->end);
  if (!with_measures)
    g_array_set_size(s->measures, 0);
  return brote_run_solve(s, &(BroteSolve){.method = method, .progress = study->progress});
}

const BroteRun *brote_study_get_curve(BroteStudy *study, BroteMethod method) {
  if (method != BROTE_REFERENCE || brote_scenario_count_steps(study->scenario) >= SMOOTH_STEPS)
    return brote_study_get_run(study, method);
  if (!study->fine)
    study->fine = solve_for_drawing(study, method, TRUE);
  return study->fine;
}

const BroteRun *brote_study_get_baseline(BroteStudy *study) {
  if (!study->baseline && study->scenario->measures->len)
    study->baseline = solve_for_drawing(study, study->scenario->method, FALSE);
  return study->baseline;
}

/* Of a campaign given by coverage and efficacy, only some doses protect. */
static double doses_per_protected(const BroteScenario *s) {
  double doses = 0, protecting = 0;
  for (guint i = 0; i < s->measures->len; i++) {
    const BroteMeasure *m = brote_scenario_measure(s, i);
    if (m->symbol != BROTE_VACCINATION || m->from >= s->end)
      continue;
    const double people = brote_measure_get_rate(m, brote_scenario_get_population(s)) *
                          (MIN(m->to, s->end) - m->from);
    protecting += people;
    doses += m->by_coverage ? people / m->efficacy : people;
  }
  return protecting > 0 ? doses / protecting : NAN;
}

BroteKeyFigures brote_study_get_figures(BroteStudy *study) {
  const BroteScenario *s = study->scenario;
  const BroteRun *run = brote_study_get_run(study, s->method),
                 *baseline = brote_study_get_baseline(study);
  const double r0 = brote_disease_r0(s, s->values);
  BroteKeyFigures f = {.r0 = r0,
                       .herd_immunity = brote_disease_herd_immunity(s),
                       .doubling_time = brote_disease_doubling_time(s),
                       .growth_rate = brote_disease_growth_rate(s, s->values),
                       .peak = run->outputs[BROTE_PEAK],
                       .peak_time = run->outputs[BROTE_PEAK_TIME],
                       .infections = run->outputs[BROTE_INFECTIONS]};
  f.icu_peak = s->icu_share * f.peak;
  f.ever_infected = (f.infections + brote_model_sum(s->model, s->model->infected & ~s->model->apart,
                                                    brote_run_state(run, 0))) /
                    brote_scenario_get_population(s);
  f.vaccinated = isnan(f.infections) ? NAN : brote_run_state(run, run->n_rows - 1)[run->n + 1];
  f.doses = f.vaccinated * doses_per_protected(s);
  f.averted = baseline ? baseline->outputs[BROTE_INFECTIONS] - f.infections : NAN;
  f.peak_change = baseline ? f.peak / baseline->outputs[BROTE_PEAK] - 1 : NAN;
  f.doses_per_averted = f.averted > 0 ? f.doses / f.averted : NAN;
  return f;
}

double brote_error_between(double value, double truth, gboolean relative) {
  const double error = fabs(value - truth);
  return !relative || error == 0 ? error : truth != 0 ? error / fabs(truth) : NAN;
}
