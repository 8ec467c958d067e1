/* R(t), the cases that one case causes at each time. */
#include "model/threshold.h"
#include "scenario/phrases.h"
#include "views/builders.h"
#include "views/rates-along-run.h"

static double reproduction(const BroteSystem *system, double t) {
  return brote_threshold_reproduction(system->model, system->registers, t);
}

static const BroteDerived curve = {.derive = reproduction, .ratio = TRUE};

static void add_reproduction(BroteSheet *sheet, BrotePanel *panel, const BroteScenario *of,
                             const BroteRun *run, BrotePen pen, const char *label) {
  brote_derived_add(&curve, sheet, panel, of, run, pen, label);
}

gboolean brote_build_reproduction(BroteStudy *study, BroteSheet *sheet, GError **error) {
  if (!isfinite(sheet->figures.r0))
    return brote_fail(error, _("A reproduction number exists only where people are infected and "
                               "later stop being infectious."));
  const BroteSeries *series =
      brote_derived_build(&curve, add_reproduction, study, sheet, _("Cases per case"), "R(t)");
  BrotePanel *panel = &sheet->figure->panels[0];
  panel->y.include.high = 1.1;
  brote_panel_add_mark(
      panel, (BroteMark){.kind = BROTE_LEVEL, .y = 1, .colour = BROTE_INK, .label = "R(t) = 1"});
  brote_note(sheet, _("The epidemic grows while R(t) is above 1."));
  for (guint i = 1; i < series->points->len; i++) {
    const BroteXY *a = brote_series_point(series, i - 1), *b = a + 1;
    if (!(a->y > 1 && b->y <= 1))
      continue;
    brote_note(sheet, _("It first falls below 1 at %s."),
               brote_phrase_moment(study->scenario->unit,
                                   a->x + (b->x - a->x) * (a->y - 1) / (a->y - b->y))
                   .text);
    break;
  }
  return TRUE;
}
