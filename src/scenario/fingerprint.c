#include "scenario/fingerprint.h"

/* Adds nothing for a scenario that uses none of these, so its digest is that of format 1. */
static void add_drift_and_reporting(const BroteScenario *s, GArray *numbers) {
  const BroteDrift *drift = &s->drift;
  if (drift->on) {
    g_array_append_vals(numbers,
                        (double[]){drift->symbol, drift->start, drift->spacing, drift->shift}, 4);
    g_array_append_vals(numbers, drift->knots, drift->n_knots);
  }
  for (guint k = 0; k < BROTE_MAX_SERIES; k++) {
    const BroteReporting *r = &s->reporting[k];
    if (brote_reporting_is_plain(r))
      continue;
    g_array_append_vals(numbers,
                        (double[]){k, r->share, r->delay, r->spread, r->estimate_share,
                                   r->estimate_delay, r->estimate_weekdays},
                        7);
    g_array_append_vals(numbers, r->weekdays, BROTE_WEEKDAYS);
  }
}

/* Saved files hold this digest, so a change to it makes their fits look out of date. */
char *brote_fit_dup_fingerprint(const BroteScenario *s) {
  g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA1);
  g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(double));
  g_array_append_vals(
      numbers, (double[]){s->per_pair, s->unit, s->offset, s->loss, s->fit_until, s->differences},
      6);
  for (guint i = 0; i < s->model->n_symbols; i++)
    if (brote_model_is_free(s->model, i))
      g_array_append_vals(numbers, (double[]){s->values[i], s->roles[i].estimate}, 2);
  for (guint i = 0; i < s->measures->len; i++) {
    const BroteMeasure *m = brote_scenario_measure(s, i);
    g_array_append_vals(
        numbers, (double[]){m->symbol, m->from, m->to, brote_measure_get_rate(m, 1), m->estimate},
        5);
    if (m->estimate_from || m->estimate_to)
      g_array_append_vals(numbers, (double[]){m->estimate_from, m->estimate_to}, 2);
    g_checksum_update(sum, (const guchar *)m->aim, -1);
    g_checksum_update(sum, (const guchar *)(m->sets ? "=" : ""), -1);
  }
  add_drift_and_reporting(s, numbers);
  g_checksum_update(sum, (const guchar *)s->model->text, -1);
  g_checksum_update(sum, (const guchar *)numbers->data, (gssize)(numbers->len * sizeof(double)));
  for (guint i = 0; s->data && i < s->data->n_series; i++) {
    const BroteObserved *series = &s->data->series[i];
    g_checksum_update(sum, (const guchar *)series->meaning, -1);
    g_checksum_update(sum, (const guchar *)series->points->data,
                      (gssize)(series->points->len * sizeof(BrotePoint)));
  }
  return g_strdup(g_checksum_get_string(sum));
}

gboolean brote_fit_is_current(const BroteScenario *s) {
  g_autofree char *fingerprint = *s->fitted ? brote_fit_dup_fingerprint(s) : NULL;
  return g_strcmp0(fingerprint, s->fitted) == 0;
}
