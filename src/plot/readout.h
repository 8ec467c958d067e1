/* The values under the pointer, drawn over the unchanged figure. */
#pragma once

#include "plot/painter.h"

typedef struct BroteReadout BroteReadout;

/* At the pixel (x, y). NULL where there is nothing to read. */
BroteReadout *brote_readout_new(const BroteFigure *figure, const BroteFrame *frames,
                                const BroteViewport *viewport, double x, double y);
void brote_readout_free(BroteReadout *readout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteReadout, brote_readout_free)
void brote_readout_paint(const BroteReadout *readout, cairo_t *cr, const BroteStyle *style,
                         BroteBox bounds);
char *brote_readout_dup_sentence(const BroteReadout *readout);
