#include "model/threshold.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_matrix, gsl_matrix_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_permutation, gsl_permutation_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_vector_complex, gsl_vector_complex_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_eigen_nonsymm_workspace, gsl_eigen_nonsymm_free)

void brote_threshold_reset(const BroteModel *model, BroteSet set, double *values) {
  int home[BROTE_MAX_COMPARTMENTS];
  for (guint i = 0; i < BROTE_MAX_COMPARTMENTS; i++)
    home[i] = i == 0 ? 0 : -1;
  for (guint f = 0; f < model->n_flows; f++) {
    const int from = model->flows[f].from;
    /* The vaccinated or recovered may be infected again, but R₀ counts nobody as protected. */
    if (model->flows[f].infects && from >= 0 && from != model->vaccinated &&
        from != brote_model_find(model, "R"))
      home[from] = from;
  }
  for (guint round = 0; round < model->n_compartments; round++) {
    for (guint f = 0; f < model->n_flows; f++) {
      const BroteFlow *flow = &model->flows[f];
      if (flow->from >= 0 && flow->to >= 0 && home[flow->to] < 0)
        home[flow->to] = home[flow->from];
    }
  }
  for (guint i = 1; i < model->n_compartments; i++) {
    if (!BROTE_HAS(set, i) || home[i] == (int)i || (home[i] < 0 && !BROTE_HAS(model->infected, i)))
      continue;
    if (home[i] >= 0)
      values[home[i]] += values[i];
    values[i] = 0;
  }
}

/* New infections `f` and net departures `v`, per member of each infected compartment. */
static gboolean linearise(const BroteModel *model, const double *values, double t, gsl_matrix **f,
                          gsl_matrix **v) {
  guint row[BROTE_MAX_COMPARTMENTS], size = 0;
  for (guint i = 0; i < model->n_compartments; i++)
    if (BROTE_HAS(model->infected, i))
      row[i] = size++;
  if (size == 0)
    return FALSE;
  *f = gsl_matrix_calloc(size, size);
  *v = gsl_matrix_calloc(size, size);
  for (guint k = 0; k < model->n_flows; k++) {
    const BroteFlow *flow = &model->flows[k];
    for (guint j = 0; j < model->n_compartments; j++) {
      if (!BROTE_HAS(model->infected, j) || !brote_expr_uses(flow->rate, j))
        continue;
      const double slope = brote_expr_slope(flow->rate, values, t, j);
      if (!isfinite(slope))
        return FALSE;
      if (BROTE_HAS(model->infected, flow->to))
        *gsl_matrix_ptr(flow->infects ? *f : *v, row[flow->to], row[j]) +=
            flow->infects ? slope : -slope;
      if (BROTE_HAS(model->infected, flow->from))
        *gsl_matrix_ptr(*v, row[flow->from], row[j]) += slope;
    }
  }
  return TRUE;
}

/* For these matrices the eigenvalue with the largest real part is real. Overwrites `matrix`. */
static double leading_eigenvalue(gsl_matrix *matrix) {
  if (matrix->size1 == 1)
    return gsl_matrix_get(matrix, 0, 0);
  if (!(gsl_matrix_max(matrix) - gsl_matrix_min(matrix) < 1e150))
    return NAN;
  g_autoptr(gsl_vector_complex) values = gsl_vector_complex_alloc(matrix->size1);
  g_autoptr(gsl_eigen_nonsymm_workspace) workspace = gsl_eigen_nonsymm_alloc(matrix->size1);
  if (gsl_eigen_nonsymm(matrix, values, workspace) != GSL_SUCCESS)
    return NAN;
  const gsl_vector_view real = gsl_vector_complex_real(values);
  return gsl_vector_max(&real.vector);
}

double brote_threshold_reproduction(const BroteModel *model, const double *values, double t) {
  g_autoptr(gsl_matrix) f = NULL;
  g_autoptr(gsl_matrix) v = NULL;
  if (!linearise(model, values, t, &f, &v))
    return NAN;
  g_autoptr(gsl_permutation) order = gsl_permutation_alloc(v->size1);
  int sign = 0;
  gsl_linalg_LU_decomp(v, order, &sign);
  for (size_t i = 0; i < v->size1; i++)
    if (!(fabs(gsl_matrix_get(v, i, i)) > 0))
      return gsl_matrix_isnull(f) ? NAN : INFINITY;
  /* V⁻¹F has the eigenvalues of FV⁻¹. */
  for (size_t j = 0; j < f->size2; j++) {
    gsl_vector_view column = gsl_matrix_column(f, j);
    gsl_linalg_LU_svx(v, order, &column.vector);
  }
  return leading_eigenvalue(f);
}

double brote_threshold_growth(const BroteModel *model, const double *values, double t) {
  g_autoptr(gsl_matrix) f = NULL;
  g_autoptr(gsl_matrix) v = NULL;
  if (!linearise(model, values, t, &f, &v))
    return NAN;
  gsl_matrix_sub(f, v);
  return leading_eigenvalue(f);
}
