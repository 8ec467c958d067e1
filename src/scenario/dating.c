#include "scenario/dating.h"

#include <math.h>

#define LAST_DAY 3652059 /* of the year 9999 */

guint32 brote_dating_get_day(const BroteScenario *s, double time) {
  const double day =
      brote_dating_applies(s)
          ? round(s->data->origin + (time - s->offset) * brote_unit_get_days(s->unit))
          : 0;
  return day >= 1 && day <= LAST_DAY ? (guint32)day : 0;
}

gboolean brote_dating_parse(const BroteScenario *s, const char *text, double *time) {
  const guint32 day = brote_dating_applies(s) ? brote_day_parse(text) : 0;
  if (day)
    *time = ((double)day - s->data->origin) / brote_unit_get_days(s->unit) + s->offset;
  return day != 0;
}
