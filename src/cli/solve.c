/* simulate, summary and error. */
#include "analysis/caveats.h"
#include "analysis/diagnosis.h"
#include "cli/command.h"
#include "cli/json.h"
#include "views/builders.h"
#include "views/parts.h"

/* A model that cannot take its first step is bad input; a later failure is a result. */
static BroteStudy *start(BroteCall *call, GError **error) {
  BroteScenario *s = call->scenario;
  if (!brote_run_check_size(s, error))
    return NULL;
  g_autoptr(BroteStudy) study = brote_study_new(s, NULL);
  const BroteFault *fault = &brote_study_get_run(study, s->method)->fault;
  if (fault->cause && fault->time == 0) {
    g_autofree char *sentence = brote_fault_dup_sentence(fault, s->model);
    (void)brote_fail(error, "%s", sentence);
    return NULL;
  }
  brote_diagnose(study, 1U << s->method, call->notices);
  return g_steal_pointer(&study);
}

gboolean brote_command_simulate(BroteCall *call, GError **error) {
  g_autoptr(BroteStudy) study = start(call, error);
  if (!study)
    return FALSE;
  g_autoptr(BroteTable) table = brote_table_new();
  brote_tabulate_run(table, call->scenario->model,
                     brote_study_get_run(study, call->scenario->method));
  brote_print_table(table);
  return TRUE;
}

gboolean brote_command_summary(BroteCall *call, GError **error) {
  g_autoptr(BroteStudy) study = start(call, error);
  if (!study)
    return FALSE;
  const BroteScenario *s = call->scenario;
  const BroteKeyFigures f = brote_study_get_figures(study);
  const BroteRun *run = brote_study_get_run(study, s->method);
  const struct {
    const char *name;
    double value;
  } members[] = {{"r0", f.r0},
                 {"herd_immunity", f.herd_immunity},
                 {"peak", f.peak},
                 {"peak_time", f.peak_time},
                 {"infections", f.infections},
                 {"icu_peak", f.icu_peak},
                 {"doubling_time", f.doubling_time},
                 {"growth_rate", f.growth_rate},
                 {"ever_infected", f.ever_infected},
                 {"vaccinated", f.vaccinated},
                 {"infections_averted", f.averted},
                 {"peak_change", f.peak_change},
                 {"doses_per_infection_averted", f.doses_per_averted}};
  g_autoptr(JsonBuilder) json = brote_json_begin();
  for (gsize i = 0; i < G_N_ELEMENTS(members); i++)
    brote_json_number(json, members[i].name, members[i].value);
  brote_json_open(json, "final");
  for (guint i = 0; i < run->n; i++)
    brote_json_number(json, s->model->symbols[i].name,
                      isnan(f.infections) ? NAN : brote_run_state(run, run->n_rows - 1)[i]);
  json_builder_end_object(json);
  brote_json_text(json, "outcome", brote_fate_names[f.fate]);
  brote_json_open(json, "eventual");
  brote_json_number(json, "peak", f.eventual.peak);
  brote_json_number(json, "peak_time", f.eventual.peak_time);
  brote_json_number(json, "infections", f.eventual.infections);
  brote_json_number(json, "infections_averted", f.eventual.averted);
  brote_json_number(json, "icu_peak", f.eventual.icu_peak);
  brote_json_number(json, "ever_infected", f.eventual.ever_infected);
  brote_json_number(json, "peak_change", f.eventual.peak_change);
  brote_json_number(json, "doses_per_infection_averted", f.eventual.doses_per_averted);
  json_builder_end_object(json);
  brote_caveats_report(s, &f, call->notices);
  brote_json_print(json);
  return TRUE;
}

gboolean brote_command_error(BroteCall *call, GError **error) {
  BroteScenario *s = call->scenario;
  s->display.relative = call->extras.relative;
  g_autoptr(BroteStudy) study = start(call, error);
  g_autoptr(BroteTable) table = brote_table_new();
  if (!study ||
      (call->options.data && !brote_tabulate_data_errors(s, table, 1U << s->method, error)))
    return FALSE;
  if (!call->options.data) {
    const BroteRun *run = brote_study_get_run(study, s->method),
                   *truth = brote_study_get_run(study, BROTE_REFERENCE);
    brote_table_add_column(table, "t");
    for (guint i = 0; i < run->n; i++)
      brote_table_add_column(table, "%s", s->model->symbols[i].name);
    for (gsize row = 0; row < MIN(run->n_rows, truth->n_rows); row++) {
      brote_table_add(table, brote_run_time(run, row));
      for (guint i = 0; i < run->n; i++)
        brote_table_add(table,
                        brote_error_between(brote_run_state(run, row)[i],
                                            brote_run_state(truth, row)[i], s->display.relative));
    }
  }
  brote_print_table(table);
  return TRUE;
}
