/* A flow's rate as a tree. The solvers run its compiled form (program.h); the tree serves
 * derivatives, diagnoses and typesetting. */
#pragma once

#include <glib.h>

typedef enum {
  BROTE_OP_NUMBER,
  BROTE_OP_SYMBOL,
  BROTE_OP_TIME,
  BROTE_OP_PI,
  BROTE_OP_ADD,
  BROTE_OP_SUB,
  BROTE_OP_MUL,
  BROTE_OP_DIV,
  BROTE_OP_POW,
  BROTE_OP_NEG,
  BROTE_OP_EXP,
  BROTE_OP_LOG,
  BROTE_OP_SQRT,
  BROTE_OP_SIN,
  BROTE_OP_COS,
  BROTE_OP_ABS,
  BROTE_OP_TANH,
  BROTE_OP_FLOOR,
  BROTE_OP_MIN,
  BROTE_OP_MAX,
  BROTE_OP_MOD,  /* has the sign of b */
  BROTE_OP_IF,   /* b where a is not 0, else c */
  BROTE_OP_LESS, /* these give 1 or 0 */
  BROTE_OP_LESS_EQUAL,
  BROTE_OP_GREATER,
  BROTE_OP_GREATER_EQUAL,
  BROTE_OP_EQUAL,
  BROTE_OP_UNEQUAL,
  BROTE_OP_AND,
  BROTE_OP_OR,
  BROTE_OP_NOT,
  BROTE_OP_NAME,   /* only in statements */
  BROTE_OP_SUM,    /* only in statements: of a, for `name` in the group that is its index */
  BROTE_OP_MUL3,   /* a·b·c: only in programs */
  BROTE_OP_MULADD, /* a·b + c: only in programs */
} BroteOp;

typedef struct BroteName BroteName;
typedef struct BroteExpr BroteExpr;
struct BroteExpr {
  BroteOp op;
  double number;
  guint symbol;
  const BroteExpr *a, *b, *c; /* owned by the model, and shared between trees */
  const BroteName *name;
  const BroteExpr *source; /* the name or sum in a statement that this stands for, or NULL */
  guint size, depth;       /* of the tree */
};

/* The names of BROTE_OP_EXP to BROTE_OP_IF, in order. */
extern const char *const brote_function_names[];

guint brote_op_count_operands(BroteOp op);
const char *brote_op_get_sign(BroteOp op); /* "+", "<=" or "and"; NULL unless it has one */
static inline gboolean brote_op_compares(BroteOp op) {
  return op >= BROTE_OP_LESS && op <= BROTE_OP_UNEQUAL;
}
double brote_op_apply(BroteOp op, double a, double b); /* any of one or two operands */
/* The value of an `if`. A condition that is no number gives none. */
static inline double brote_op_choose(double condition, double yes, double no) {
  return condition != condition ? condition : condition != 0 ? yes : no;
}
/* By walking the tree: the standard that the compiled program is tested against. */
double brote_expr_value(const BroteExpr *expr, const double *values, double t);
/* The derivative by one symbol. With `divisors_held` it gives the contacts per case of a rate such
 * as β·S·I/(S + I + R), also where many are infected. */
double brote_expr_slope(const BroteExpr *expr, const double *values, double t, guint symbol,
                        gboolean divisors_held);
/* Adds `weight` times the derivative by each symbol to `gradient`, in one pass. */
void brote_expr_add_gradient(const BroteExpr *expr, const double *values, double t, double weight,
                             gboolean divisors_held, double *gradient);
/* Why the value is no number ("divides by zero"), translated, or NULL if no operation is at fault.
 */
const char *brote_expr_diagnose(const BroteExpr *expr, const double *values, double t);
gboolean brote_expr_uses(const BroteExpr *expr, guint symbol);
gboolean brote_expr_uses_time(const BroteExpr *expr);
gboolean brote_expr_is_arithmetic(const BroteExpr *expr); /* on numbers alone */
typedef struct {
  const BroteExpr *expr;
  double sign;
} BroteTerm;
/* What the expression adds and subtracts at its top, as BroteTerm. Nothing is multiplied out. */
GArray *brote_expr_list_terms(const BroteExpr *expr);
/* How tightly the top operation binds: −3 for `or`, 0 for a comparison, 1 for a sum, up to 5
 * for a name or a call. */
int brote_expr_precedence(const BroteExpr *expr);
