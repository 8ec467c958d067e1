#include "model/expr.h"

#include <glib/gi18n.h>
#include <math.h>

const char *const brote_function_names[] = {"exp",   "log", "sqrt", "sin", "cos", "abs", "tanh",
                                            "floor", "min", "max",  "mod", "if",  NULL};

guint brote_op_count_operands(BroteOp op) {
  if (op < BROTE_OP_ADD || op == BROTE_OP_NAME)
    return 0;
  if ((op >= BROTE_OP_NEG && op < BROTE_OP_MIN) || op == BROTE_OP_NOT || op == BROTE_OP_SUM)
    return 1;
  return op == BROTE_OP_IF || op >= BROTE_OP_MUL3 ? 3 : 2;
}

const char *brote_op_get_sign(BroteOp op) {
  static const char *const arithmetic[] = {"+", "-", "*", "/", "^", "-"};
  static const char *const logic[] = {"<", "<=", ">", ">=", "==", "!=", "and", "or", "not"};
  return op >= BROTE_OP_ADD && op <= BROTE_OP_NEG    ? arithmetic[op - BROTE_OP_ADD]
         : op >= BROTE_OP_LESS && op <= BROTE_OP_NOT ? logic[op - BROTE_OP_LESS]
                                                     : NULL;
}

static double decide(BroteOp op, double a, double b) {
  switch (op) {
  case BROTE_OP_LESS:
    return a < b;
  case BROTE_OP_LESS_EQUAL:
    return a <= b;
  case BROTE_OP_GREATER:
    return a > b;
  case BROTE_OP_GREATER_EQUAL:
    return a >= b;
  case BROTE_OP_EQUAL:
    return a == b;
  case BROTE_OP_UNEQUAL:
    return a != b;
  case BROTE_OP_AND:
    return a != 0 && b != 0;
  case BROTE_OP_OR:
    return a != 0 || b != 0;
  case BROTE_OP_NOT:
    return a == 0;
  default:
    return NAN;
  }
}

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
  case BROTE_OP_TANH:
    return tanh(a);
  case BROTE_OP_FLOOR:
    return floor(a);
  case BROTE_OP_MOD:
    return a - b * floor(a / b);
  default:
    /* In “I > 0 and S / I > 2”, the first half guards the second. */
    if ((op == BROTE_OP_AND && a == 0) || (op == BROTE_OP_OR && fabs(a) > 0))
      return a != 0;
    return isnan(a) || isnan(b) ? NAN : decide(op, a, b);
  }
}

typedef struct {
  double value, slope;
  const char *fault;
} Dual;

static const char *fault_of(BroteOp op, double a, double b) {
  if (((op == BROTE_OP_DIV || op == BROTE_OP_MOD) && b == 0) ||
      (op == BROTE_OP_POW && a == 0 && b < 0))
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
  case BROTE_OP_TANH:
    return a.slope * (1 - value * value);
  case BROTE_OP_MOD:
    return a.slope - b.slope * floor(a.value / b.value);
  case BROTE_OP_MIN:
  case BROTE_OP_MAX: /* these follow the winner, and at a tie the one about to win */
    return a.value == b.value ? brote_op_apply(op, a.slope, b.slope)
           : value == a.value ? a.slope
                              : b.slope;
  default: /* steps are flat */
    return 0;
  }
}

static Dual evaluate(const BroteExpr *expr, const double *values, double t, guint symbol,
                     gboolean divisors_held) {
  g_assert(expr);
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
  if (expr->op == BROTE_OP_IF)
    return isnan(a.value)
               ? a
               : evaluate(a.value != 0 ? expr->b : expr->c, values, t, symbol, divisors_held);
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

/* Keeps the value of each node: its own first, then those of its operands' trees. */
static double record(const BroteExpr *expr, const double *values, double t, double *kept) {
  if (!expr->a)
    return *kept = brote_expr_value(expr, values, t);
  const double a = record(expr->a, values, t, kept + 1),
               b = expr->b ? record(expr->b, values, t, kept + 1 + expr->a->size) : 0;
  return *kept =
             expr->b && expr->c
                 ? brote_op_choose(
                       a, b, record(expr->c, values, t, kept + 1 + expr->a->size + expr->b->size))
                 : brote_op_apply(expr->op, a, b);
}

static void hand_down(const BroteExpr *expr, const double *kept, double weight,
                      gboolean divisors_held, double *gradient) {
  if (expr->op == BROTE_OP_SYMBOL)
    gradient[expr->symbol] += weight;
  if (!expr->a || weight == 0)
    return;
  const double *a = kept + 1, *b = a + expr->a->size;
  if (expr->b && expr->c) {
    hand_down(*a != 0 ? expr->b : expr->c, *a != 0 ? b : b + expr->b->size, weight, divisors_held,
              gradient);
    return;
  }
  for (int second = 0; second <= (expr->b != NULL); second++) {
    const double slope = chain_rule(expr->op, (Dual){*a, !second, NULL},
                                    (Dual){expr->b ? *b : 0, second, NULL}, *kept, divisors_held);
    hand_down(second ? expr->b : expr->a, second ? b : a, weight * slope, divisors_held, gradient);
  }
}

void brote_expr_add_gradient(const BroteExpr *expr, const double *values, double t, double weight,
                             gboolean divisors_held, double *gradient) {
  g_autofree double *kept = g_new(double, expr->size);
  record(expr, values, t, kept);
  hand_down(expr, kept, weight, divisors_held, gradient);
}

const char *brote_expr_diagnose(const BroteExpr *expr, const double *values, double t) {
  const Dual result = evaluate(expr, values, t, G_MAXUINT, FALSE);
  return result.fault && !isfinite(result.value) ? _(result.fault) : NULL;
}

gboolean brote_expr_uses(const BroteExpr *expr, guint symbol) {
  return expr && ((expr->op == BROTE_OP_SYMBOL && expr->symbol == symbol) ||
                  brote_expr_uses(expr->a, symbol) || brote_expr_uses(expr->b, symbol) ||
                  brote_expr_uses(expr->c, symbol));
}

gboolean brote_expr_uses_time(const BroteExpr *expr) {
  return expr && (expr->op == BROTE_OP_TIME || brote_expr_uses_time(expr->a) ||
                  brote_expr_uses_time(expr->b) || brote_expr_uses_time(expr->c));
}

gboolean brote_expr_is_arithmetic(const BroteExpr *expr) {
  return !expr ||
         (expr->op != BROTE_OP_SYMBOL && expr->op != BROTE_OP_TIME && expr->op != BROTE_OP_NAME &&
          expr->op != BROTE_OP_SUM && brote_expr_is_arithmetic(expr->a) &&
          brote_expr_is_arithmetic(expr->b) && brote_expr_is_arithmetic(expr->c));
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
  case BROTE_OP_OR:
    return -3;
  case BROTE_OP_AND:
    return -2;
  case BROTE_OP_NOT:
    return -1;
  default:
    return brote_op_compares(expr->op) ? 0 : 5;
  }
}
