#include "plot/legend.h"

#include <math.h>
#include <string.h>

#include "plot/series.h"

#define SHRINK 0.92
#define LEAST_SHARE 0.2 /* of the usual size */

static BroteKey *key_at(const BroteFigure *figure, guint index) {
  return &g_array_index(figure->legend, BroteKey, index);
}

static double sample_width(const BroteKey *key, double unit) {
  const gboolean line = key->pen.shape == BROTE_LINE || key->pen.shape == BROTE_SEGMENTS;
  return (line ? (key->pen.dash ? 28 : 20) : 14) * unit;
}

static BroteFont font_for(const BroteKey *key, double unit, BroteBox room) {
  return (BroteFont){.limit = MAX(room.width - sample_width(key, unit) - 6 * unit, 1),
                     .wraps = TRUE};
}

/* Returns the height. */
static double lay_out(const BroteFigure *figure, BroteCanvas *canvas, BroteLegendPlace place,
                      BroteBox *boxes) {
  const double unit = canvas->style.scale;
  double x = 0, y = 0, row = 0;
  for (guint i = 0; i < figure->legend->len; i++) {
    const BroteKey *key = key_at(figure, i);
    boxes[i] = (BroteBox){NAN, NAN, 0, 0};
    if (key->hidden && !place.has_hidden)
      continue;
    const BroteBox text = brote_canvas_measure(canvas, key->label, font_for(key, unit, place.room));
    const double width = sample_width(key, unit) + 6 * unit + text.width;
    if (x > 0 && x + width > place.room.width) {
      y += row;
      x = row = 0;
    }
    boxes[i] = (BroteBox){place.room.x + x, place.room.y + y, width,
                          text.height > 26 * unit ? text.height + 4 * unit : 20 * unit};
    row = MAX(row, boxes[i].height);
    x += width + 16 * unit;
  }
  return y + row;
}

static void paint_key(const BroteKey *key, BroteCanvas *canvas, BroteBox box, BroteBox room) {
  const double unit = canvas->style.scale, line = 20 * unit, sample = sample_width(key, unit);
  BrotePen pen = key->pen;
  pen.alpha = key->hidden ? 0.25 : pen.alpha;
  brote_pen_paint_sample(pen, canvas, (BroteBox){box.x, box.y, sample, line});
  brote_canvas_colour(canvas, BROTE_INK, key->hidden ? 0.4 : 1);
  brote_canvas_text_on_baseline(canvas, key->label, font_for(key, unit, room),
                                box.x + sample + 6 * unit, box.y + 0.72 * line);
  cairo_set_line_width(canvas->cr, unit);
  if (key->hidden)
    brote_canvas_line(canvas, box.x + sample + 5 * unit, box.y + line / 2, box.x + box.width,
                      box.y + line / 2);
}

double brote_legend_paint(const BroteFigure *figure, BroteCanvas *canvas, BroteLegendPlace place,
                          GArray *boxes) {
  const double usual = canvas->style.scale;
  g_autofree BroteBox *laid = g_new0(BroteBox, figure->legend->len + 1);
  double height = lay_out(figure, canvas, place, laid);
  while (height > place.room.height && canvas->style.scale > LEAST_SHARE * usual) {
    canvas->style.scale *= SHRINK;
    height = lay_out(figure, canvas, place, laid);
  }
  for (guint i = 0; i < figure->legend->len; i++)
    if (laid[i].width > 0)
      paint_key(key_at(figure, i), canvas, laid[i], place.room);
  if (boxes)
    g_array_append_vals(boxes, laid, figure->legend->len);
  canvas->style.scale = usual;
  return height + 6 * usual;
}

/* Series are labelled as their entry is, or after two entries, as in “Infected, Euler”. */
static gboolean is_named_after(const BroteSeries *series, const BroteKey *key) {
  g_autofree char *label = g_strconcat(", ", series->label ? series->label : "", ", ", NULL);
  g_autofree char *name = g_strconcat(", ", key->name, ", ", NULL);
  return g_str_has_prefix(label, name) || g_str_has_suffix(label, name);
}

/* How well an entry explains a series: 0 if not at all. */
static int rate_likeness(const BroteKey *key, const BroteSeries *series) {
  if (is_named_after(series, key))
    return 4;
  if (key->pen.colour != series->pen.colour)
    return 0;
  return 1 + (key->pen.shape == series->pen.shape) * (1 + (key->pen.dash == series->pen.dash));
}

static gboolean stands_for(const BroteFigure *figure, const BroteKey *key,
                           const BroteSeries *series) {
  const int own = rate_likeness(key, series);
  for (guint i = 0; i < figure->legend->len && own; i++)
    if (rate_likeness(key_at(figure, i), series) > own)
      return FALSE;
  /* One entry in ink stands for the data points of every colour. */
  return own || (key->pen.colour == BROTE_INK && key->pen.shape == BROTE_POINTS &&
                 series->pen.shape == BROTE_POINTS && series->pen.filled == key->pen.filled);
}

/* The areas that lay on top of it come down. */
static void close_gap(const BrotePanel *panel, guint index) {
  const BroteSeries *gone = panel->series->pdata[index];
  for (guint s = index + 1; s < panel->series->len; s++) {
    const BroteSeries *above = panel->series->pdata[s];
    for (guint i = 0;
         above->pen.shape == BROTE_AREA && i < MIN(above->points->len, gone->points->len); i++) {
      const double height = brote_series_point(gone, i)->y - brote_series_point(gone, i)->base;
      g_array_index(above->points, BroteXY, i).y -= height;
      g_array_index(above->points, BroteXY, i).base -= height;
    }
  }
}

void brote_legend_hide(BroteFigure *figure, guint entry) {
  BroteKey *key = key_at(figure, entry);
  key->hidden = TRUE;
  for (BrotePanel *panel = figure->panels; panel < figure->panels + figure->n_panels; panel++) {
    for (guint i = panel->series->len; i-- > 0;) {
      const BroteSeries *series = panel->series->pdata[i];
      if (!stands_for(figure, key, series))
        continue;
      if (panel->opaque && series->pen.shape == BROTE_AREA)
        close_gap(panel, i);
      g_ptr_array_remove_index(panel->series, i);
    }
    for (guint i = panel->marks->len; i-- > 0;) {
      const BroteMark *mark = &g_array_index(panel->marks, BroteMark, i);
      if (mark->kind == BROTE_SPOT && mark->colour == key->pen.colour && mark->colour != BROTE_INK)
        g_array_remove_index(panel->marks, i);
    }
  }
}
