/* Whom a measure reaches, in a model with groups. */
#pragma once

#include "scenario/scenario.h"

#define BROTE_EVERY_GROUP "*"
#define BROTE_MAX_COHORTS 64

/* A susceptible compartment that campaigns draw on. */
typedef struct {
  int from, to;
  double rate;      /* people per time unit, at present */
  gboolean emptied; /* nobody is waiting, so a campaign reaches only newcomers */
} BroteCohort;

typedef struct {
  BroteCohort list[BROTE_MAX_COHORTS];
  guint count;
} BroteCohorts;

/* Whether a change applies to this parameter, or a campaign draws on this compartment. */
gboolean brote_measure_reaches(const BroteModel *model, const BroteMeasure *measure, guint symbol);
/* The people whom a campaign's coverage is a share of. `values` are resolved, here and below. */
double brote_campaign_get_population(const BroteModel *model, const BroteMeasure *measure,
                                     const double *values);
/* The people per time unit that it takes from `from`: groups share by their size at the start. */
double brote_campaign_get_rate(const BroteModel *model, const BroteMeasure *measure,
                               const double *values, int from);
/* FALSE if there are more than fit. */
gboolean brote_cohorts_find(const BroteScenario *scenario, BroteCohorts *cohorts);
gboolean brote_measure_check_aim(const BroteModel *model, const BroteMeasure *measure,
                                 GError **error);
/* The aims that a measure can have, the widest first. */
GStrv brote_measure_list_aims(const BroteModel *model, const BroteMeasure *measure);
/* Makes a change apply to `name`: "beta", "C[child,adult]", all of "C", or "C[child]" for each
 * entry with that member. */
gboolean brote_measure_aim_at(const BroteModel *model, BroteMeasure *measure, const char *name,
                              GError **error);
