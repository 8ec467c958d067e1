/* The observed series against the model, with the residuals beneath. */
#include "analysis/assessment.h"

#include "model/links.h"
#include "scenario/doubts.h"
#include "scenario/phrases.h"
#include "views/builders.h"
#include "views/data-panels.h"

#define CURVE_POINTS 300
#define MEAN_DAYS 7

static const char *meaning_of(const BroteScenario *s, const BroteTrack *track) {
  return track->sees == BROTE_SEES_NEW          ? _("New cases")
         : track->sees == BROTE_SEES_CUMULATIVE ? _("Cumulative cases")
                                                : brote_label_in(s, track->set);
}

/* A series that is named only "I" is called by the compartment's label. */
static const char *name_of(const BroteScenario *s, const BroteTrack *track) {
  return g_str_equal(track->name, track->key) ? meaning_of(s, track) : track->name;
}

static BroteColour colour_of(const BroteModel *model, const BroteTrack *track) {
  return track->sees == BROTE_SEES_NEW          ? BROTE_ORANGE
         : track->sees == BROTE_SEES_CUMULATIVE ? BROTE_PURPLE
                                                : brote_colour_of_set(model, track->set);
}

/* Centred, so that the mean does not move the peak. */
static double mean_around(const BroteScenario *s, const BroteTrack *track, guint index) {
  const double reach = MEAN_DAYS / 2.0 / brote_unit_get_days(s->unit),
               time = brote_track_datum(track, index)->time;
  double sum = 0;
  guint first = index, count = 0;
  while (first > 0 && index - first < 100 &&
         time - brote_track_datum(track, first - 1)->time < reach)
    first--;
  for (; first + count < track->data->len && count < 200 &&
         brote_track_datum(track, first + count)->time - time < reach;
       count++)
    sum += brote_track_datum(track, first + count)->value;
  return sum / count;
}

/* The model's value of a track at the times `at`, which start from its interval. */
static void predict_curve(const BroteScenario *s, const BroteTrack *track, const double *at,
                          double *values, BroteProgress *progress) {
  double times[CURVE_POINTS + 1] = {0};
  const gboolean is_new = track->sees == BROTE_SEES_NEW;
  for (guint pass = 0; pass <= (guint)is_new; pass++) {
    for (guint i = 0; i < CURVE_POINTS; i++)
      times[i + 1] = MAX(at[i] - pass * track->interval, 0);
    g_autoptr(BroteRun) run = brote_run_solve(s, &(BroteSolve){.method = BROTE_REFERENCE,
                                                               .times = times,
                                                               .n_times = CURVE_POINTS + 1,
                                                               .tolerance = 1e-12,
                                                               .progress = progress});
    for (int i = 0; i < CURVE_POINTS; i++)
      values[i] = pass ? values[i] - brote_track_predict(track, s->model, run, i + 1, 0)
                       : brote_track_predict(track, s->model, run, i + 1, 0);
  }
}

/* Whether people join the population at all or, if `net`, faster than they leave it. */
static gboolean gains_people(BroteStudy *study, gboolean net) {
  const BroteModel *model = study->scenario->model;
  const BroteSet people = brote_model_get_people(model);
  const BroteRun *run = brote_study_get_run(study, BROTE_REFERENCE);
  gboolean joined = FALSE, grown = FALSE;
  for (guint f = 0; f < model->n_flows; f++)
    joined |= BROTE_HAS(people, model->flows[f].to) && !BROTE_HAS(people, model->flows[f].from);
  for (gsize row = 0; row < run->n_rows && joined; row++)
    grown |= brote_model_sum(model, people, brote_run_state(run, row)) >
             (1 + 1e-6) * brote_scenario_get_population(study->scenario);
  return net ? grown : joined;
}

static gboolean infects_again(const BroteModel *model) {
  g_autofree BroteGraph *moves = brote_graph_new(model);
  BroteSet at_risk = BROTE_NOBODY, cases = BROTE_NOBODY;
  for (const BroteFlow *flow = model->flows; flow < model->flows + model->n_flows; flow++) {
    brote_graph_join(moves, flow->from, flow->to);
    if (flow->counted) {
      brote_set_add(&at_risk, flow->from);
      brote_set_add(&cases, flow->to);
    }
  }
  return brote_set_overlap(brote_graph_reach(moves, cases, BROTE_NOBODY), at_risk);
}

/* The most that a track can be: N, or the top of its interval where N was estimated. */
static double ceiling_of(BroteStudy *study, const BroteTrack *track, const BroteAssessment *fit) {
  const BroteModel *model = study->scenario->model;
  const BroteSet people = brote_model_get_people(model);
  if (brote_set_any(track->set) ? !brote_set_within(track->set, people) || gains_people(study, TRUE)
                                : infects_again(model) || gains_people(study, FALSE))
    return INFINITY;
  for (guint j = 0; j < fit->n_unknowns; j++)
    if (fit->unknowns[j].symbol == (int)model->n_compartments)
      return isnan(fit->estimates[j].high) ? INFINITY : fit->estimates[j].high;
  return brote_scenario_get_population(study->scenario);
}

