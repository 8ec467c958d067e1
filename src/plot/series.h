/* Painting what lies inside a panel's frame. */
#pragma once

#include "plot/axis.h"

void brote_series_paint(const BroteSeries *series, BroteCanvas *canvas, const BroteFrame *frame);
void brote_grid_paint(const BrotePanel *panel, BroteCanvas *canvas, const BroteFrame *frame);
void brote_pen_paint_sample(BrotePen pen, BroteCanvas *canvas, BroteBox box); /* for a legend */
/* Cuts a segment to a box, in doubles: cairo draws nonsense beyond eight million pixels.
 * FALSE if nothing is left. */
gboolean brote_clip_segment(BroteBox box, BroteXY *a, BroteXY *b);
