#include "views/data-panels.h"

BrotePanel *brote_add_data_panels(BroteSheet *sheet, const BroteObservation *o,
                                  const char *upper_title, const char *lower_title) {
  const BroteScenario *s = sheet->scenario;
  BrotePanel *panel = brote_add_time_panel(sheet, upper_title);
  brote_add_time_panel(sheet, lower_title);
  const BroteRange span = {
      MIN(0, o->tracks[0].data->len ? brote_track_datum(&o->tracks[0], 0)->time : 0),
      MAX(s->end, g_array_index(o->times, double, o->times->len - 1))};
  for (guint i = 0; i < 2; i++) {
    BroteAxis *x = &sheet->figure->panels[i].x;
    x->include = x->limit = span;
    if (!s->data->origin)
      continue;
    x->days_per_unit = brote_unit_get_days(s->unit);
    x->first_day = s->data->origin - s->offset * x->days_per_unit;
    g_free(x->title);
    x->title = g_strdup(_("Date of the report"));
  }
  panel->y.log = s->display.log && sheet->view->uses & BROTE_USES_LOG;
  if (panel->y.log)
    panel->y.limit.low = MIN(0.5, 1e-6 * brote_scenario_get_population(s));
  return panel;
}

void brote_tabulate_date(BroteSheet *sheet, double time) {
  const BroteAxis *x = &sheet->figure->panels[0].x;
  if (sheet->scenario->data->origin)
    brote_table_add_word(
        sheet->table,
        brote_day_format((guint32)llround(x->first_day + time * x->days_per_unit)).text);
}
