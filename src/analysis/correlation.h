/* Residuals that come in runs hold less information than as many independent ones. */
#pragma once

#include <gsl/gsl_matrix.h>

#include "analysis/problem.h"

/* The factor, at least 1, by which intervals of `quantile` standard errors must widen.
 * `residuals` are in standard deviations. `slopes` has orthonormal columns that span what the
 * unknowns can change. Each row of `contrasts` is an estimate, as a combination of those columns.
 */
double brote_correlation_find_widening(const BroteProblem *problem, const double *residuals,
                                       const gsl_matrix *slopes, const gsl_matrix *contrasts,
                                       double quantile);
