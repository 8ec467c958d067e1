#include "analysis/fit.h"

#include "analysis/assessment.h"
#include "cli/command.h"
#include "cli/json.h"
#include "scenario/store.h"

static gboolean tick(BroteScenario *s, const char *list, GError **error) {
  g_auto(GStrv) names = g_strsplit(list, ",", -1);
  for (guint i = 0; i < s->model->n_symbols; i++)
    s->roles[i].estimate = FALSE;
  for (guint i = 0; i < s->measures->len; i++)
    brote_scenario_measure(s, i)->estimate = FALSE;
  for (GStrv name = names; *name; name++) {
    guint64 number = 0;
    if (g_str_has_prefix(g_strstrip(*name), "measure") && s->measures->len &&
        g_ascii_string_to_unsigned(*name + 7, 10, 1, s->measures->len, &number, NULL)) {
      brote_scenario_measure(s, (guint)number - 1)->estimate = TRUE;
      continue;
    }
    const int symbol = brote_model_require(s->model, *name, error);
    if (symbol < 0)
      return FALSE;
    if (symbol == 0)
      return brote_fail(error, _("%s is the rest of the population. Use N instead"), *name);
    s->roles[symbol].estimate = TRUE;
  }
  return TRUE;
}

static gboolean set_until(BroteScenario *s, const char *text, GError **error) {
  if (!text)
    return TRUE;
  const guint32 day = s->data && s->data->origin ? brote_day_parse(text) : 0;
  if (day)
    s->fit_until = brote_observation_to_model_time(s, (double)day - s->data->origin);
  else if (!brote_option_number("--until", text, &s->fit_until, error))
    return FALSE;
  return s->fit_until > 0 || brote_fail(error, _("There are no cases to fit in the chosen time"));
}

static void add_estimate(JsonBuilder *json, const char *name, BroteEstimate estimate) {
  brote_json_open(json, name);
  brote_json_number(json, "value", estimate.value);
  brote_json_number(json, "low", estimate.low);
  brote_json_number(json, "high", estimate.high);
  json_builder_end_object(json);
}

gboolean brote_command_fit(BroteCall *call, GError **error) {
  BroteScenario *s = call->scenario;
  const BroteExtras *e = &call->extras;
  BroteAssessment a;
  if (!s->data)
    return brote_fail_usage(error, _("A fit needs data (--data)"));
  if (call->options.data && !call->options.end)
    brote_observation_frame(s);
  g_strlcpy(s->display.view, "data", sizeof s->display.view);
  if ((e->fit && !tick(s, e->fit, error)) ||
      !brote_option_choice("--loss", e->loss, brote_loss_names, &s->loss, error) ||
      !set_until(s, e->until, error) ||
      (e->out && brote_call_get_ending(call, (const char *const[]){"brote", NULL}, error) < 0) ||
      !brote_fit(s, NULL, error) || !brote_assess(s, &a, call->notices, error) ||
      (e->out && !brote_scenario_save(s, e->out, error)))
    return FALSE;
  g_autoptr(JsonBuilder) json = brote_json_begin();
  brote_json_open(json, "estimates");
  for (guint j = 0; j < a.n_unknowns; j++) {
    g_autofree char *name = brote_unknown_dup_name(&a.unknowns[j], s, FALSE);
    add_estimate(json, name, a.estimates[j]);
  }
  json_builder_end_object(json);
  add_estimate(json, "r0", a.r0);
  add_estimate(json, "growth_rate", a.growth_rate);
  brote_json_number(json, "sse", a.sse);
  brote_json_number(json, "rmse", a.rmse);
  brote_json_number(json, "aic", a.aic);
  brote_json_number(json, "points", a.n_points);
  brote_json_number(json, "negbin_size", a.size);
  brote_json_print(json);
  return TRUE;
}
