#include "solve/system.h"

#include <math.h>
#include <string.h>

void brote_system_init(BroteSystem *system, const BroteScenario *scenario, const double *values) {
  const BroteModel *model = scenario->model;
  *system = (BroteSystem){.scenario = scenario,
                          .model = model,
                          .n = model->n_compartments,
                          .size = model->n_compartments + 2};
  system->registers = g_new0(double, model->program->n_registers);
  brote_scenario_resolve(scenario, values ? values : scenario->values, system->values);
}

void brote_system_clear(BroteSystem *system) {
  g_clear_pointer(&system->registers, g_free);
}

double brote_measures_apply(const BroteScenario *scenario, double t, double *values,
                            double *vaccination) {
  double until = INFINITY;
  *vaccination = 0;
  for (guint i = 0; i < scenario->measures->len; i++) {
    const BroteMeasure *measure = brote_scenario_measure(scenario, i);
    if (brote_time_reached(t, measure->to))
      continue;
    const gboolean started = brote_time_reached(t, measure->from);
    until = MIN(until, started ? measure->to : measure->from);
    if (started && measure->symbol == BROTE_VACCINATION)
      *vaccination += brote_measure_get_rate(measure, values[scenario->model->n_compartments]);
    else if (started)
      values[measure->symbol] *= measure->amount;
  }
  return until;
}

void brote_system_enter(BroteSystem *system, double t) {
  memcpy(system->registers, system->values, system->model->n_symbols * sizeof(double));
  system->until =
      brote_measures_apply(system->scenario, t, system->registers, &system->vaccination);
  brote_program_run(system->model->program->setup, system->registers);
}

void brote_system_start(BroteSystem *system, double *state) {
  memcpy(state, system->values, system->n * sizeof(double));
  state[system->n] = state[system->n + 1] = 0;
  brote_system_enter(system, 0);
}

void brote_system_diagnose(BroteSystem *system) {
  const double *r = system->registers, t = r[system->model->program->time];
  for (guint f = 0; f < system->model->n_flows && !system->fault.cause; f++)
    system->fault = (BroteFault){brote_expr_diagnose(system->model->flows[f].rate, r, t), f, t};
}

void brote_system_evaluate(BroteSystem *system, double t, const double *state) {
  double *r = system->registers;
  for (guint i = 0; i < system->n; i++)
    r[i] = state[i];
  r[system->model->program->time] = t;
  brote_program_run(system->model->program->body, r);
  if (G_UNLIKELY(system->diagnosing))
    brote_system_diagnose(system);
}

void brote_system_slopes(BroteSystem *system, double t, const double *state, double *slopes) {
  const BroteModel *model = system->model;
  double infections = 0, vaccinations = system->vaccination;
  brote_system_evaluate(system, t, state);
  system->evaluations++;
  for (guint i = 0; i < system->n; i++)
    slopes[i] = 0;
  for (guint f = 0; f < model->n_flows; f++) {
    const BroteFlow *flow = &model->flows[f];
    const double rate = system->registers[model->program->rates[f]];
    if (flow->from >= 0)
      slopes[flow->from] -= rate;
    if (flow->to >= 0)
      slopes[flow->to] += rate;
    if (flow->counted)
      infections += rate;
  }
  if (vaccinations > 0) {
    if (system->emptied)
      vaccinations = CLAMP(slopes[model->waiting], 0, vaccinations);
    slopes[model->waiting] -= vaccinations;
    slopes[model->vaccinated] += vaccinations;
  }
  slopes[system->n] = infections;
  slopes[system->n + 1] = vaccinations;
}

char *brote_fault_dup_sentence(const BroteFault *fault, const BroteModel *model) {
  g_autofree char *flow = brote_model_dup_flow_name(model, fault->flow);
  /* Translators: the second %s is a phrase such as "divides by zero". */
  return g_strdup_printf(_("The rate of the flow %s %s at t = %s."), flow, fault->cause,
                         brote_show(fault->time, 6).text);
}
