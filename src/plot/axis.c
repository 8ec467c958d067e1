#include "plot/axis.h"

#include <glib/gi18n.h>
#include <math.h>

#define LAST_DAY 3652059 /* 31 December 9999 */

static void hold(BroteRange *range, const BroteAxis *axis, double value) {
  if (!isfinite(value) || (axis->log && value <= 0))
    return;
  value = CLAMP(value, axis->limit.low, axis->limit.high);
  range->low = MIN(range->low, value);
  range->high = MAX(range->high, value);
}

static BroteRange round_off(const BroteAxis *axis, BroteRange r) {
  if (axis->log) {
    if (r.low > r.high)
      return (BroteRange){1, 10};
    r.low = MAX(r.low, MAX(r.high * 1e-30, 1e-290));
    r.high = MAX(r.high, r.low);
    if (axis->exact)
      return (BroteRange){r.low / 1.3, r.high * 1.3};
    return (BroteRange){pow(10, floor(log10(r.low) + 1e-9)),
                        MAX(r.high * pow(r.high / r.low, 0.04), r.low * 10)};
  }
  if (r.low > r.high)
    return (BroteRange){0, 1};
  if (r.high - r.low <= 1e-12 * fabs(r.high) + 1e-290)
    r.high = r.low + (fabs(r.low) > 1e-290 ? fabs(r.low) : 1);
  if (axis->exact)
    return r;
  const double room = 0.05 * (r.high - r.low);
  return (BroteRange){r.low == 0 || (r.low > 0 && r.low < room) ? 0 : r.low - room, r.high + room};
}

BroteRange brote_axis_fit(const BrotePanel *panel, gboolean vertical) {
  const BroteAxis *axis = vertical ? &panel->y : &panel->x;
  BroteRange range = {INFINITY, -INFINITY};
  hold(&range, axis, axis->include.low);
  hold(&range, axis, axis->include.high);
  for (guint s = 0; s < panel->series->len; s++) {
    const BroteSeries *series = panel->series->pdata[s];
    for (guint i = 0; i < series->points->len && !series->pen.unranged; i++) {
      const BroteXY *point = brote_series_point(series, i);
      if (vertical && (point->x < panel->x.limit.low || point->x > panel->x.limit.high))
        continue;
      hold(&range, axis, vertical ? point->y : point->x);
      if (vertical && series->pen.shape == BROTE_AREA)
        hold(&range, axis, point->base);
    }
  }
  for (guint i = 0; i < panel->marks->len && vertical && !axis->exact && !axis->log; i++) {
    const BroteMark *mark = &g_array_index(panel->marks, BroteMark, i);
    if (mark->kind != BROTE_SPAN || !mark->label)
      continue;
    range.high += 0.05 * (range.high - range.low); /* room for the names of bands */
    break;
  }
  return round_off(axis, range);
}

static void add_tick(BroteTicks *ticks, double at, BroteNumber label) {
  if (ticks->count == BROTE_MAX_TICKS)
    return;
  ticks->at[ticks->count] = at;
  ticks->labels[ticks->count++] = label;
}

static void linear_ticks(BroteRange r, double most, BroteTicks *ticks) {
  const double step = brote_round_up_nicely((r.high - r.low) / most),
               first = ceil(r.low / step - 1e-9);
  const int digits = CLAMP((int)ceil(log10(MAX(fabs(r.low), fabs(r.high)) / step)) + 1, 2, 15);
  for (int i = 0; i < BROTE_MAX_TICKS && (first + i) * step <= r.high + 1e-9 * step; i++)
    add_tick(ticks, (first + i) * step, brote_show((first + i) * step + 0.0, digits));
}

static void log_ticks(BroteRange r, double most, BroteTicks *ticks) {
  const double decades = log10(r.high) - log10(r.low);
  const int stride = (int)MAX(1, ceil(decades / most));
  for (int power = (int)floor(log10(r.low)); power <= log10(r.high) + 1e-9; power++) {
    for (int lead = 1; lead <= (decades * 3 <= most ? 5 : 1) && power % stride == 0;
         lead += lead == 1 ? 1 : 3) {
      const double value = lead * pow(10, power);
      if (value >= r.low * (1 - 1e-9) && value <= r.high * (1 + 1e-9))
        add_tick(ticks, value, brote_show(value, 2));
    }
  }
}

static GDate date_of(double day) {
  GDate date;
  g_date_clear(&date, 1);
  g_date_set_julian(&date, (guint32)CLAMP(floor(day + 1e-6), 1, LAST_DAY));
  return date;
}

