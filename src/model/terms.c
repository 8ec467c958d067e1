#include "model/terms.h"

#include <math.h>

#include "model/definitions.h"
#include "model/links.h"

static gboolean is_one(const BroteExpr *expr) {
  return expr && expr->op == BROTE_OP_NUMBER && expr->number == 1;
}

static const BroteExpr *rebuild(BroteReader *r, const BroteExpr *product, const BroteExpr *a,
                                const BroteExpr *b) {
  if (a == product->a && b == product->b)
    return product;
  if (product->op == BROTE_OP_MUL && (is_one(a) || is_one(b)))
    return is_one(a) ? b : a;
  return brote_reader_node(r, product->op, a, b, NULL);
}

const BroteExpr *brote_term_take_sign(BroteReader *r, const BroteExpr *term, double *sign) {
  if (term->op == BROTE_OP_NEG) {
    *sign = -*sign;
    return brote_term_take_sign(r, term->a, sign);
  }
  if (term->op != BROTE_OP_MUL && term->op != BROTE_OP_DIV)
    return term;
  const BroteExpr *a = brote_term_take_sign(r, term->a, sign);
  return rebuild(r, term, a, brote_term_take_sign(r, term->b, sign));
}

static GArray *split_sum(const BroteModel *model, const BroteExpr *sum, BroteSplit level) {
  g_autoptr(GArray) terms = brote_expr_list_terms(sum);
  gboolean mixed = FALSE;
  for (guint k = 1; k < terms->len; k++)
    mixed |= g_array_index(terms, BroteTerm, k).sign != g_array_index(terms, BroteTerm, 0).sign;
  /* The parts of a season, 1 + a·cos t, are no rates by themselves. */
  if (brote_expr_uses_time(sum)
          ? level < BROTE_SPLIT_DIFFERENCES ||
                !brote_set_any(brote_links_find_compartments(model, sum))
          : mixed && (level < BROTE_SPLIT_DIFFERENCES || !brote_definitions_vary(model, sum)))
    return NULL;
  return g_steal_pointer(&terms);
}

GArray *brote_term_split(BroteReader *r, const BroteExpr *term, BroteSplit level) {
  const BroteModel *model = r->model;
  if (term->op == BROTE_OP_ADD || term->op == BROTE_OP_SUB)
    return split_sum(model, term, level);
  if (term->op == BROTE_OP_SYMBOL && term->symbol > model->n_compartments &&
      model->symbols[term->symbol].varies && level >= BROTE_SPLIT_DEFINITIONS)
    return g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(BroteTerm)),
                               &(BroteTerm){model->symbols[term->symbol].formula, 1}, 1);
  if (term->op != BROTE_OP_MUL && term->op != BROTE_OP_DIV)
    return NULL;
  GArray *left = brote_term_split(r, term->a, level);
  GArray *parts = left || term->op == BROTE_OP_DIV ? left : brote_term_split(r, term->b, level);
  for (guint k = 0; parts && k < parts->len; k++) {
    const BroteExpr **part = &g_array_index(parts, BroteTerm, k).expr;
    *part = rebuild(r, term, left ? *part : term->a, left ? term->b : *part);
  }
  return parts;
}

static gboolean needs(const BroteModel *model, const BroteExpr *term, guint compartment,
                      int *budget) {
  if (--*budget < 0)
    return FALSE;
  switch (term->op) {
  case BROTE_OP_NUMBER:
    return term->number == 0;
  case BROTE_OP_SYMBOL:
    return term->symbol == compartment ||
           (model->symbols[term->symbol].varies &&
            needs(model, model->symbols[term->symbol].formula, compartment, budget));
  case BROTE_OP_MUL:
  case BROTE_OP_MIN:
    return needs(model, term->b, compartment, budget) || needs(model, term->a, compartment, budget);
  case BROTE_OP_ADD:
  case BROTE_OP_SUB:
  case BROTE_OP_MAX:
    return needs(model, term->b, compartment, budget) && needs(model, term->a, compartment, budget);
  case BROTE_OP_IF:
    return needs(model, term->b, compartment, budget) && needs(model, term->c, compartment, budget);
  case BROTE_OP_DIV:
  case BROTE_OP_POW:
  case BROTE_OP_NEG:
  case BROTE_OP_SQRT:
    return needs(model, term->a, compartment, budget);
  default:
    return FALSE;
  }
}

