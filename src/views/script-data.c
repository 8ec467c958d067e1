#include "views/script-data.h"

#include "analysis/observation.h"

#define NUMBERS_PER_LINE 12

static void write_counted(const BroteTrack *track, const BroteCoder *coder, GString *out) {
  const BroteModel *model = coder->model;
  const gsize start = out->len;
  if (track->output) {
    brote_coder_write(coder, track->output, out);
    return;
  }
  for (guint i = 0; i < model->n_compartments && track->sees == BROTE_SEES_PEOPLE; i++)
    if (BROTE_HAS(track->set, i))
      g_string_append_printf(out, "%s%s", out->len > start ? " + " : "", coder->names[i]);
  for (guint f = 0; f < model->n_flows && track->sees != BROTE_SEES_PEOPLE; f++) {
    if (!(track->flows ? track->flows[f] : model->flows[f].counted))
      continue;
    brote_coder_write(coder, model->flows[f].written,
                      g_string_append(out, out->len > start ? " + (" : "("));
    g_string_append_c(out, ')');
  }
  g_string_append(out, out->len > start ? "" : "0");
}

GString *brote_script_write_observed(const BroteScenario *s, const BroteCoder *coder) {
  g_autoptr(BroteObservation) o = brote_observation_new(s);
  GString *out = g_string_new(NULL);
  for (guint k = 0; k < o->n_tracks; k++)
    write_counted(&o->tracks[k], coder, g_string_append(out, k ? ", " : ""));
  return out;
}

/* A column's name is the user's text, and must not become code. Both languages read it alike. */
static void write_text(const char *text, GString *out) {
  g_string_append_c(out, '"');
  for (; *text; text++) {
    if (*text == '"' || *text == '\\')
      g_string_append_c(out, '\\');
    g_string_append_c(out, g_ascii_iscntrl(*text) ? ' ' : *text);
  }
  g_string_append_c(out, '"');
}

static void write_points(const BroteTrack *track, gboolean times, gboolean python, GString *out) {
  g_string_append_printf(out, python ? ",\n           %s=[" : ",\n       %s = c(",
                         times ? "times" : "counts");
  for (guint i = 0; i < track->data->len; i++) {
    const BroteDatum *datum = brote_track_datum(track, i);
    g_string_append(out, i == 0 ? "" : i % NUMBERS_PER_LINE ? ", " : ",\n                  ");
    g_string_append(out, brote_number_exact(times ? datum->time : datum->value).text);
  }
  g_string_append_c(out, python ? ']' : ')');
}

GString *brote_script_write_data(const BroteScenario *s, const BroteCoder *coder) {
  static const char *const kinds[] = {
      [BROTE_SEES_PEOPLE] = "level", [BROTE_SEES_NEW] = "new", [BROTE_SEES_CUMULATIVE] = "total"};
  const BroteModel *model = s->model;
  g_autoptr(BroteObservation) o = brote_observation_new(s);
  GString *out = g_string_new(NULL);
  double values[BROTE_MAX_SYMBOLS];
  brote_scenario_resolve(s, s->values, values);
  const double infected =
      brote_model_sum(model, brote_set_without(model->infected, model->apart), values);
  for (const BroteTrack *track = o->tracks; track < o->tracks + o->n_tracks; track++) {
    const BroteReporting r = track->derived ? BROTE_FULL_REPORTING : s->reporting[track->series];
    g_string_append(out, out->len ? "," : "");
    write_text(track->name,
               g_string_append(out, coder->python ? "\n    Series(name=" : "\n  list(name = "));
    g_string_append_printf(
        out,
        coder->python
            ? ", kind=\"%s\", start=%s, interval=%s, share=%s, delay=%s, spread=%s"
            : ", kind = \"%s\", start = %s, interval = %s, share = %s, delay = %s, spread = %s",
        kinds[track->sees],
        brote_number_exact(track->sees == BROTE_SEES_CUMULATIVE && !track->flows ? infected : 0)
            .text,
        brote_number_exact(track->interval).text, brote_number_exact(r.share).text,
        brote_number_exact(r.delay).text, brote_number_exact(r.spread).text);
    write_points(track, TRUE, coder->python, out);
    write_points(track, FALSE, coder->python, out);
    g_string_append_c(out, ')');
  }
  return out;
}
