#include "analysis/diagnosis.h"

#include "scenario/disease.h"
#include "scenario/phrases.h"

#define MAX_TRIAL_STEPS 2000000
#define CLOSE_ENOUGH 0.08 /* of the peak */

/* R₀ or, where nobody recovers, a number that plays its part. */
static double strength_of(const BroteScenario *s) {
  const double r0 = brote_disease_r0(s, s->values);
  return isfinite(r0) ? r0 : brote_disease_growth_rate(s, s->values) * MIN(s->end, 100) / 10;
}

static void check_convention(const BroteScenario *s, GPtrArray *notices) {
  if (!s->model->beta_over_n) {
    const double r0 = brote_disease_r0(s, s->values),
                 divided = r0 / brote_scenario_get_population(s);
    if (r0 > 200 && divided >= 0.5 && divided <= 50)
      brote_notices_add(notices, "beta-units",
                        _("R₀ is %s. Is “/ N” missing from the rate of infection?"),
                        brote_show(r0, 3).text);
    return;
  }
  g_autoptr(BroteScenario) other = brote_scenario_copy(s);
  other->per_pair = !s->per_pair;
  const double now = strength_of(s), then = strength_of(other);
  const BroteNumber beta = brote_show(s->values[s->model->beta], 4);
  BroteNotice *notice = NULL;
  if (s->per_pair && now > 50 && then >= (now > 200 ? 0.05 : 0.5) && then < now / 10)
    notice = brote_notices_add(
        notices, "beta-units",
        _("β = %s per pair means that one case infects %s people %s. It looks like a rate per "
          "person."),
        beta.text, brote_show(s->values[s->model->beta] * brote_scenario_get_population(s), 3).text,
        brote_phrase_per(s->unit));
  else if (!s->per_pair && now < 0.1 && then >= 0.5 && then <= 50)
    notice = brote_notices_add(notices, "beta-units",
                               _("β = %s per person is too small to infect anyone. It looks like a "
                                 "rate per pair of people."),
                               beta.text);
  if (notice)
    notice->remedy = BROTE_REMEDY_CONVENTION;
}

/* The longest round step under which every one of `methods` stays sound, or 0. It is shortened a
 * few more times if the peak is still far from the reference's. */
static double find_step(BroteStudy *study, guint methods) {
  g_autoptr(BroteScenario) trial = brote_scenario_copy(study->scenario);
  const double peak = brote_study_get_run(study, BROTE_REFERENCE)->outputs[BROTE_PEAK];
  double found = 0;
  int spare = 3;
  trial->step = brote_round_up_nicely(MIN(trial->step, trial->end));
  while (!brote_progress_is_stopped(study->progress)) {
    trial->step = brote_round_up_nicely(trial->step * 0.39);
    if (trial->end / trial->step > MAX_TRIAL_STEPS)
      break;
    gboolean sound = TRUE, close = TRUE;
    for (BroteMethod m = 0; m < BROTE_REFERENCE && sound; m++) {
      if (!(methods & 1U << m))
        continue;
      g_autoptr(BroteRun) run = brote_run_solve(
          trial, &(BroteSolve){.method = m, .figures_only = TRUE, .progress = study->progress});
      sound = brote_run_is_sound(run);
      close &= fabs(run->outputs[BROTE_PEAK] - peak) <= CLOSE_ENOUGH * peak;
    }
    found = sound ? trial->step : found;
    if (sound && (close || spare-- == 0))
      break;
  }
  return found;
}

static gboolean is_unbounded(const BroteScenario *s, const BroteRun *reference) {
  return reference->halt.size > 100 * brote_run_get_blow_up_limit(s->model, s->values);
}

/* Only a solution that has really grown is said to. Otherwise the reference merely gave up. */
static void explain_halt(const BroteScenario *s, const BroteRun *reference, GPtrArray *notices) {
  const BroteNumber when = brote_phrase_moment(s->unit, reference->halt.time);
  if (is_unbounded(s, reference))
    brote_notices_add(notices, "diverged",
                      _("The model’s own solution grows without bound by %s. Check its rates."),
                      when.text);
  else if (reference->halt.abrupt)
    brote_notices_add(notices, "diverged",
                      _("The reference gave up at %s, where a rate changes too abruptly for any "
                        "step. What comes after is not known."),
                      when.text);
  else
    brote_notices_add(notices, "diverged",
                      _("The reference gave up at %s: this duration needs too many steps at the "
                        "pace of the fastest rate. Shorten it, or slow that rate."),
                      when.text);
}

/* The reference fails too, so no step is known to help. */
static void blame_model(const BroteScenario *s, const BroteRun *run, GPtrArray *notices) {
  if (run->fault.cause) {
    g_autofree char *sentence = brote_fault_dup_sentence(&run->fault, s->model);
    brote_notices_add(notices, "diverged", "%s", sentence);
  } else if (!run->complete) {
    explain_halt(s, run, notices);
  }
  if (!isnan(run->negative_at))
    brote_notices_add(notices, "negative",
                      _("%s is negative at %s, and the method is not to blame: a flow keeps taking "
                        "people from it when it is empty."),
                      s->model->symbols[run->negative].glyph,
                      brote_phrase_moment(s->unit, run->negative_at).text);
}

static void blame_step(const BroteScenario *s, const BroteRun *run, double step,
                       GPtrArray *notices) {
  const guint first = notices->len;
  const char *method = brote_phrase_method(run->method);
  const BroteNumber h = brote_phrase_span(s->unit, s->step);
  if (run->fault.cause) {
    g_autofree char *sentence = brote_fault_dup_sentence(&run->fault, s->model);
    brote_notices_add(notices, "diverged",
                      _("%s The exact solution avoids that, but %s does not with a step of %s."),
                      sentence, method, h.text);
  } else if (!isnan(run->diverged_at)) {
    brote_notices_add(
        notices, "diverged",
        _("%s blows up at %s: with a step of %s, each step overshoots by more than the last."),
        method, brote_phrase_moment(s->unit, run->diverged_at).text, h.text);
  }
  if (!isnan(run->negative_at))
    brote_notices_add(
        notices, "negative",
        _("%s gives negative people from %s: a step of %s takes more out of %s than there is."),
        method, brote_phrase_moment(s->unit, run->negative_at).text, h.text,
        s->model->symbols[run->negative].glyph);
  for (guint i = first; i < notices->len; i++) {
    BroteNotice *notice = notices->pdata[i];
    notice->remedy = step > 0 ? BROTE_REMEDY_STEP : BROTE_REMEDY_REFERENCE;
    notice->value = step;
  }
}

void brote_diagnose(BroteStudy *study, guint methods, GPtrArray *notices) {
  const BroteScenario *s = study->scenario;
  const BroteRun *failed = NULL;
  check_convention(s, notices);
  for (BroteMethod m = 0; m < BROTE_N_METHODS; m++)
    if (methods & 1U << m && !brote_run_is_sound(brote_study_get_run(study, m)))
      failed = study->runs[m];
  if (!failed)
    return;

  const BroteRun *reference = brote_study_get_run(study, BROTE_REFERENCE);
  if (!brote_run_is_sound(reference)) {
    blame_model(s, failed->fault.cause && !reference->fault.cause ? failed : reference, notices);
    return;
  }
  const double step = find_step(study, methods);
  for (BroteMethod m = 0; m < BROTE_REFERENCE; m++)
    if (methods & 1U << m)
      blame_step(s, study->runs[m], step, notices);
}
