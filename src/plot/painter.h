/* Paints a figure on any cairo context: the screen, an image or a page. */
#pragma once

#include "plot/axis.h"

/* Which part of a figure to show. A range without width is fitted to the data. */
typedef struct {
  BroteRange x, y[BROTE_MAX_PANELS];
  gboolean playing; /* then nothing is shown after the time `until` */
  double until;
  GArray *keys; /* on screen only: gets the BroteBox of each legend entry, and shows handles */
} BroteViewport;

/* `viewport` may be NULL. `frames`, if given, gets one frame per panel. */
void brote_paint(const BroteFigure *figure, cairo_t *cr, BroteBox box, const BroteStyle *style,
                 const BroteViewport *viewport, BroteFrame *frames);
/* The curves alone, without text. */
void brote_paint_thumbnail(const BroteFigure *figure, cairo_t *cr, BroteBox box,
                           const BroteStyle *style);
