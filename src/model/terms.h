/* The algebra that turns equations into flows: multiplying out, and telling equal terms. */
#pragma once

#include "model/reader.h"

/* What may be multiplied out. Each level includes those before it. */
typedef enum {
  BROTE_SPLIT_SUMS,        /* (γ + μ)·I */
  BROTE_SPLIT_DEFINITIONS, /* λ·S */
  BROTE_SPLIT_DIFFERENCES, /* m·(S₂ − S₁), but never a share such as (1 − p) */
  BROTE_N_SPLITS
} BroteSplit;

/* The term without the minus signs of its factors, which go to `sign`. */
const BroteExpr *brote_term_take_sign(BroteReader *reader, const BroteExpr *term, double *sign);
/* The term with one of its factors multiplied out, as BroteTerm, or NULL if none can be. */
GArray *brote_term_split(BroteReader *reader, const BroteExpr *term, BroteSplit level);
/* Whether it is 0 when the compartment is empty, and so can be a flow out of it. */
gboolean brote_term_needs(const BroteModel *model, const BroteExpr *term, guint compartment);
/* Whether it is a constant times a sum of compartments with this one in it, as births are. */
gboolean brote_term_is_share_of_all(const BroteModel *model, const BroteExpr *term,
                                    guint compartment);

/* Terms are compared by their values at arbitrary points. The first two differ only in the
 * compartments, and the last has the parameters of the text. */
enum {
  BROTE_POINT_FIRST,
  BROTE_POINT_MOVED,
  BROTE_POINT_OTHER,
  BROTE_POINT_ACTUAL,
  BROTE_N_POINTS
};
double *brote_term_points_new(const BroteModel *model); /* free with g_free */
void brote_term_measure(const BroteModel *model, const double *points, const BroteExpr *term,
                        double values[BROTE_N_POINTS]);
