/* What several views are made of. */
#pragma once

#include "analysis/observation.h"
#include "views/view.h"

BroteColour brote_colour_of(const BroteModel *model,
                            guint compartment); /* the same in every figure */
BroteColour brote_colour_of_set(const BroteModel *model, BroteSet set);
const char *brote_label_of_set(const BroteModel *model, BroteSet set);
/* The same for a set that may hold the vaccinated. */
const char *brote_label_in(const BroteScenario *scenario, BroteSet set);
BroteColour brote_colour_of_vaccinated(const BroteModel *model); /* who have no compartment */
BroteDash brote_dash_of(BroteMethod method);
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

void brote_tabulate_values(BroteTable *table, const BroteScenario *scenario);
void brote_tabulate_run(BroteTable *table, const BroteModel *model, const BroteRun *run);
/* Every labelled series of the figure, in long form: series, x, y. */
void brote_tabulate_figure(BroteSheet *sheet);
void brote_note(BroteSheet *sheet, const char *format, ...)
    G_GNUC_PRINTF(2, 3); /* adds a sentence */
