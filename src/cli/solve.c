/* simulate, summary and error. */
#include "analysis/caveats.h"
#include "analysis/diagnosis.h"
#include "cli/command.h"
#include "cli/json.h"
#include "model/reading.h"
#include "views/builders.h"
#include "views/time-panels.h"

/* A model that cannot take its first step is bad input; a later failure is a result. */
static BroteStudy *start(BroteCall *call, gboolean states_figures, GError **error) {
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
  (states_figures ? brote_diagnose : brote_diagnose_path)(study, 1U << s->method, call->notices);
  return g_steal_pointer(&study);
}

gboolean brote_command_simulate(BroteCall *call, GError **error) {
  g_autoptr(BroteStudy) study = start(call, FALSE, error);
  if (!study)
    return FALSE;
  g_autoptr(BroteTable) table = brote_table_new();
  brote_tabulate_run(table, call->scenario, brote_study_get_run(study, call->scenario->method));
  brote_print_table(table);
  return TRUE;
}

static void add_reading(JsonBuilder *json, const BroteModel *model) {
  BroteReadingLine lines[BROTE_N_READING_LINES];
  brote_reading_list(model, lines);
  brote_json_open(json, "reading");
  for (guint k = 0; k < BROTE_N_READING_LINES; k++) {
    json_builder_begin_array(json_builder_set_member_name(json, lines[k].keyword));
    BROTE_FOR_EACH (i, lines[k].set)
      json_builder_add_string_value(json, model->symbols[i].name);
    json_builder_end_array(json);
  }
  json_builder_end_object(json);
}

static void add_reasons(JsonBuilder *json, const BroteKeyFigures *f) {
  const char *const reasons[][2] = {{"r0", f->why_not.r0},
                                    {"herd_immunity", f->why_not.herd_immunity},
                                    {"doubling_time", f->why_not.doubling_time},
                                    {"peak", f->why_not.peak},
                                    {"infections", f->why_not.infections},
                                    {"ever_infected", f->why_not.ever_infected}};
  brote_json_open(json, "why_null");
  for (gsize i = 0; i < G_N_ELEMENTS(reasons); i++)
    if (reasons[i][1])
      brote_json_text(json, reasons[i][0], reasons[i][1]);
  json_builder_end_object(json);
}

gboolean brote_command_summary(BroteCall *call, GError **error) {
  g_autoptr(BroteStudy) study = start(call, TRUE, error);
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
                      isnan(f.peak) ? NAN : brote_run_state(run, run->n_rows - 1)[i]);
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
  add_reading(json, s->model);
  add_reasons(json, &f);
  brote_caveats_report(s, &f, call->notices);
  brote_json_print(json);
  return TRUE;
}

gboolean brote_command_error(BroteCall *call, GError **error) {
  BroteScenario *s = call->scenario;
  s->display.relative = call->extras.relative;
  g_autoptr(BroteStudy) study = start(call, FALSE, error);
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
