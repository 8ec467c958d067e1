/* A named quantity with a slider and a field for its exact value. */
#pragma once

#include "app/controls/binding.h"

typedef struct {
  BroteQuantity quantity;
  const char *name, *unit;
  gboolean log;
  double low, high; /* a symbol's come from the scenario instead */
} BroteSliderSpec;

GtkWidget *brote_slider_new(BroteDocument *document, BroteSliderSpec spec);
GtkWidget *brote_slider_new_for_symbol(BroteDocument *document, guint symbol);
