#include "analysis/plausibility.h"

#define LEAST_REPORTS 10

/* New cases rise without a fall too, while they grow exponentially. A total goes on rising, or
 * stands still, after its growth has slowed. */
static gboolean looks_cumulative(const BroteTrack *track) {
  const guint n = track->data->len;
  if (track->sees != BROTE_SEES_NEW || n < LEAST_REPORTS)
    return FALSE;
  const BroteDatum *data = brote_track_datum(track, 0);
  guint rises = 0, falls = 0, half = 0;
  for (guint i = 1; i < n; i++) {
    rises += data[i].value > data[i - 1].value;
    falls += data[i].value < data[i - 1].value;
    half = data[i].value <= data[n - 1].value / 2 ? i : half;
  }
  return rises >= LEAST_REPORTS / 2 && falls * 8 <= rises && (n - half) * 5 > n &&
         data[n - 1].value > 2 * data[0].value;
}

gboolean brote_plausibility_report_totals(const BroteTrack *track, GPtrArray *notices) {
  if (!looks_cumulative(track))
    return FALSE;
  brote_notices_add(notices, "looks-cumulative",
                    _("“%s” hardly ever falls, so it looks like a running total, but it is being "
                      "taken for new cases."),
                    track->name);
  return TRUE;
}
