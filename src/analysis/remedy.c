#include "analysis/remedy.h"

#include "analysis/smooth-fit.h"
#include "base/text.h"
#include "scenario/phrases.h"
#include "solve/run.h"

static void take_as_totals(BroteScenario *draft, guint i) {
  g_autoptr(BroteData) data = brote_data_copy(draft->data);
  brote_text_set(&data->series[i].meaning, BROTE_MEANS_CUMULATIVE);
  if (data->query && i < data->query->n_recipes)
    brote_text_set(&data->query->recipes[i].meaning, BROTE_MEANS_CUMULATIVE);
  brote_scenario_set_data(draft, data);
  draft->differences = TRUE;
}

gboolean brote_remedy_apply(const BroteNotice *notice, BroteScenario *draft) {
  const guint index = notice->index;
  if (!draft->data)
    return FALSE;
  switch (notice->remedy) {
  case BROTE_REMEDY_DIFFERENCES:
    draft->differences = TRUE;
    return TRUE;
  case BROTE_REMEDY_TOTALS:
    if (index < draft->data->n_series)
      take_as_totals(draft, index);
    return TRUE;
  case BROTE_REMEDY_HOLD:
    draft->values[index] = notice->value;
    draft->roles[index].estimate = FALSE;
    return TRUE;
  case BROTE_REMEDY_SHARE:
    draft->reporting[index].estimate_share = TRUE;
    return TRUE;
  case BROTE_REMEDY_SMOOTH:
    draft->loss = BROTE_NEGBIN;
    return brote_smooth_prepare(draft, draft->model->beta, NULL);
  case BROTE_REMEDY_NEGBIN:
    draft->loss = BROTE_NEGBIN;
    return TRUE;
  default:
    return FALSE;
  }
}

char *brote_remedy_dup_label(const BroteNotice *notice, const BroteScenario *s) {
  switch (notice->remedy) {
  case BROTE_REMEDY_DIFFERENCES:
    return g_strdup(_("Fit New Cases"));
  case BROTE_REMEDY_TOTALS:
    return g_strdup(_("Take It as a Total"));
  case BROTE_REMEDY_HOLD:
    return g_strdup_printf(_("Hold It at %s"), brote_phrase_span(s->unit, 1 / notice->value).text);
  case BROTE_REMEDY_SHARE:
    return g_strdup(_("Estimate the Share"));
  case BROTE_REMEDY_SMOOTH:
    return g_strdup(_("Let β Change"));
  case BROTE_REMEDY_NEGBIN:
    return g_strdup(_("Allow for It"));
  default:
    return NULL;
  }
}

static gboolean is_sound(const BroteScenario *s, BroteMethod method) {
  g_autoptr(BroteRun) run =
      brote_run_solve(s, &(BroteSolve){.method = method, .figures_only = TRUE});
  return brote_run_is_sound(run);
}

void brote_remedy_steady_method(BroteScenario *draft) {
  if (draft->method != BROTE_REFERENCE && !is_sound(draft, draft->method) &&
      is_sound(draft, BROTE_REFERENCE))
    draft->method = BROTE_REFERENCE;
}

void brote_remedy_report_method(BroteMethod before, const BroteScenario *s, GPtrArray *notices) {
  if (s->method != before)
    brote_notices_add(notices, "method-changed",
                      _("The fitted rates are too fast for %s with a step of %s, so the method is "
                        "now the reference."),
                      brote_phrase_method(before), brote_phrase_span(s->unit, s->step).text);
}
