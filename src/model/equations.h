/* Equations to flows. What leaves one compartment and enters others is a flow between them, and the
 * rest are births and deaths. Whichever way the terms are paired, the slopes are those written. */
#pragma once

#include "model/reader.h"

typedef struct {
  const BroteExpr *slope; /* NULL for a compartment without an equation */
  const BroteStatement *statement;
} BroteEquation;

/* Needs the definitions settled. Takes one equation for each compartment, and adds to `flows`. */
gboolean brote_equations_lower(BroteReader *reader, const BroteEquation *equations, GArray *flows);