static void add_band(BroteStudy *study, BroteSheet *sheet, const BroteTrack *track,
                     const BroteAssessment *fit, const double *at, const double *values) {
  const BroteScenario *s = study->scenario;
  g_autofree double *moved = g_new(double, (gsize)fit->n_unknowns *CURVE_POINTS);
  for (guint j = 0; j < fit->n_unknowns; j++) {
    g_autoptr(BroteScenario) nudged = brote_assessment_nudge(fit, s, j);
    predict_curve(nudged, track, at, &moved[(gsize)j * CURVE_POINTS], study->progress);
  }
  const BrotePen pen = {
      .shape = BROTE_AREA, .colour = colour_of(s->model, track), .alpha = 0.22, .unranged = TRUE};
  const double ceiling = ceiling_of(study, track, fit);
  BroteSeries *band = brote_panel_add_series(&sheet->figure->panels[0], pen, NULL);
  for (guint i = 0; i < CURVE_POINTS; i++) {
    double changes[BROTE_MAX_UNKNOWNS];
    for (guint j = 0; j < fit->n_unknowns; j++)
      changes[j] = moved[j * CURVE_POINTS + i] - values[i];
    const double spread =
        fmin(brote_assessment_spread(fit, changes), 1e3 * brote_scenario_get_population(s));
    brote_series_add_between(band, at[i], MIN(values[i] + spread, ceiling),
                             MAX(values[i] - spread, 0));
  }
  brote_figure_add_key(sheet->figure, pen, _("95 % band"));
}

static void add_curve(BroteStudy *study, BroteSheet *sheet, const BroteTrack *track,
                      const BroteAssessment *fit) {
  const BroteScenario *s = study->scenario;
  BrotePanel *panel = &sheet->figure->panels[0];
  const double start =
      track->sees == BROTE_SEES_NEW ? MIN(track->interval, panel->x.limit.high) : 0;
  double at[CURVE_POINTS], values[CURVE_POINTS];
  for (guint i = 0; i < CURVE_POINTS; i++)
    at[i] = start + (panel->x.limit.high - start) * i / (CURVE_POINTS - 1);
  predict_curve(s, track, at, values, study->progress);
  if (fit)
    add_band(study, sheet, track, fit, at, values);
  const BrotePen pen = {.colour = colour_of(s->model, track)};
  const char *label = brote_figure_print(sheet->figure, "%s, %s", meaning_of(s, track), _("model"));
  BroteSeries *series = brote_panel_add_series(panel, pen, label);
  for (guint i = 0; i < CURVE_POINTS; i++)
    brote_series_add(series, at[i], values[i]);
  brote_figure_add_key(sheet->figure, pen, label);
}

/* Returns the largest value. */
static double add_points(BroteSheet *sheet, const BroteTrack *track, const BroteRun *run) {
  const BroteScenario *s = sheet->scenario;
  const char *name = name_of(s, track);
  const BrotePen pen = {.shape = BROTE_POINTS,
                        .colour = colour_of(s->model, track),
                        .weight = track->data->len > 150 ? 0.65 : 1};
  const char *label =
      s->display.smooth ? brote_figure_print(sheet->figure, _("%s, 7-day mean"), name) : name;
  BroteSeries *points = brote_panel_add_series(&sheet->figure->panels[0], pen, label);
  BroteSeries *residuals = brote_panel_add_series(
      &sheet->figure->panels[1],
      (BrotePen){
          .shape = BROTE_POINTS, .colour = pen.colour, .filled = TRUE, .weight = 0.85 * pen.weight},
      name);
  double largest = 0;
  brote_figure_add_key(sheet->figure, pen, label);
  for (guint i = 0; i < track->data->len; i++) {
    const BroteDatum *datum = brote_track_datum(track, i);
    const double model = brote_track_predict(track, s->model, run, datum->at, datum->from);
    largest = MAX(largest, datum->value);
    brote_series_add(points, datum->time,
                     s->display.smooth ? mean_around(s, track, i) : datum->value);
    brote_series_add(residuals, datum->time, datum->value - model);
    if (!sheet->request.table)
      continue;
    brote_table_add_word(sheet->table, name);
    brote_tabulate_date(sheet, datum->time);
    brote_table_add_numbers(sheet->table,
                            (double[]){datum->time, datum->value, model, datum->value - model}, 4);
  }
  return largest;
}

