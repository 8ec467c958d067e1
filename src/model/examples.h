/* An example of each form of the model text. The last line of each shows the form. */
#pragma once

#include <glib.h>

typedef struct {
  const char *title; /* untranslated; NULL ends the list */
  gboolean whole;    /* a model of its own; otherwise lines that can be added to SIR */
  const char *text;
} BroteExample;

extern const BroteExample brote_examples[];

char *brote_example_dup_last_line(const BroteExample *example);
