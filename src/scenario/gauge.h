/* What can be read off a run by name: a compartment, the total of one that is split into groups
 * ("I" for all I[…]), or an output of the model. */
#pragma once

#include "model/model.h"

/* The registers of the rate program whose sum it is, as guint. NULL if there is no such name. */
GArray *brote_gauge_find(const BroteModel *model, const char *name);
GArray *brote_gauge_require(const BroteModel *model, const char *name, GError **error);
double brote_gauge_read(const GArray *gauge, const double *registers);
/* Whether its registers are compartments, so that it can be read off a state too. */
gboolean brote_gauge_is_count(const BroteModel *model, const GArray *gauge);
/* The names for a menu: totals and plain compartments, outputs, and then single members. */
GStrv brote_gauge_list(const BroteModel *model, gboolean with_outputs);
char *brote_gauge_dup_label(const BroteModel *model, const char *name);
