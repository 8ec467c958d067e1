#include "scenario/reporting.h"

#include "base/number.h"

#define LONGEST_DELAY 1e6

gboolean brote_reporting_has_weekdays(const BroteReporting *r) {
  for (guint day = 0; day < BROTE_WEEKDAYS; day++)
    if (r->weekdays[day] != 1)
      return TRUE;
  return FALSE;
}

gboolean brote_reporting_hides(const BroteReporting *r) {
  return r->share != 1 || r->delay != 0;
}

gboolean brote_reporting_is_plain(const BroteReporting *r) {
  return !brote_reporting_hides(r) && r->spread == 0 && !brote_reporting_has_weekdays(r) &&
         !r->estimate_share && !r->estimate_delay && !r->estimate_weekdays;
}

gboolean brote_reporting_check(const BroteReporting *r, GError **error) {
  if (!(r->share > 0 && r->share <= 1))
    return brote_fail(error, _("The reported share is more than 0 and at most 1 (100 %%), not %s"),
                      brote_show(r->share, 6).text);
  if (!(r->delay >= 0 && r->delay <= LONGEST_DELAY && r->spread >= 0 && r->spread <= LONGEST_DELAY))
    return brote_fail(error, _("A delay and its standard deviation lie between 0 and %s"),
                      brote_show(LONGEST_DELAY, 7).text);
  for (guint day = 0; day < BROTE_WEEKDAYS; day++)
    if (!(r->weekdays[day] >= 0 && r->weekdays[day] <= BROTE_WEEKDAYS))
      return brote_fail(error, _("The factor of a weekday lies between 0 and 7, not %s"),
                        brote_show(r->weekdays[day], 6).text);
  return TRUE;
}
