#include "analysis/fit.h"

#include "analysis/assessment.h"
#include "analysis/remedy.h"
#include "analysis/reproduction-band.h"
#include "analysis/smooth-fit.h"
#include "analysis/weekdays.h"
#include "cli/command.h"
#include "cli/json.h"
#include "scenario/dating.h"
#include "scenario/store.h"

/* Sets the ticks of measures and series that go by this name, and clears them all for NULL. */
static gboolean tick_other(BroteScenario *s, const char *name) {
  gboolean found = FALSE;
  for (guint i = 0; i < MAX(s->measures->len, s->data->n_series); i++) {
    BroteMeasure *m = i < s->measures->len ? brote_scenario_measure(s, i) : NULL;
    BroteReporting *r = i < s->data->n_series ? &s->reporting[i] : NULL;
    const struct {
      const char *stem, *ending;
      gboolean *tick;
    } ticks[] = {{"measure", "", m ? &m->estimate : NULL},
                 {"measure", "_from", m ? &m->estimate_from : NULL},
                 {"measure", "_to", m ? &m->estimate_to : NULL},
                 {"reported", "", r ? &r->estimate_share : NULL},
                 {"delay", "", r ? &r->estimate_delay : NULL}};
    for (gsize k = 0; k < G_N_ELEMENTS(ticks); k++) {
      g_autofree char *numbered = g_strdup_printf("%s%u%s", ticks[k].stem, i + 1, ticks[k].ending);
      const gboolean bare = i == 0 && !g_str_equal(ticks[k].stem, "measure") &&
                            g_strcmp0(name, ticks[k].stem) == 0 &&
                            brote_model_find(s->model, name) < 0;
      if (ticks[k].tick && (!name || bare || g_str_equal(name, numbered)))
        found |= *ticks[k].tick = name != NULL;
    }
  }
  return found;
}

static gboolean tick(BroteScenario *s, const char *list, GError **error) {
  g_auto(GStrv) names = g_strsplit(list, ",", -1);
  for (guint i = 0; i < s->model->n_symbols; i++)
    s->roles[i].estimate = FALSE;
  tick_other(s, NULL);
  for (GStrv name = names; *name; name++) {
    if (tick_other(s, g_strstrip(*name)))
      continue;
    const int symbol = brote_model_require(s->model, *name, error);
    if (symbol < 0 || !brote_scenario_check_free(s, (guint)symbol, error))
      return FALSE;
    if (symbol == 0 && s->model->first_takes_rest)
      return brote_fail(error, _("%s is the rest of the population. Use N instead"), *name);
    if (!brote_model_is_free(s->model, (guint)symbol))
      return brote_fail(error, _("%s follows from other values, so it cannot be estimated"), *name);
    s->roles[symbol].estimate = TRUE;
  }
  return TRUE;
}

static gboolean set_smooth(BroteScenario *s, const char *name, GError **error) {
  const int symbol = brote_model_require(s->model, name, error);
  return symbol >= 0 && brote_smooth_prepare(s, symbol, error);
}

static gboolean set_until(BroteScenario *s, const char *text, GError **error) {
  if (!text)
    return TRUE;
  if (!brote_dating_parse(s, text, &s->fit_until) &&
      !brote_option_number("--until", text, &s->fit_until, error))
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

static void add_reproduction(JsonBuilder *json, const BroteScenario *s, const BroteTrack *track) {
  const guint count = track->data->len;
  g_autoptr(BrotePosterior) posterior = brote_posterior_new(s, NULL);
  g_autofree double *times = g_new(double, count);
  for (guint i = 0; i < count; i++)
    times[i] = brote_track_datum(track, i)->time;
  g_autofree BroteBandPoint *band = brote_reproduction_find_band(s, posterior, times, count);
  brote_json_number(json, "roughness", s->drift.roughness);
  json_builder_begin_array(json_builder_set_member_name(json, "rt"));
  for (guint i = 0; i < count; i++) {
    json_builder_begin_object(json);
    brote_json_number(json, "time", band[i].time);
    brote_json_number(json, "value", band[i].value);
    brote_json_number(json, "low", band[i].low);
    brote_json_number(json, "high", band[i].high);
    json_builder_end_object(json);
  }
  json_builder_end_array(json);
}

static void add_weekdays(JsonBuilder *json, const BroteScenario *s, const BroteTrack *track) {
  g_autofree char *name =
      track->series ? g_strdup_printf("weekdays%d", track->series + 1) : g_strdup("weekdays");
  json_builder_begin_array(json_builder_set_member_name(json, name));
  for (guint day = 0; day < BROTE_WEEKDAYS; day++)
    json_builder_add_double_value(json, s->reporting[track->series].weekdays[day]);
  json_builder_end_array(json);
}

gboolean brote_command_fit(BroteCall *call, GError **error) {
  BroteScenario *s = call->scenario;
  const BroteExtras *e = &call->extras;
  const BroteMethod method = s->method;
  BroteAssessment a;
  if (!s->data)
    return brote_fail_usage(error, _("A fit needs data (--data)"));
  if (call->options.data && !call->options.end)
    brote_observation_frame(s);
  g_strlcpy(s->display.view, "data", sizeof s->display.view);
  for (guint k = 0; e->weekdays && k < s->data->n_series; k++)
    s->reporting[k].estimate_weekdays = TRUE;
  if ((e->smooth && !set_smooth(s, e->smooth, error)) || (e->fit && !tick(s, e->fit, error)) ||
      !brote_option_choice("--loss", e->loss, brote_loss_names, &s->loss, error) ||
      !set_until(s, e->until, error) ||
      (e->out && brote_call_get_ending(call, (const char *const[]){"brote", NULL}, error) < 0) ||
      !brote_fit(s, NULL, error) || !brote_assess(s, &a, call->notices, error) ||
      (e->out && !brote_scenario_save(s, e->out, error)))
    return FALSE;
  if (e->out)
    brote_remedy_report_method(method, s, call->notices);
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
  g_autoptr(BroteObservation) o = brote_observation_new(s);
  for (const BroteTrack *track = o->tracks; track < o->tracks + o->n_tracks; track++) {
    if (brote_weekdays_are_estimated(track, s))
      add_weekdays(json, s, track);
    else if (e->weekdays && !track->derived)
      brote_notices_add(call->notices, "no-weekdays",
                        _("“%s” is no series of daily counts, so it gets no weekday pattern."),
                        track->name);
  }
  if (s->drift.on)
    add_reproduction(json, s, &o->tracks[0]);
  brote_json_print(json);
  return TRUE;
}
