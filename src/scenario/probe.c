#include "scenario/probe.h"

#include <string.h>

#include "base/text.h"
#include "scenario/phrases.h"

#define HIGHEST "max:"
#define FINAL "final:"

/* NULL if `text` is no probe. */
static const char *get_gauge_name(const char *text) {
  return g_str_has_prefix(text, HIGHEST) || g_str_has_prefix(text, FINAL) ? strchr(text, ':') + 1
                                                                          : NULL;
}

gboolean brote_probes_add(BroteProbes *probes, const BroteModel *model, const char *text,
                          GError **error) {
  if (!get_gauge_name(text))
    return brote_fail_usage(error, _("%s cannot be “%s”. Choose from: %s"), "--output", text,
                            "peak, peak_time, infections, max:NAME, final:NAME");
  if (probes->count == BROTE_MAX_PROBES)
    return brote_fail(error, _("At most %d results can be added to a sweep"), BROTE_MAX_PROBES);
  BroteProbe *probe = &probes->list[probes->count];
  probe->final = g_str_has_prefix(text, FINAL);
  if (!brote_gauge_find(model, get_gauge_name(text), &probe->gauge, error))
    return FALSE;
  probes->count++;
  return TRUE;
}

BroteProbes brote_probes_of(const BroteScenario *s, BroteOutput result) {
  BroteProbes probes = {.count = 0};
  if (result == BROTE_PROBED && *s->display.probe)
    brote_probes_add(&probes, s->model, s->display.probe, NULL);
  return probes;
}

BroteOutput brote_result_get(const BroteScenario *s) {
  const BroteProbes probes = brote_probes_of(s, BROTE_PROBED);
  return probes.count ? BROTE_PROBED : s->display.output;
}

gboolean brote_result_set(BroteScenario *s, const char *text, GError **error) {
  g_autofree char *lower = g_ascii_strdown(text, -1);
  BroteProbes probes = {.count = 0};
  const int output = brote_text_index(lower, brote_output_names);
  if (output < 0 && !brote_probes_add(&probes, s->model, text, error))
    return FALSE;
  s->display.output = output < 0 ? s->display.output : (BroteOutput)output;
  g_strlcpy(s->display.probe, output < 0 ? text : "", sizeof s->display.probe);
  return TRUE;
}

const char *brote_result_get_name(const BroteScenario *s) {
  return brote_result_get(s) == BROTE_PROBED ? s->display.probe
                                             : brote_output_names[s->display.output];
}

GStrv brote_result_list(const BroteModel *model) {
  g_autoptr(GStrvBuilder) list = g_strv_builder_new();
  g_auto(GStrv) gauges = brote_gauge_list(model);
  g_strv_builder_addv(list, (const char **)brote_output_names);
  for (GStrv name = gauges; *name; name++) {
    g_autofree char *highest = g_strconcat(HIGHEST, *name, NULL);
    g_autofree char *final = g_strconcat(FINAL, *name, NULL);
    g_strv_builder_add_many(list, highest, final, NULL);
  }
  return g_strv_builder_end(list);
}

char *brote_result_dup_label(const BroteModel *model, const char *text) {
  if (!get_gauge_name(text))
    return g_strdup(brote_phrase_output((BroteOutput)brote_text_index(text, brote_output_names)));
  g_autofree char *label = brote_gauge_dup_label(model, get_gauge_name(text));
  /* Translators: %s is a compartment or an output, such as "In hospital". */
  return g_strdup_printf(g_str_has_prefix(text, FINAL) ? _("%s, at the end") : _("%s, highest"),
                         label);
}

const char *brote_result_get_unit(const BroteScenario *s) {
  const BroteProbes probes = brote_probes_of(s, BROTE_PROBED);
  if (probes.count == 0)
    return s->display.output == BROTE_PEAK_TIME ? brote_phrase_units(s->unit) : _("people");
  const BroteGauge *gauge = &probes.list[0].gauge;
  return gauge->output ? ""
                       : brote_phrase_symbol_unit(s, (guint)brote_set_first(gauge->compartments));
}
