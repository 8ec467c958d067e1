/* A figure on screen, with a readout, zoom, and bands that can be dragged.
 *
 * Signals: "zoomed"; "picked" (x, y) for a click or Enter; "key-clicked" (the name of a legend
 * entry); "span-moved" (handle, BroteGripPart, the new x of that edge or of the start); "grabbed"
 * (whether a span is held). */
#pragma once

#include <gtk/gtk.h>

#include "plot/painter.h"

typedef enum { BROTE_GRIP_START, BROTE_GRIP_END, BROTE_GRIP_WHOLE } BroteGripPart;

#define BROTE_TYPE_PLOT (brote_plot_get_type())
G_DECLARE_FINAL_TYPE(BrotePlot, brote_plot, BROTE, PLOT, GtkWidget)

/* `figure` is lent until the next call, and may be NULL. Zoom and held axes carry over from a
 * figure with the same axes. */
void brote_plot_set_figure(BrotePlot *self, const BroteFigure *figure);
void brote_plot_paint(BrotePlot *self, cairo_t *cr); /* its figure, as on the screen */
/* While held, the axes only grow. */
void brote_plot_set_held(BrotePlot *self, gboolean held);
void brote_plot_set_large(BrotePlot *self, gboolean large);
void brote_plot_set_time(BrotePlot *self, double until); /* NaN to show everything */
void brote_plot_zoom(BrotePlot *self, double factor);    /* about the middle; 0 resets */
gboolean brote_plot_is_zoomed(BrotePlot *self);
BroteViewport brote_plot_get_viewport(BrotePlot *self); /* the zoom and the time played */

double brote_text_scale_for(GtkWidget *widget); /* 1 at the usual text size */
BroteStyle brote_style_for(GtkWidget *widget);
/* Redraws `widget` when the style that it would get changes. */
void brote_style_follow(GtkWidget *widget);
