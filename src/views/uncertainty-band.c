/* The curves, with the band that the parameters' ranges allow. */
#include "views/uncertainty-band.h"

#include "analysis/sensitivity.h"
#include "views/builders.h"
#include "views/strands.h"

#define MOST_RUNS 1024

void brote_add_envelope(BroteSheet *sheet, BrotePanel *panel, const BroteEnvelope *envelope) {
  const BroteScenario *s = sheet->scenario;
  const double scale = brote_scale_of(s);
  if (sheet->request.table)
    brote_table_add_columns(sheet->table, _("Series"), "t", "5 %", _("Median"), "95 %", NULL);
  for (guint i = 0; i < envelope->n; i++) {
    const BroteSet strand = brote_strand_at(s, i);
    if (!brote_set_any(strand))
      continue;
    const BroteColour colour = brote_strand_get_colour(s, i);
    BroteSeries *band = brote_panel_add_series(
        panel, (BrotePen){.shape = BROTE_AREA, .colour = colour, .alpha = 0.2}, NULL);
    BroteSeries *median = brote_panel_add_series(
        panel, (BrotePen){.colour = colour, .dash = BROTE_DASHED, .weight = 0.8},
        brote_figure_print(sheet->figure, "%s, %s", brote_strand_get_label(s, i), _("median")));
    brote_strand_add_key(s, i, sheet->figure, BROTE_LINE, 0);
    for (guint k = 0; k < BROTE_ENVELOPE_TIMES; k++) {
      double row[4] = {brote_envelope_time(envelope, k)};
      brote_envelope_get_percentiles(envelope, k, strand, row + 1);
      brote_series_add_between(band, row[0], scale * row[3], scale * row[1]);
      brote_series_add(median, row[0], scale * row[2]);
      if (!sheet->request.table)
        continue;
      brote_table_add_word(sheet->table, s->display.split ? s->model->symbols[i].name
                                                          : s->model->symbols[i].base);
      brote_table_add_numbers(sheet->table, row, 4);
    }
  }
  brote_figure_add_key(sheet->figure,
                       (BrotePen){.colour = BROTE_INK, .dash = BROTE_DASHED, .weight = 0.8},
                       _("Median"));
  brote_figure_add_key(sheet->figure,
                       (BrotePen){.shape = BROTE_AREA, .colour = BROTE_INK, .alpha = 0.2},
                       _("Nine runs in ten"));
}

gboolean brote_build_band(BroteStudy *study, BroteSheet *sheet, GError **error) {
  const BroteScenario *s = study->scenario;
  BroteSweep ranked;
  if (!brote_sensitivity_gather(s, &ranked, error))
    return FALSE;
  sheet->rough = sheet->request.effort == 0;
  g_autoptr(BroteEnvelope) envelope = brote_envelope_new(
      s, sheet->rough ? (gsize)CLAMP(brote_batch_get_quick_count(s) / 30, 2, 128) : MOST_RUNS);
  brote_envelope_explore(envelope, s, &ranked, study->progress);
  BrotePanel *panel = brote_add_people_panel(sheet);
  brote_add_envelope(sheet, panel, envelope);
  brote_add_compartments(sheet, panel, brote_study_get_curve(study, s->method), BROTE_SOLID, FALSE);
  brote_note(sheet, _("Each ticked quantity may lie anywhere in its range. At any one time, nine "
                      "runs in ten lie in the band."));
  return TRUE;
}