gboolean brote_term_needs(const BroteModel *model, const BroteExpr *term, guint compartment) {
  int budget = BROTE_MAX_DEPTH; /* definitions that use each other twice would take for ever */
  return needs(model, term, compartment, &budget);
}

gboolean brote_term_is_share_of_all(const BroteModel *model, const BroteExpr *term,
                                    guint compartment) {
  while (term->op == BROTE_OP_MUL || term->op == BROTE_OP_DIV) {
    const gboolean left = brote_definitions_vary(model, term->a),
                   right = brote_definitions_vary(model, term->b);
    if (right && (left || term->op == BROTE_OP_DIV))
      return FALSE;
    term = left ? term->a : term->b;
  }
  if (term->op == BROTE_OP_SYMBOL && model->symbols[term->symbol].varies)
    term = model->symbols[term->symbol].formula;
  g_autoptr(GArray) parts = brote_expr_list_terms(term);
  for (guint k = 0; k < parts->len; k++)
    if (g_array_index(parts, BroteTerm, k).expr->op != BROTE_OP_SYMBOL ||
        g_array_index(parts, BroteTerm, k).sign < 0)
      return FALSE;
  return parts->len > 1 && brote_expr_uses(term, compartment);
}

static const double point_times[BROTE_N_POINTS] = {0.7137, 0.7137, 1.3171, 0.7137};

/* Two minimums or conditions can agree at a point and differ elsewhere. So all but arithmetic is
 * replaced by a function that shows any change in its operands. */
static double blur(const BroteExpr *expr, const double *values, double t) {
  if (!expr || !expr->a)
    return expr ? brote_expr_value(expr, values, t) : 0;
  const double a = blur(expr->a, values, t), b = blur(expr->b, values, t);
  if (expr->op <= BROTE_OP_DIV || expr->op == BROTE_OP_NEG ||
      (expr->op == BROTE_OP_POW && (b == 2 || b == 3)))
    return brote_op_apply(expr->op, a, b);
  return 1 + 0.4 * sin(expr->op + 1.31 * asinh(a) + 2.17 * asinh(b) +
                       0.73 * asinh(blur(expr->c, values, t)));
}

static double evaluate(const BroteExpr *expr, const double *values, int point) {
  return (point == BROTE_POINT_ACTUAL ? brote_expr_value : blur)(expr, values, point_times[point]);
}

double *brote_term_points_new(const BroteModel *model) {
  const gsize count = model->n_symbols;
  double *points = g_new0(double, BROTE_N_POINTS *count);
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int point = 0; point < BROTE_N_POINTS; point++) {
    double *values = points + point * count;
    for (gsize i = 0; i < count; i++)
      values[i] = i < model->n_compartments     ? g_rand_double_range(random, 0.2, 0.8)
                  : point == BROTE_POINT_MOVED  ? points[i]
                  : point == BROTE_POINT_ACTUAL ? model->symbols[i].value
                                                : g_rand_double_range(random, 0.2, 0.8);
    for (guint k = 0; k < model->n_ordered; k++) {
      const guint i = model->order[k];
      if (i >= model->n_compartments && model->symbols[i].given)
        values[i] = evaluate(model->symbols[i].formula, values, point);
    }
  }
  return points;
}

void brote_term_measure(const BroteModel *model, const double *points, const BroteExpr *term,
                        double values[BROTE_N_POINTS]) {
  for (int point = 0; point < BROTE_N_POINTS; point++)
    values[point] = evaluate(term, points + (gsize)point * model->n_symbols, point);
}
