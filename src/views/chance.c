/* Outbreaks left to chance: their paths under the curves, and the histogram of their sizes. */
#include "analysis/ensemble.h"
#include "scenario/phrases.h"
#include "views/builders.h"
#include "views/strands.h"
#include "views/uncertainty-band.h"

#define SAMPLE_PATHS 16
#define BINS 50
#define QUICK_SECONDS 0.025

/* An outbreak is small beside the whole epidemic, however little of that the run holds. */
static double find_minor_limit(const BroteSheet *sheet) {
  const BroteKeyFigures *f = &sheet->figures;
  return brote_ensemble_get_minor_limit(
      sheet->scenario, isfinite(f->eventual.infections) ? f->eventual.infections : f->infections);
}

/* Each effort has four times as long as the one before, so the results stream in. */
static BroteEnsemble *run(BroteStudy *study, BroteSheet *sheet, gboolean with_paths,
                          GError **error) {
  const BroteScenario *s = study->scenario;
  const int effort = sheet->request.effort;
  BroteEnsemble *e = brote_ensemble_run(
      s, with_paths, effort < BROTE_EFFORT_FULL ? ldexp(QUICK_SECONDS, 2 * effort) : INFINITY,
      study->progress, error);
  if (!e)
    return NULL;
  const double theory = brote_extinction_in_theory(s);
  BroteKeyFigure *tile = &sheet->headline[sheet->n_headline++];
  const BroteKeyFigures *f = &sheet->figures;
  const double limit = find_minor_limit(sheet);
  const gboolean open = brote_ensemble_get_doomed_share(e, limit, f->r0) > BROTE_MATERIAL_CHANGE;
  *tile = (BroteKeyFigure){open ? _("Die out so far") : _("Die out"),
                           brote_show_percent(brote_ensemble_get_extinct_share(e, limit)),
                           {""}};
  if (!isnan(theory))
    g_snprintf(tile->detail.text, sizeof tile->detail.text, _("theory %s"),
               brote_show_percent(theory < 1e-6 ? 0 : theory).text);
  sheet->rough = e->count < (gsize)s->runs;
  const char *method = brote_chance_is_exact(s) ? _("Gillespie’s exact method") : _("tau-leaping");
  if (sheet->rough)
    brote_note(sheet, _("%s of %s runs by %s, seed %d."), brote_show((double)e->count, 1).text,
               brote_show(s->runs, 1).text, method, s->seed);
  else
    brote_note(sheet, _("%s runs by %s, seed %d."), brote_show(s->runs, 1).text, method, s->seed);
  if (!isnan(theory))
    brote_note(sheet,
               _("In theory, the share that dies out is 1/R₀ to the power of the initial cases."));
  return e;
}

gboolean brote_add_chance(BroteStudy *study, BroteSheet *sheet, BrotePanel *panel, GError **error) {
  const BroteScenario *s = study->scenario;
  g_autoptr(BroteEnsemble) e = run(study, sheet, TRUE, error);
  if (!e)
    return FALSE;
  for (guint i = 0; i < e->paths->n; i++) {
    const BroteSet strand = brote_strand_at(s, i);
    for (gsize k = 0; k < MIN(e->paths->count, SAMPLE_PATHS) && brote_set_any(strand); k++) {
      BroteSeries *path = brote_panel_add_series(
          panel, (BrotePen){.colour = brote_strand_get_colour(s, i), .alpha = 0.38, .weight = 0.35},
          NULL);
      for (guint time = 0; time < BROTE_ENVELOPE_TIMES; time++)
        brote_series_add(path, brote_envelope_time(e->paths, time),
                         brote_scale_of(s) * brote_envelope_sum(e->paths, k, time, strand));
    }
  }
  brote_add_envelope(sheet, panel, e->paths);
  return TRUE;
}

gboolean brote_build_sizes(BroteStudy *study, BroteSheet *sheet, GError **error) {
  g_autoptr(BroteEnsemble) e = run(study, sheet, FALSE, error);
  if (!e)
    return FALSE;
  double going = 0; /* chance can delay an outbreak that the equations have finished */
  for (gsize i = 0; i < e->count; i++)
    going += e->trials[i].infected > 0.1 * e->trials[i].outputs[BROTE_PEAK];
  if ((sheet->figures.so_far.infections && !sheet->figures.provisional) ||
      going > 0.05 * (double)e->count)
    brote_note(sheet, _("The epidemic is not over when the run ends: these are the sizes so far."));
  double largest = fmax(sheet->figures.infections, 1), shares[BINS + 1] = {0};
  for (gsize i = 0; i < e->count; i++)
    largest = MAX(largest, e->trials[i].outputs[BROTE_INFECTIONS]);
  const double width = MAX(brote_round_up_nicely(largest / BINS), 1),
               limit = find_minor_limit(sheet);
  if (sheet->request.table)
    brote_table_add_columns(sheet->table, _("Run"), brote_phrase_output(BROTE_PEAK),
                            brote_phrase_output(BROTE_PEAK_TIME),
                            brote_phrase_output(BROTE_INFECTIONS), NULL);
  for (gsize i = 0; i < e->count; i++) {
    const double *outputs = e->trials[i].outputs;
    shares[MIN((int)(outputs[BROTE_INFECTIONS] / width), BINS)] += 100.0 / (double)e->count;
    if (sheet->request.table)
      brote_table_add_numbers(sheet->table,
                              (double[]){(double)i + 1, outputs[0], outputs[1], outputs[2]}, 4);
  }
  BrotePanel *panel = brote_figure_add_panel(sheet->figure, _("Infections in the outbreak"),
                                             _("Percent of the runs"));
  const BrotePen pens[] = {{.shape = BROTE_BOXES, .colour = BROTE_BLUE},
                           {.shape = BROTE_BOXES, .colour = BROTE_VERMILLION}};
  BroteSeries *bars[] = {brote_panel_add_series(panel, pens[0], NULL),
                         brote_panel_add_series(panel, pens[1], NULL)};
  BroteSeries *tops = brote_panel_add_series(
      panel, (BrotePen){.shape = BROTE_POINTS, .colour = BROTE_INK, .weight = 1e-3},
      _("Percent of the runs")); /* for the readout */
  panel->x.include.low = 0;
  for (int bin = 0; bin <= BINS && bin * width <= largest; bin++) {
    brote_series_add(bars[bin * width >= limit], (bin + 0.04) * width, 0);
    brote_series_add(bars[bin * width >= limit], (bin + 0.96) * width, shares[bin]);
    brote_series_add(tops, (bin + 0.5) * width, shares[bin]);
  }
  brote_figure_add_key(sheet->figure, pens[0], _("Small outbreaks"));
  brote_figure_add_key(sheet->figure, pens[1], _("Epidemics"));
  brote_panel_add_mark(panel, (BroteMark){.kind = BROTE_MOMENT,
                                          .x = sheet->figures.infections,
                                          .colour = BROTE_INK,
                                          .label = _("The equations")});
  return TRUE;
}
