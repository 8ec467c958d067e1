/* Anything in a scenario that a control can show and change, as one number. */
#pragma once

#include <stddef.h>

#include "scenario/scenario.h"

typedef enum {
  BROTE_Q_NUMBER,
  BROTE_Q_INT, /* at `offset` in the scenario, or in the measure `index` − 1 */
  BROTE_Q_SYMBOL,
  BROTE_Q_R0,
  BROTE_Q_GROWTH,
  BROTE_Q_PERIOD,
  BROTE_Q_PER_PAIR,
  BROTE_Q_SHOWN, /* a compartment, with all the members of its groups */
  BROTE_Q_OVERLAID,
  BROTE_Q_ESTIMATED,
  BROTE_Q_RANKED, /* a symbol */
                  /* a compartment, a method */
  BROTE_Q_LOW,
  BROTE_Q_HIGH, /* of the range over which a symbol is varied */
} BroteQuantityKind;

typedef struct {
  BroteQuantityKind kind;
  guint index;
  gsize offset;
  gboolean percent; /* a share, shown times 100 */
} BroteQuantity;

#define BROTE_OF(kind, index) ((BroteQuantity){BROTE_Q_##kind, (guint)(index), 0, FALSE})
#define BROTE_NUMBER(member)                                                                       \
  ((BroteQuantity){BROTE_Q_NUMBER, 0, offsetof(BroteScenario, member), FALSE})
#define BROTE_SHARE(member)                                                                        \
  ((BroteQuantity){BROTE_Q_NUMBER, 0, offsetof(BroteScenario, member), TRUE})
#define BROTE_INT(member) ((BroteQuantity){BROTE_Q_INT, 0, offsetof(BroteScenario, member), FALSE})
#define BROTE_MEASURE(kind, index, member, percent)                                                \
  ((BroteQuantity){BROTE_Q_##kind, (index) + 1, offsetof(BroteMeasure, member), percent})

double brote_quantity_get(BroteQuantity quantity,
                          const BroteScenario *scenario); /* NaN if it is gone */
gboolean brote_quantity_set(BroteQuantity quantity, BroteScenario *s, double value, GError **error);
BroteDoubt brote_quantity_get_doubt(BroteQuantity quantity, const BroteScenario *scenario);
gboolean brote_quantity_is_date(BroteQuantity quantity); /* where the data have dates */
gboolean brote_quantity_is_display(BroteQuantity quantity);
gboolean brote_quantity_is_count(BroteQuantity quantity, const BroteScenario *scenario);
