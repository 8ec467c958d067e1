/* The intensive-care beds that are needed, against those that there are. */
#include "scenario/gauge.h"
#include "scenario/phrases.h"
#include "views/builders.h"
#include "views/rates-along-run.h"

#define LATER_ROWS 1000

static BroteGauge find_patients(const BroteScenario *s, double *share) {
  BroteGauge gauge;
  *share = brote_gauge_find(s->model, s->hospital, &gauge, NULL) ? 1 : s->icu_share;
  return *s->hospital ? gauge : (BroteGauge){s->model->prevalence, NULL};
}

static double beds(const BroteSystem *system, double t) {
  double share = 0;
  const BroteGauge gauge = find_patients(system->scenario, &share);
  return gauge.output
             ? brote_expr_value(gauge.output, system->registers, t)
             : share * brote_model_sum(system->model, gauge.compartments, system->registers);
}

static const BroteDerived curve = {.derive = beds};

static void add_beds(BroteSheet *sheet, BrotePanel *panel, const BroteScenario *of,
                     const BroteRun *run, BrotePen pen, const char *label) {
  brote_derived_add(&curve, sheet, panel, of, run, pen, label);
}

typedef struct {
  double span, first; /* how long in all, and since when */
  gboolean at_end;
} Excess;

/* Where a run needs more beds than there are, from the time `from` on. */
static Excess find_excess(const BroteScenario *s, const BroteRun *run, double from) {
  Excess excess = {0, NAN, FALSE};
  double before = 0, share = 0;
  const BroteGauge gauge = find_patients(s, &share);
  g_autofree double *traced = gauge.output ? brote_run_trace(s, NULL, run, gauge.output) : NULL;
  for (gsize row = 0; row < run->n_rows; row++) {
    const double t = brote_run_time(run, row), start = brote_run_time(run, row ? row - 1 : 0),
                 now = (traced ? traced[row]
                               : share * brote_model_sum(s->model, gauge.compartments,
                                                         brote_run_state(run, row))) -
                       s->icu_beds;
    if (MAX(before, now) > 0 && t > from) {
      const double span = (t - MAX(start, from)) *
                          (MIN(before, now) >= 0 ? 1 : MAX(before, now) / fabs(now - before));
      if (excess.span == 0)
        excess.first = before > 0 ? start : t - span;
      excess.span += span;
    }
    excess.at_end = now > 0;
    before = now;
  }
  return excess;
}

/* The same after the end, from the reference: until the epidemic is over or, where the disease
 * stays, through its next waves. */
static Excess find_later_excess(const BroteStudy *study, const BroteKeyFigures *f) {
  g_autoptr(BroteScenario) longer = brote_scenario_copy(study->scenario);
  const double end = longer->end;
  longer->end = f->crowded_until;
  longer->step = longer->end / LATER_ROWS;
  g_autoptr(BroteRun) run = brote_run_solve(
      longer,
      &(BroteSolve){.method = BROTE_REFERENCE, .tolerance = 1e-8, .progress = study->progress});
  return find_excess(longer, run, end);
}

static void note_capacity(BroteStudy *study, BroteSheet *sheet) {
  const BroteScenario *s = study->scenario;
  const BroteKeyFigures *f = &sheet->figures;
  const Excess now = find_excess(s, brote_study_get_curve(study, s->method), 0);
  const Excess later =
      f->crowded_until > s->end ? find_later_excess(study, f) : (Excess){0, NAN, FALSE};
  const BroteNumber span = brote_phrase_span(s->unit, now.span),
                    whole = brote_phrase_span(s->unit, now.span + later.span),
                    first = brote_phrase_moment(s->unit, later.first);
  const gboolean goes_on = later.at_end || f->fate == BROTE_FATE_ENDEMIC;
  if (f->fate == BROTE_FATE_UNKNOWN && now.span == 0)
    brote_note(sheet, _("Capacity is not exceeded so far."));
  else if (f->fate == BROTE_FATE_UNKNOWN)
    brote_note(sheet, _("Capacity is exceeded for %s so far."), span.text);
  else if (later.span == 0 && now.span == 0)
    brote_note(sheet, _("Capacity is never exceeded."));
  else if (later.span == 0)
    brote_note(sheet, _("Capacity is exceeded for %s."), span.text);
  else if (now.span == 0 && goes_on)
    brote_note(sheet, _("Capacity is exceeded after the run ends, from %s."), first.text);
  else if (now.span == 0)
    brote_note(sheet, _("Capacity is exceeded after the run ends: from %s, for %s."), first.text,
               whole.text);
  else if (goes_on)
    brote_note(sheet, _("Capacity is exceeded for %s so far, and also after the run ends."),
               span.text);
  else
    brote_note(sheet, _("Capacity is exceeded for %s so far, and for %s in the end."), span.text,
               whole.text);
}

gboolean brote_build_beds(BroteStudy *study, BroteSheet *sheet, GError **error) {
  const BroteScenario *s = study->scenario;
  if (s->icu_share == 0 && !*s->hospital)
    return brote_fail(error, _("Nobody needs intensive care. Set its share under Measures."));
  brote_derived_build(&curve, add_beds, study, sheet,
                      *s->hospital ? _("Beds") : _("Intensive-care beds"), _("Beds needed"));
  BrotePanel *panel = &sheet->figure->panels[0];
  g_autofree char *patients = brote_gauge_dup_label(s->model, s->hospital);
  if (*s->hospital) {
    brote_note(sheet, _("The beds are for: %s."), patients);
  } else {
    brote_add_peak(sheet, panel, s->icu_share);
    brote_note(sheet, _("%s of the infected need a bed."), brote_show_percent(s->icu_share).text);
  }
  if (s->icu_beds == 0)
    return TRUE;
  panel->y.include.high = s->icu_beds;
  brote_panel_add_mark(panel,
                       (BroteMark){.kind = BROTE_LEVEL,
                                   .y = s->icu_beds,
                                   .colour = BROTE_INK,
                                   .label = brote_figure_print(sheet->figure, _("Capacity %s"),
                                                               brote_show(s->icu_beds, 3).text)});
  note_capacity(study, sheet);
  return TRUE;
}
