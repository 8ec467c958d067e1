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
  BROTE_OP_MIN,
  BROTE_OP_MAX,
  BROTE_OP_MUL3,   /* a·b·c: only in programs */
  BROTE_OP_MULADD, /* a·b + c: only in programs */
} BroteOp;

typedef struct BroteExpr BroteExpr;
struct BroteExpr {
  BroteOp op;
  double number;
  guint symbol;
  BroteExpr *a, *b; /* owned by the model */
};

/* The names of BROTE_OP_EXP to BROTE_OP_MAX, in order. */
extern const char *const brote_function_names[];

double brote_op_apply(BroteOp op, double a, double b);
/* By walking the tree: the standard that the compiled program is tested against. */
double brote_expr_value(const BroteExpr *expr, const double *values, double t);
/* The derivative by one symbol. With `divisors_held` it gives the contacts per case of a rate such
 * as β·S·I/(S + I + R), also where many are infected. */
double brote_expr_slope(const BroteExpr *expr, const double *values, double t, guint symbol,
                        gboolean divisors_held);
/* Why the value is no number ("divides by zero"), translated, or NULL if no operation is at fault.
 */
const char *brote_expr_diagnose(const BroteExpr *expr, const double *values, double t);
gboolean brote_expr_uses(const BroteExpr *expr, guint symbol);
gboolean brote_expr_uses_time(const BroteExpr *expr);
typedef struct {
  const BroteExpr *expr;
  double sign;
} BroteTerm;
/* What the expression adds and subtracts at its top, as BroteTerm. Nothing is multiplied out. */
GArray *brote_expr_list_terms(const BroteExpr *expr);
/* How tightly the top operation binds: 1 for a sum, up to 5 for a name or a call. */
int brote_expr_precedence(const BroteExpr *expr);
