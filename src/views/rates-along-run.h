/* A curve over time that follows from the states of a run. */
#pragma once

#include "views/time-panels.h"

typedef struct {
  /* Called with the state and its rates in the system's registers. */
  double (*derive)(const BroteSystem *system, double t);
  gboolean as_people; /* shown as a percentage where the display asks for that */
  gboolean ratio;     /* smooth and costly, and no count of people */
} BroteDerived;

/* What a BroteRunAdder of such a curve does. */
void brote_derived_add(const BroteDerived *derived, BroteSheet *sheet, BrotePanel *panel,
                       const BroteScenario *of, const BroteRun *run, BrotePen pen,
                       const char *label);
/* Adds a panel with the curves that `add` draws, and gives that of the scenario's own run. */
const BroteSeries *brote_derived_build(const BroteDerived *derived, BroteRunAdder add,
                                       BroteStudy *study, BroteSheet *sheet, const char *axis,
                                       const char *label);
