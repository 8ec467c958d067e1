/* Bands, lines and spots on a panel, with labels that keep clear of each other and of curves. */
#pragma once

#include "plot/axis.h"

void brote_marks_paint_bands(const BrotePanel *panel, BroteCanvas *canvas, const BroteFrame *frame);
/* Spots to the right of `until` are left out. */
void brote_marks_paint_over(const BrotePanel *panel, BroteCanvas *canvas, const BroteFrame *frame,
                            double until);
/* On the edges of spans that can be dragged. */
void brote_marks_paint_handles(const BrotePanel *panel, const BroteCanvas *canvas,
                               const BroteFrame *frame);
