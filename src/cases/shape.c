#include "cases/shape.h"

#include <string.h>

typedef struct {
  double risen, fallen, peak, last;
  guint falls, turns;
} Shape;

static Shape measure(const GArray *points) {
  Shape shape = {0};
  double last_step = 0;
  for (guint i = 0; i < points->len; i++) {
    const double value = g_array_index(points, BrotePoint, i).value,
                 step = i ? value - shape.last : 0;
    shape.risen += MAX(step, 0);
    shape.fallen += MAX(-step, 0);
    shape.falls += step < 0;
    shape.turns += step * last_step < 0;
    shape.peak = MAX(shape.peak, value);
    shape.last = value;
    last_step = step != 0 ? step : last_step;
  }
  return shape;
}

const char *brote_shape_guess_meaning(const BroteCases *cases, guint series) {
  const guint count = cases->series[series]->len;
  if (cases->counted || strstr(cases->names[series], " − "))
    return cases->counted ? "new" : "I";
  const char *named = brote_word_guess_meaning(cases->names[series]);
  const Shape shape = measure(cases->series[series]);
  /* A running total ends near its top, and falls only by corrections. */
  const gboolean total =
      shape.last >= 0.9 * shape.peak &&
      (shape.falls * 20 < count || (shape.falls * 4 < count && shape.fallen * 4 < shape.risen));
  /* "Confirmed" is said of daily counts too, and a total does not give back half of its rise. */
  if (named && (!g_str_equal(named, "cumulative") || shape.fallen * 2 <= shape.risen))
    return named;
  if (total)
    return "cumulative";
  /* Reports jump about, or come by the week or month; the ill rise and fall once. */
  const gboolean periods =
      cases->dated && (cases->time_word == BROTE_WORD_WEEK || cases->time_word == BROTE_WORD_MONTH);
  return named || periods || (cases->dated && count > 30) || (count > 10 && shape.turns * 3 > count)
             ? "new"
             : "I";
}
