/* What can be read off a run by name: a compartment, the total of one that is split into groups
 * ("I" for all I[…]), or an output of the model. */
#pragma once

#include "model/model.h"

typedef struct {
  BroteSet compartments;   /* their sum, unless */
  const BroteExpr *output; /* this is set */
} BroteGauge;

/* `gauge` and `error` may be NULL. */
gboolean brote_gauge_find(const BroteModel *model, const char *name, BroteGauge *gauge,
                          GError **error);
/* The names for a menu: totals and plain compartments, outputs, and then single members. */
GStrv brote_gauge_list(const BroteModel *model);
char *brote_gauge_dup_label(const BroteModel *model, const char *name);
