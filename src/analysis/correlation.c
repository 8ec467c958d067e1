/* The errors are taken to be a first-order autoregression plus independent noise. A fit absorbs
 * their slow part, so the residuals' own correlation understates it; the restricted likelihood
 * allows for that. Each kind of error that the likelihood permits gives the estimates another
 * variance, and the interval is that of the mixture. */
#include "analysis/correlation.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_linalg.h>

#define N_MEMORIES 12
#define N_SHARES 3
#define N_KINDS ((gsize)N_MEMORIES * N_SHARES)
#define LEAST_FREEDOM 15
#define EVIDENCE 1.9 /* in log-likelihood: independent errors reach it about once in 30 fits */
#define NEGLIGIBLE 1e-3
#define MOST_COLUMNS (BROTE_MAX_UNKNOWNS + 1)

typedef struct {
  double step;  /* the correlation of the slow part from one point to the next */
  double share; /* of the slow part in the variance */
  double log_likelihood, variance, weight, widening;
} Kind;

static gboolean starts_series(const BroteProblem *p, guint i) {
  return i == 0 || p->targets[i].track != p->targets[i - 1].track;
}

/* A Kalman filter makes the slopes and the residuals independent, and then it is least squares. */
static void weigh(const BroteProblem *p, const double *residuals, const gsl_matrix *slopes,
                  Kind *kind) {
  const size_t m = slopes->size2;
  double products[MOST_COLUMNS][MOST_COLUMNS] = {{0}}, slow[MOST_COLUMNS] = {0},
         surprise[MOST_COLUMNS], doubt = 0, log_determinant = 0;
  for (guint i = 0; i < p->n_targets; i++) {
    const double step = starts_series(p, i) ? 0 : kind->step;
    doubt = step * step * doubt + (1 - step * step) * kind->share;
    const double total = doubt + 1 - kind->share, gain = doubt / total;
    for (size_t j = 0; j <= m; j++) {
      surprise[j] = (j < m ? gsl_matrix_get(slopes, i, j) : residuals[i]) - step * slow[j];
      slow[j] = step * slow[j] + gain * surprise[j];
      const double weighted = surprise[j] / total;
      for (size_t k = 0; k <= j; k++)
        products[j][k] += weighted * surprise[k];
    }
    doubt *= 1 - gain;
    log_determinant += log(total);
  }
  gsl_matrix_view factor =
      gsl_matrix_view_array_with_tda(&products[0][0], m + 1, m + 1, MOST_COLUMNS);
  kind->log_likelihood = -INFINITY;
  if (gsl_linalg_cholesky_decomp1(&factor.matrix) != GSL_SUCCESS)
    return;
  const double freedom = (double)(p->n_targets - m);
  for (size_t j = 0; j < m; j++)
    log_determinant += 2 * log(products[j][j]);
  kind->variance = pow(products[m][m], 2) / freedom;
  kind->log_likelihood = -(log_determinant + freedom * log(kind->variance)) / 2;
}

/* The standard error under such errors, over that under independent ones, for the worst estimate.
 */
static double widen(const BroteProblem *p, const gsl_matrix *slopes, const gsl_matrix *contrasts,
                    const Kind *kind) {
  double worst = 0;
  for (size_t q = 0; q < contrasts->size1; q++) {
    double own = 0, shared = 0, earlier = 0;
    for (guint i = 0; i < p->n_targets; i++) {
      double weight = 0;
      for (size_t j = 0; j < slopes->size2; j++)
        weight += gsl_matrix_get(contrasts, q, j) * gsl_matrix_get(slopes, i, j);
      earlier *= starts_series(p, i) ? 0 : kind->step;
      own += weight * weight;
      shared += 2 * weight * earlier;
      earlier += weight;
    }
    worst = fmax(worst, 1 + kind->share * shared / own);
  }
  return sqrt(worst * kind->variance);
}

static double get_share_missed(const Kind *kinds, double distance, double freedom) {
  double missed = 0, total = 0;
  for (const Kind *kind = kinds; kind < kinds + N_KINDS; kind++) {
    if (kind->weight < NEGLIGIBLE)
      continue;
    missed += kind->weight * 2 * gsl_cdf_tdist_Q(distance / kind->widening, freedom);
    total += kind->weight;
  }
  return missed / total;
}

double brote_correlation_find_widening(const BroteProblem *p, const double *residuals,
                                       const gsl_matrix *slopes, const gsl_matrix *contrasts,
                                       double quantile) {
  static const double shares[N_SHARES] = {1, 0.8, 0.4};
  const double freedom = (double)p->n_targets - (double)slopes->size2;
  if (freedom < LEAST_FREEDOM)
    return 1;
  Kind independent = {0}, kinds[N_KINDS];
  double best = -INFINITY;
  weigh(p, residuals, slopes, &independent);
  for (guint k = 0; k < N_KINDS; k++) {
    /* From under one point to twice the data, whose slowest errors a fit hides best. */
    const double memory = 0.8 * pow(p->n_targets / 0.4, k % N_MEMORIES / (N_MEMORIES - 1.0));
    kinds[k] = (Kind){.step = exp(-1 / memory), .share = shares[k / N_MEMORIES]};
    weigh(p, residuals, slopes, &kinds[k]);
    best = fmax(best, kinds[k].log_likelihood);
  }
  if (!isfinite(independent.log_likelihood) || !(best > independent.log_likelihood + EVIDENCE))
    return 1;
  double low = 1, high = 1;
  for (Kind *kind = kinds; kind < kinds + N_KINDS; kind++) {
    /* The data can hardly rule out a long memory, and to overlook one costs most. */
    kind->weight = exp(kind->log_likelihood - best) / sqrt(1 - kind->step);
    kind->widening = kind->weight < NEGLIGIBLE ? 1 : widen(p, slopes, contrasts, kind);
    high = fmax(high, 2 * kind->widening);
  }
  while (high > 1.001 * low) {
    const double middle = sqrt(low * high);
    *(get_share_missed(kinds, middle * quantile, freedom) > 0.05 ? &low : &high) = middle;
  }
  return low;
}
