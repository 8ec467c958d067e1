/* The legend, above the panels where it covers nothing. It holds every entry: when room is short,
 * its type gets smaller. */
#pragma once

#include "plot/figure.h"

typedef struct {
  BroteBox room;       /* its height is the most that the legend may take */
  gboolean has_hidden; /* hidden entries are shown, dimmed, so that they can be clicked again */
} BroteLegendPlace;

/* Returns the height taken. `boxes`, if given, gets a BroteBox for each entry. */
double brote_legend_paint(const BroteFigure *figure, BroteCanvas *canvas, BroteLegendPlace place,
                          GArray *boxes);
/* Takes out the series and spots that the entry stands for. */
void brote_legend_hide(BroteFigure *figure, guint entry);
