/* The calendar that dated data lay over the model's time. */
#pragma once

#include "scenario/scenario.h"

static inline gboolean brote_dating_applies(const BroteScenario *scenario) {
  return scenario->data && scenario->data->origin;
}
/* The nearest day, as a GDate Julian day. 0 without dates, or beyond the calendar. */
guint32 brote_dating_get_day(const BroteScenario *scenario, double time);
/* The time of a date typed as YYYY-MM-DD. FALSE without dates, or if `text` is none. */
gboolean brote_dating_parse(const BroteScenario *scenario, const char *text, double *time);