/* Not strftime: the language can be chosen where its locale is not installed. */
static BroteNumber format_date(const GDate *date, gboolean day, gboolean year) {
  /* Translators: the twelve months, abbreviated, between spaces. */
  g_auto(GStrv) months = g_strsplit(_("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"), " ", 12);
  g_autoptr(GString) text = g_string_new(NULL);
  BroteNumber label;
  if (day)
    g_string_append_printf(text, "%d ", g_date_get_day(date));
  g_string_append(text, months[MIN(g_date_get_month(date), g_strv_length(months)) - 1]);
  if (year)
    g_string_append_printf(text, " %d", g_date_get_year(date));
  g_strlcpy(label.text, text->str, sizeof label.text);
  return label;
}

BroteNumber brote_axis_format_date(const BroteAxis *axis, double value) {
  const GDate date = date_of(axis->first_day + value * axis->days_per_unit);
  return format_date(&date, TRUE, TRUE);
}

static void date_ticks(const BroteAxis *axis, double low, double high, double most,
                       BroteTicks *ticks) {
  static const int strides[] = {1, 2, 7, 14, 30, 60, 90, 180, 360, 720, 1800, 3600, 18000, 36000};
  gsize s = 0;
  while (s + 1 < G_N_ELEMENTS(strides) && (high - low) / strides[s] > most)
    s++;
  const int months = strides[s] / 30;
  GDate date = date_of(ceil(low));
  if (months)
    g_date_set_day(&date, 1);
  for (int last_year = 0; g_date_get_julian(&date) <= high && ticks->count < BROTE_MAX_TICKS;) {
    const int year = g_date_get_year(&date);
    if (g_date_get_julian(&date) >= low &&
        (!months || (year * 12 + (int)g_date_get_month(&date) - 1) % months == 0)) {
      add_tick(ticks, (g_date_get_julian(&date) - axis->first_day) / axis->days_per_unit,
               format_date(&date, !months, year != last_year));
      last_year = year;
    }
    if (months)
      g_date_add_months(&date, 1);
    else
      g_date_add_days(&date, (guint)strides[s]);
  }
}

void brote_axis_ticks(const BroteAxis *axis, BroteRange range, double most, BroteTicks *ticks) {
  const double low = axis->first_day + range.low * axis->days_per_unit,
               high = axis->first_day + range.high * axis->days_per_unit;
  ticks->count = 0;
  most = CLAMP(most, 2.5, 12);
  if (axis->categories) {
    for (guint i = 0; axis->categories[i]; i++)
      if (i >= range.low && i <= range.high)
        add_tick(ticks, i, (BroteNumber){""});
  } else if (axis->first_day > 0 && low >= 1 && high < LAST_DAY - 400) {
    date_ticks(axis, low, high, most, ticks);
  } else if (axis->log && range.high >= 5 * range.low) {
    log_ticks(range, most, ticks);
  } else {
    /* Fewer than three ticks give a poor scale. */
    for (int denser = 0; ticks->count < 3 && denser < 4; denser++) {
      ticks->count = 0;
      linear_ticks(range, most + denser, ticks);
    }
  }
}

static double fraction(BroteRange r, gboolean log_scale, double value) {
  if (!log_scale)
    return (value - r.low) / (r.high - r.low);
  return value > 0 ? (log(value) - log(r.low)) / (log(r.high) - log(r.low)) : NAN;
}

double brote_frame_x(const BroteFrame *f, double x) {
  return f->box.x + f->box.width * fraction(f->x, f->log_x, x);
}
double brote_frame_y(const BroteFrame *f, double y) {
  return f->box.y + f->box.height * (1 - fraction(f->y, f->log_y, y));
}

static double value_at(BroteRange r, gboolean log_scale, double share) {
  return log_scale ? r.low * pow(r.high / r.low, share) : r.low + (r.high - r.low) * share;
}

BroteXY brote_frame_invert(const BroteFrame *f, double x, double y) {
  return (BroteXY){value_at(f->x, f->log_x, (x - f->box.x) / f->box.width),
                   value_at(f->y, f->log_y, 1 - (y - f->box.y) / f->box.height), 0};
}

gboolean brote_box_contains(BroteBox b, double x, double y) {
  return x >= b.x - 0.5 && x <= b.x + b.width + 0.5 && y >= b.y - 0.5 && y <= b.y + b.height + 0.5;
}
