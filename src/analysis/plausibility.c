#include "analysis/plausibility.h"

#include "model/catalogue.h"

#define LEAST_REPORTS 10
#define LEAST_TO_SMOOTH 20    /* points */
#define SHORTEST_ILLNESS 0.75 /* days */
#define SHORTEST_STAGE 0.25
#define LONGEST_ILLNESS (40 * 365.25)
#define HIGHEST_R0 100
#define SMALL_OUTBREAK 0.2 /* of N */

/* New cases rise without a fall too, while they grow exponentially. A total goes on rising, or
 * stands still, after its growth has slowed. */
static gboolean looks_cumulative(const BroteTrack *track) {
  const guint n = track->data->len;
  if (track->sees != BROTE_SEES_NEW || n < LEAST_REPORTS)
    return FALSE;
  const BroteDatum *data = brote_track_datum(track, 0);
  guint rises = 0, falls = 0, half = 0;
  for (guint i = 1; i < n; i++) {
    rises += data[i].value > data[i - 1].value;
    falls += data[i].value < data[i - 1].value;
    half = data[i].value <= data[n - 1].value / 2 ? i : half;
  }
  return rises >= LEAST_REPORTS / 2 && falls * 8 <= rises && (n - half) * 5 > n && n - half >= 8 &&
         data[n - 1].value > 2 * data[0].value;
}

gboolean brote_plausibility_report_totals(const BroteScenario *s, const BroteTrack *track,
                                          GPtrArray *notices) {
  const BroteObserved *series = track->derived ? NULL : &s->data->series[track->series];
  if (!series || g_str_equal(series->meaning, BROTE_MEANS_CUMULATIVE) || !looks_cumulative(track))
    return FALSE;
  BroteNotice *notice = brote_notices_add(
      notices, "looks-cumulative",
      _("“%s” hardly ever falls, so it looks like a running total, but it is being "
        "taken for new cases."),
      track->name);
  notice->remedy =
      g_str_equal(series->meaning, BROTE_MEANS_NEW) ? BROTE_REMEDY_TOTALS : BROTE_REMEDY_NONE;
  notice->index = (guint)track->series;
  return TRUE;
}

/* Of the first series that is fitted. */
typedef struct {
  gboolean small; /* beside a population that is given, and taken to be fully reported */
  gboolean over;  /* one wave, which has come down again */
} Outbreak;

static Outbreak size_up(const BroteProblem *p) {
  const BroteScenario *s = p->scenario;
  const BroteTrack *track = p->targets[0].track;
  const BroteReporting *reporting = &s->reporting[track->series];
  double total = 0, largest = 0, late = 0;
  guint n = 0;
  for (; n < p->n_targets && p->targets[n].track == track; n++) {
    total += p->targets[n].datum->value;
    largest = MAX(largest, p->targets[n].datum->value);
  }
  for (guint i = n - 1 - n / 10; i < n; i++)
    late = MAX(late, p->targets[i].datum->value);
  return (Outbreak){
      .small = !s->roles[s->model->n_compartments].estimate && !reporting->estimate_share &&
               (track->sees == BROTE_SEES_NEW ? total : largest) <
                   SMALL_OUTBREAK * reporting->share * brote_scenario_get_population(s),
      .over = late < largest / 4};
}

void brote_plausibility_prescribe(const BroteProblem *p, BroteNotice *notice) {
  const BroteScenario *s = p->scenario;
  const Outbreak outbreak = size_up(p);
  const gboolean can_smooth = s->model->beta >= 0 && p->n_targets >= LEAST_TO_SMOOTH;
  if (s->drift.on)
    return;
  notice->index = (guint)p->targets[0].track->series;
  notice->remedy = outbreak.small && (outbreak.over || !can_smooth) ? BROTE_REMEDY_SHARE
                   : can_smooth                                     ? BROTE_REMEDY_SMOOTH
                                                                    : BROTE_REMEDY_NONE;
}

/* Whether it is the rate at which people leave a stage of the infection. */
static gboolean ends_a_stage(const BroteModel *model, int symbol) {
  if (symbol < 0 || symbol == model->beta || !brote_model_is_rate(model, (guint)symbol))
    return FALSE;
  for (const BroteFlow *flow = model->flows; flow < model->flows + model->n_flows; flow++)
    if (brote_expr_uses(flow->rate, (guint)symbol) && BROTE_HAS(model->infected, flow->from) &&
        !flow->counted)
      return TRUE;
  return FALSE;
}

static const char *get_cause(const BroteProblem *p, gboolean fast) {
  if (!fast)
    return _("The data show too little decline to tell it.");
  return size_up(p).small ? _("The counts are few for this population: probably only a share is "
                              "reported, or transmission changed.")
                          : _("Counts alone say little about it.");
}

gboolean brote_plausibility_report_rate(const BroteProblem *p, int symbol, GPtrArray *notices) {
  const BroteScenario *s = p->scenario;
  const BroteModel *model = s->model;
  if (!ends_a_stage(model, symbol))
    return FALSE;
  const gboolean recovery = symbol == model->gamma;
  const double unit = brote_unit_get_days(s->unit), days = unit / s->values[symbol],
               shortest = recovery ? SHORTEST_ILLNESS : SHORTEST_STAGE;
  const gboolean fast = days < shortest;
  if (!fast && !(recovery && days > LONGEST_ILLNESS))
    return FALSE;
  if (!notices)
    return TRUE;
  g_autofree char *span = g_strdup_printf(fast ? _("%s hours") : _("%s years"),
                                          brote_show(fast ? 24 * days : days / 365.25, 2).text);
  BroteNotice *notice =
      brote_notices_add(notices, "implausible",
                        recovery ? _("This %s means being infectious for %s, which no disease is. "
                                     "%s Hold the period at a known value.")
                                 : _("This %s means a stage of %s, which no disease has. %s Hold "
                                     "the period at a known value."),
                        model->symbols[symbol].glyph, span, get_cause(p, fast));
  /* In a model without a latent stage, the time infectious is the serial interval. */
  const double usual =
      recovery && s->serial_mean > 0 && brote_set_count(model->infected) == 1
          ? unit / s->serial_mean
          : model->symbols[symbol].value * (brote_model_is_bundled(model) ? unit : 1);
  if (p->n_unknowns > 1 && usual > 0 && unit / usual >= shortest) {
    notice->remedy = BROTE_REMEDY_HOLD;
    notice->index = (guint)symbol;
    notice->value = usual;
  }
  return TRUE;
}

gboolean brote_plausibility_report_r0(const BroteProblem *p, double r0, GPtrArray *notices) {
  /* Diseases with vectors do reach the hundreds. */
  if (!(r0 > HIGHEST_R0 && isfinite(r0)) || brote_set_any(p->scenario->model->apart))
    return FALSE;
  if (notices && !brote_notices_find(notices, "implausible"))
    brote_notices_add(notices, "implausible",
                      _("No disease has an R₀ of %s. Check what the series counts, and estimate "
                        "the initial cases too."),
                      brote_show(r0, 3).text);
  return TRUE;
}
