#include "model/expr.h"

#include <glib/gi18n.h>
#include <math.h>

const char *const brote_function_names[] = {"exp", "log", "sqrt", "sin", "cos",
                                            "abs", "min", "max",  NULL};

double brote_op_apply(BroteOp op, double a, double b) {
  switch (op) {
  case BROTE_OP_ADD:
    return a + b;
  case BROTE_OP_SUB:
    return a - b;
  case BROTE_OP_MUL:
    return a * b;
  case BROTE_OP_DIV:
    return a / b;
  case BROTE_OP_POW:
    return pow(a, b);
  case BROTE_OP_NEG:
    return -a;
  case BROTE_OP_EXP:
    return exp(a);
  case BROTE_OP_LOG:
    return log(a);
  case BROTE_OP_SQRT:
    return sqrt(a);
  case BROTE_OP_SIN:
    return sin(a);
  case BROTE_OP_COS:
    return cos(a);
  case BROTE_OP_ABS:
    return fabs(a);
  /* Unlike fmin and fmax, these do not hide a NaN. */
  case BROTE_OP_MIN:
    return a < b || isnan(a) ? a : b;
  case BROTE_OP_MAX:
    return a > b || isnan(a) ? a : b;
  default:
    return NAN;
  }
}

typedef struct {
  double value, slope;
  const char *fault;
} Dual;

static const char *fault_of(BroteOp op, double a, double b) {
  if ((op == BROTE_OP_DIV && b == 0) || (op == BROTE_OP_POW && a == 0 && b < 0))
    return N_("divides by zero");
  if (op == BROTE_OP_LOG && a <= 0)
    return a < 0 ? N_("takes the log of a negative number") : N_("takes the log of zero");
  if (a < 0 && (op == BROTE_OP_SQRT || (op == BROTE_OP_POW && b != floor(b))))
    return N_("takes a root of a negative number");
  return NULL;
}

static double chain_rule(BroteOp op, Dual a, Dual b, double value, gboolean divisors_held) {
  switch (op) {
  case BROTE_OP_ADD:
    return a.slope + b.slope;
  case BROTE_OP_SUB:
    return a.slope - b.slope;
  case BROTE_OP_MUL:
    return a.slope * b.value + a.value * b.slope;
  case BROTE_OP_DIV:
    return (a.slope - (divisors_held ? 0 : value * b.slope)) / b.value;
  case BROTE_OP_POW:
    return (a.slope != 0 ? a.slope * b.value * pow(a.value, b.value - 1) : 0) +
           (b.slope != 0 ? b.slope * value * log(a.value) : 0);
  case BROTE_OP_NEG:
    return -a.slope;
  case BROTE_OP_EXP:
    return a.slope * value;
  case BROTE_OP_LOG:
    return a.slope / a.value;
  case BROTE_OP_SQRT:
    return a.slope / (2 * value);
  case BROTE_OP_SIN:
    return a.slope * cos(a.value);
  case BROTE_OP_COS:
    return -a.slope * sin(a.value);
  case BROTE_OP_ABS:
    return a.value < 0 ? -a.slope : a.slope;
  default: /* min and max follow the winner, and at a tie the one about to win */
    return a.value == b.value ? brote_op_apply(op, a.slope, b.slope)
           : value == a.value ? a.slope
                              : b.slope;
  }
}

static Dual evaluate(const BroteExpr *expr, const double *values, double t, guint symbol,
                     gboolean divisors_held) {
  switch (expr->op) {
  case BROTE_OP_NUMBER:
  case BROTE_OP_PI:
    return (Dual){expr->number, 0, NULL};
  case BROTE_OP_SYMBOL:
    return (Dual){values[expr->symbol], expr->symbol == symbol, NULL};
  case BROTE_OP_TIME:
    return (Dual){t, 0, NULL};
  default:
    break;
  }
  const Dual a = evaluate(expr->a, values, t, symbol, divisors_held);
  const Dual b = expr->b ? evaluate(expr->b, values, t, symbol, divisors_held) : (Dual){0, 0, NULL};
  Dual result = {brote_op_apply(expr->op, a.value, b.value), 0, a.fault ? a.fault : b.fault};
  if (a.slope != 0 || b.slope != 0)
    result.slope = chain_rule(expr->op, a, b, result.value, divisors_held);
  if (!result.fault)
    result.fault = fault_of(expr->op, a.value, b.value);
  return result;
}

double brote_expr_value(const BroteExpr *expr, const double *values, double t) {
  return evaluate(expr, values, t, G_MAXUINT, FALSE).value;
}

double brote_expr_slope(const BroteExpr *expr, const double *values, double t, guint symbol,
                        gboolean divisors_held) {
  return evaluate(expr, values, t, symbol, divisors_held).slope;
}

const char *brote_expr_diagnose(const BroteExpr *expr, const double *values, double t) {
  const Dual result = evaluate(expr, values, t, G_MAXUINT, FALSE);
  return result.fault && !isfinite(result.value) ? _(result.fault) : NULL;
}

gboolean brote_expr_uses(const BroteExpr *expr, guint symbol) {
  return expr && ((expr->op == BROTE_OP_SYMBOL && expr->symbol == symbol) ||
                  brote_expr_uses(expr->a, symbol) || brote_expr_uses(expr->b, symbol));
}

gboolean brote_expr_uses_time(const BroteExpr *expr) {
  return expr && (expr->op == BROTE_OP_TIME || brote_expr_uses_time(expr->a) ||
                  brote_expr_uses_time(expr->b));
}

static void add_terms(const BroteExpr *expr, double sign, GArray *terms) {
  if (expr->op == BROTE_OP_ADD || expr->op == BROTE_OP_SUB) {
    add_terms(expr->a, sign, terms);
    add_terms(expr->b, expr->op == BROTE_OP_ADD ? sign : -sign, terms);
  } else if (expr->op == BROTE_OP_NEG) {
    add_terms(expr->a, -sign, terms);
  } else {
    g_array_append_vals(terms, &(BroteTerm){expr, sign}, 1);
  }
}

GArray *brote_expr_list_terms(const BroteExpr *expr) {
  GArray *terms = g_array_new(FALSE, FALSE, sizeof(BroteTerm));
  add_terms(expr, 1, terms);
  return terms;
}

int brote_expr_precedence(const BroteExpr *expr) {
  switch (expr->op) {
  case BROTE_OP_ADD:
  case BROTE_OP_SUB:
    return 1;
  case BROTE_OP_NEG:
    return 2;
  case BROTE_OP_MUL:
  case BROTE_OP_DIV:
    return 3;
  case BROTE_OP_POW:
    return 4;
  default:
    return 5;
  }
}
