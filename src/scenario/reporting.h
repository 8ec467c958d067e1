/* How what happens in the model turns into the numbers of one series. */
#pragma once

#include "base/error.h"

#define BROTE_WEEKDAYS 7

typedef struct {
  double share;
  double delay, spread; /* its mean and standard deviation; without a spread, a fixed shift */
  double weekdays[BROTE_WEEKDAYS]; /* factors on daily counts, Monday first */
  gboolean estimate_share, estimate_delay, estimate_weekdays;
} BroteReporting;

#define BROTE_FULL_REPORTING ((BroteReporting){.share = 1, .weekdays = {1, 1, 1, 1, 1, 1, 1}})

gboolean brote_reporting_has_weekdays(const BroteReporting *reporting);
/* Whether the reports are fewer or later than what they count. */
gboolean brote_reporting_hides(const BroteReporting *reporting);
/* Whether nothing about it is given or to be estimated. */
gboolean brote_reporting_is_plain(const BroteReporting *reporting);
gboolean brote_reporting_check(const BroteReporting *reporting, GError **error);
