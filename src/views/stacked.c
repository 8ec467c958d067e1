/* The compartments one on top of the other. */
#include "scenario/campaigns.h"
#include "views/builders.h"
#include "views/strands.h"
#include "views/time-panels.h"

#define MAX_POINTS 1200
#define OPACITY 0.8

/* The sum of some compartments, less the vaccinated if `unvaccinated`. */
typedef struct {
  BroteSet set;
  gboolean unvaccinated;
} Edge;

static double height_of(const BroteScenario *s, Edge edge, const double *state) {
  return brote_scale_of(s) * (brote_model_sum(s->model, edge.set, state) -
                              (edge.unvaccinated ? state[s->model->n_compartments + 1] : 0));
}

static void add_area(BroteSheet *sheet, const BroteRun *run, Edge lower, Edge upper,
                     BroteColour colour, const char *label, gboolean keyed) {
  const gsize stride = run->n_rows / MAX_POINTS + 1;
  const BrotePen pen = {.shape = BROTE_AREA, .colour = colour, .alpha = OPACITY};
  BroteSeries *series = brote_panel_add_series(&sheet->figure->panels[0], pen, label);
  if (keyed)
    brote_figure_add_key(sheet->figure, pen, series->label);
  for (gsize next = 0; next < run->n_rows + stride - 1; next += stride) {
    const gsize row = MIN(next, run->n_rows - 1);
    brote_series_add_between(series, brote_run_time(run, row),
                             height_of(sheet->scenario, upper, brote_run_state(run, row)),
                             height_of(sheet->scenario, lower, brote_run_state(run, row)));
  }
}

gboolean brote_build_stacked(BroteStudy *study, BroteSheet *sheet, GError **error G_GNUC_UNUSED) {
  const BroteScenario *s = study->scenario;
  const BroteModel *model = s->model;
  const BroteRun *run = brote_study_get_curve(study, s->method);
  BrotePanel *panel = brote_add_people_panel(sheet);
  const gboolean lasting = brote_campaigns_last(s);
  const BroteSet shared = brote_campaigns_find_shared(s);
  Edge lower = {BROTE_NOBODY, FALSE};
  panel->y.exact = TRUE;
  panel->opaque = TRUE;
  brote_limit_axis(sheet, &panel->y, run, brote_scale_of(s));
  /* The infected lie on the axis, where their height can be read; the susceptible on top. */
  guint top = 0;
  BROTE_FOR_EACH (member, brote_model_find_base(model, model->symbols[model->waiting].base))
    top = (guint)member;
  for (guint k = 0, i = top; k < 2 * run->n; k++) {
    i = i + 1 < run->n ? i + 1 : 0;
    const BroteSet strand = brote_strand_at(s, i);
    if (BROTE_HAS(model->infected, i) != (k < run->n) || !brote_set_any(strand) ||
        BROTE_HAS(model->apart, i))
      continue;
    const Edge upper = {brote_set_join(lower.set, strand), FALSE}, split = {upper.set, TRUE};
    const BroteSymbol *symbol = &model->symbols[i];
    if (lasting && brote_set_any(shared) && brote_set_within(shared, strand)) {
      add_area(sheet, run, lower, split, brote_strand_get_colour(s, i),
               brote_set_count(strand) == 1 ? brote_model_get_label(model, i)
               : symbol->label              ? _(symbol->label)
                                            : symbol->base,
               TRUE);
      add_area(sheet, run, split, upper, brote_colour_of_vaccinated(model), _("Vaccinated"), TRUE);
    } else {
      add_area(sheet, run, lower, upper, brote_strand_get_colour(s, i),
               brote_strand_get_label(s, i), FALSE);
      brote_strand_add_key(s, i, sheet->figure, BROTE_AREA, OPACITY);
    }
    lower = upper;
  }
  if (!lasting)
    brote_add_vaccinated(sheet, panel, run);
  if (sheet->request.table)
    brote_tabulate_run(sheet->table, s, brote_study_get_run(study, s->method));
  return TRUE;
}
