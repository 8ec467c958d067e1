/* The highest or the final value of a gauge, as a result of a run: "max:H" or "final:D". */
#pragma once

#include "scenario/gauge.h"
#include "scenario/scenario.h"

#define BROTE_MAX_PROBES 8
/* Stands for the scenario's `display.probe` where analyses take a BroteOutput. */
#define BROTE_PROBED BROTE_N_OUTPUTS

typedef struct {
  gboolean final;
  BroteGauge gauge;
} BroteProbe;

typedef struct {
  BroteProbe list[BROTE_MAX_PROBES];
  guint count;
} BroteProbes;

gboolean brote_probes_add(BroteProbes *probes, const BroteModel *model, const char *text,
                          GError **error);
/* The scenario's own if `result` is BROTE_PROBED, and otherwise none. */
BroteProbes brote_probes_of(const BroteScenario *scenario, BroteOutput result);

/* What sweeps and rankings show: the probe if the model has its gauge, or else `display.output`. */
BroteOutput brote_result_get(const BroteScenario *scenario);
/* Takes "peak", "peak_time", "infections" or a probe. */
gboolean brote_result_set(BroteScenario *scenario, const char *text, GError **error);
const char *brote_result_get_name(const BroteScenario *scenario); /* as it was set */
GStrv brote_result_list(const BroteModel *model);
char *brote_result_dup_label(const BroteModel *model, const char *text); /* "Dead at the end" */
const char *brote_result_get_unit(const BroteScenario *scenario);        /* may be empty */
