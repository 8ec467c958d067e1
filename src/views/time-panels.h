/* Panels over time, and the runs, pins and data that several views draw on them. */
#pragma once

#include "analysis/observation.h"
#include "views/palette.h"
#include "views/tabulate.h"

double brote_scale_of(const BroteScenario *scenario); /* from people to what the axis shows */
gboolean brote_is_shown(const BroteScenario *scenario, guint compartment);

/* A panel over the scenario's time span, with its measures as bands. */
BrotePanel *brote_add_time_panel(BroteSheet *sheet, const char *y_title);
/* The same for people, as the display wants them, on an axis that a blow-up cannot wreck. */
BrotePanel *brote_add_people_panel(BroteSheet *sheet);
void brote_limit_axis(const BroteSheet *sheet, BroteAxis *axis, const BroteRun *run, double scale);

/* Every compartment that is shown, with the method in the labels if `named`. */
void brote_add_compartments(BroteSheet *sheet, BrotePanel *panel, const BroteRun *run,
                            BroteDash dash, gboolean named);
/* The running total of the vaccinated, if they share a compartment that is shown. */
void brote_add_vaccinated(BroteSheet *sheet, BrotePanel *panel, const BroteRun *run);
void brote_add_peak(BroteSheet *sheet, BrotePanel *panel, double scale);
/* The observed compartments that are shown. */
void brote_add_observed(BroteSheet *sheet, BrotePanel *panel);
/* The pins and the run without measures: `add` draws each. */
typedef void (*BroteRunAdder)(BroteSheet *sheet, BrotePanel *panel, const BroteScenario *of,
                              const BroteRun *run, BrotePen pen, const char *label);
void brote_add_comparisons(BroteStudy *study, BroteSheet *sheet, BrotePanel *panel,
                           BroteRunAdder add);

void brote_add_prevalence(BroteSheet *sheet, BrotePanel *panel, const BroteScenario *of,
                          const BroteRun *run, BrotePen pen, const char *label);