static void add_estimate(BroteSheet *sheet, const char *name, BroteEstimate estimate) {
  if (sheet->n_headline == BROTE_MAX_KEY_FIGURES || isnan(estimate.value))
    return;
  BroteKeyFigure *tile = &sheet->headline[sheet->n_headline++];
  *tile = (BroteKeyFigure){
      .label = brote_figure_print(sheet->figure, "%s", name),
      .value = brote_show(estimate.doubt == BROTE_DOUBT_UNDETERMINED ? NAN : estimate.value, 4)};
  if (estimate.doubt)
    g_strlcpy(tile->detail.text, brote_doubt_get_word(estimate.doubt), sizeof tile->detail.text);
  else if (estimate.low < estimate.high)
    tile->detail = brote_phrase_interval(estimate.low, estimate.value, estimate.high, &tile->value);
}

static void add_figure(BroteSheet *sheet, const char *name, double value) {
  add_estimate(sheet, name, (BroteEstimate){.value = value});
}

/* The root mean square of the residuals of the fitted times, or of those after them. */
static double rmse_of(const BroteSheet *sheet, gboolean forecast) {
  const GPtrArray *residuals = sheet->figure->panels[1].series;
  const double until = sheet->scenario->fit_until > 0 ? sheet->scenario->fit_until : INFINITY;
  double sum = 0, count = 0;
  for (guint k = 0; k < residuals->len; k++) {
    const BroteSeries *series = residuals->pdata[k];
    for (guint i = 0; i < series->points->len; i++) {
      const BroteXY *point = brote_series_point(series, i);
      if (isnan(point->y) || brote_time_reached(until, point->x) == forecast)
        continue;
      sum += point->y * point->y;
      count++;
    }
  }
  return count > 0 ? sqrt(sum / count) : NAN;
}

static void describe_fit(BroteSheet *sheet, const BroteAssessment *fit) {
  const BroteScenario *s = sheet->scenario;
  sheet->n_headline = 0;
  for (guint j = 0; fit && j < fit->n_unknowns; j++) {
    g_autofree char *name = brote_unknown_dup_name(&fit->unknowns[j], s, TRUE);
    add_estimate(sheet, name, fit->estimates[j]);
  }
  if (fit)
    add_estimate(sheet, "R₀", fit->r0);
  else
    add_estimate(sheet, "R₀",
                 (BroteEstimate){.value = sheet->figures.r0, .doubt = brote_doubt_of_r0(s)});
  if (fit && !fit->all_determined)
    add_estimate(sheet, _("Growth rate"), fit->growth_rate);
  add_figure(sheet, _("RMSE"), fit ? fit->rmse : rmse_of(sheet, FALSE));
  add_figure(sheet, _("RMSE of the forecast"), rmse_of(sheet, TRUE));
  if (fit)
    add_figure(sheet, _("AIC"), fit->aic);
  if (fit)
    brote_note(sheet, _("%s on %u points, with 95 %% intervals."), brote_phrase_loss(s->loss),
               fit->n_points);
  else
    brote_note(sheet, _("Not fitted yet: the curve shows the present values of the parameters."));
  for (guint i = 0; i < 2 && s->fit_until > 0; i++)
    brote_panel_add_mark(&sheet->figure->panels[i], (BroteMark){.kind = BROTE_SPAN,
                                                                .x = s->fit_until,
                                                                .x_end = 1e300,
                                                                .colour = BROTE_GREY,
                                                                .label = i ? NULL : _("Forecast")});
}

gboolean brote_build_data(BroteStudy *study, BroteSheet *sheet, GError **error) {
  const BroteScenario *s = study->scenario;
  g_autoptr(BroteObservation) o = brote_observation_new(s);
  if (!brote_observation_check(o, error))
    return FALSE;
  g_autoptr(BroteRun) run = brote_observation_solve(
      o, s, (BroteSolve){.method = BROTE_REFERENCE, .progress = study->progress});
  BrotePanel *panel = brote_add_data_panels(sheet, o, _("People"), _("Data − model"));
  if (sheet->request.table) {
    brote_table_add_columns(sheet->table, _("Series"), s->data->origin ? _("Date") : NULL, NULL);
    brote_table_add_columns(sheet->table, "t", _("Data"), _("Model"), _("Data − model"), NULL);
  }
  BroteAssessment fit;
  const gboolean fitted = brote_fit_is_current(s) && brote_assess(s, &fit, sheet->notices, NULL);
  double largest = 0;
  for (guint k = 0; k < o->n_tracks; k++) {
    const BroteTrack *track = &o->tracks[k];
    add_curve(study, sheet, track, fitted && !track->derived ? &fit : NULL);
    const double top = add_points(sheet, track, run);
    largest = MAX(largest, top);
  }
  describe_fit(sheet, fitted ? &fit : NULL);
  /* This page is about the data: a model far above them must not flatten them. */
  if (largest > 0)
    panel->y.limit.high = (s->display.log ? 100 : 2.5) * largest;
  return TRUE;
}
