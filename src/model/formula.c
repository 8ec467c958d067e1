#include "model/formula.h"

#include <math.h>

#include "base/number.h"
#include "base/text.h"

#define LOOSEST (-3) /* the precedence of `or` */
#define PRODUCT 3

static const BroteExpr *read_above(BroteReader *r, int precedence);

gboolean brote_formula_read_number(BroteReader *r, double *value) {
  const double sign = brote_reader_accept(r, "-") ? -1 : 1;
  if (r->at->kind != BROTE_TOKEN_NUMBER)
    return brote_reader_miss(r, _("a number"));
  if (!brote_number_parse(r->at->text, value))
    return brote_reader_fail(r, r->at, _("“%s” is not a number"), r->at->text);
  *value = sign * *value + 0.0;
  r->at++;
  return TRUE;
}

static gboolean read_subscript(BroteReader *r, BroteSubscript *index) {
  if (r->at->kind != BROTE_TOKEN_NAME && r->at->kind != BROTE_TOKEN_NUMBER)
    return brote_reader_miss(r, _("a group or one of its members"));
  index->token = r->at++;
  index->text = index->token->text;
  if (brote_reader_accept(r, "in")) {
    if (r->at->kind != BROTE_TOKEN_NAME)
      return brote_reader_miss(r, _("the name of a group"));
    index->group = r->at++;
    return TRUE;
  }
  double offset = 0;
  if ((brote_reader_accept(r, "+") || brote_token_is(r->at, "-")) &&
      !brote_formula_read_number(r, &offset))
    return FALSE;
  if (offset != floor(offset) || fabs(offset) > BROTE_MAX_COMPARTMENTS)
    return brote_reader_fail(r, r->at - 1, _("an index moves by a whole number, as in “I[k + 1]”"));
  index->offset = (int)offset;
  return TRUE;
}

BroteName *brote_formula_read_name(BroteReader *r) {
  if (r->at->kind != BROTE_TOKEN_NAME) {
    brote_reader_miss(r, _("a name"));
    return NULL;
  }
  BroteName *name = brote_reader_allocate(r, sizeof *name);
  name->token = r->at++;
  name->text = name->token->text;
  if (!brote_reader_accept(r, "["))
    return name;
  do {
    if (name->n_indices == BROTE_MAX_INDICES)
      brote_reader_report(r, r->at, _("a name has at most %d indices"), BROTE_MAX_INDICES);
    else
      read_subscript(r, &name->indices[name->n_indices++]);
  } while (!r->failed && brote_reader_accept(r, ","));
  return !r->failed && (brote_reader_accept(r, "]") || brote_reader_miss(r, _("a closing bracket")))
             ? name
             : NULL;
}

static const BroteExpr *read_until(BroteReader *r, const char *mark) {
  const BroteExpr *expr = brote_formula_read(r);
  return expr && (brote_reader_accept(r, mark) ||
                  brote_reader_miss(r, *mark == ','   ? _("a comma")
                                       : *mark == ')' ? _("a closing parenthesis")
                                                      : _("a closing bracket")))
             ? expr
             : NULL;
}

/* sum(b in a, …), or sum(a, …) with the group as its own variable. */
static const BroteExpr *read_sum(BroteReader *r) {
  BroteName *name = brote_reader_allocate(r, sizeof *name);
  const BroteToken *variable = r->at, *group = variable;
  if (variable->kind == BROTE_TOKEN_NAME && brote_token_is(variable + 1, "in"))
    group += 2;
  if (group->kind != BROTE_TOKEN_NAME || !brote_token_is(group + 1, ",")) {
    brote_reader_report(r, variable - 2,
                        _("a sum names its group first, as in “sum(b in a, I[b])”"));
    return NULL;
  }
  *name = (BroteName){variable, variable->text, 1, {{.token = group, .text = group->text}}};
  r->at = group + 2;
  BroteExpr *sum = brote_reader_node(r, BROTE_OP_SUM, read_until(r, ")"), NULL, NULL);
  if (sum)
    sum->name = name;
  return sum;
}

static const BroteExpr *read_call(BroteReader *r, BroteOp op) {
  const BroteExpr *operands[3] = {NULL};
  const guint count = brote_op_count_operands(op);
  r->at += 2;
  if (op == BROTE_OP_SUM)
    return read_sum(r);
  for (guint i = 0; i < count && i < G_N_ELEMENTS(operands) && !r->failed; i++)
    operands[i] = read_until(r, i + 1 < count ? "," : ")");
  return brote_reader_node(r, op, operands[0], operands[1], operands[2]);
}

/* BROTE_OP_NAME if it is no function. */
static BroteOp find_function(const char *name) {
  const int function = brote_text_index(name, brote_function_names);
  return function >= 0              ? (BroteOp)(BROTE_OP_EXP + function)
         : g_str_equal(name, "ln")  ? BROTE_OP_LOG
         : g_str_equal(name, "sum") ? BROTE_OP_SUM
                                    : BROTE_OP_NAME;
}

static const BroteExpr *read_named(BroteReader *r) {
  const BroteToken *token = r->at;
  if (brote_token_is(token + 1, "(") && find_function(token->text) != BROTE_OP_NAME)
    return read_call(r, find_function(token->text));
  if (brote_reader_accept(r, "t") || brote_reader_accept(r, "pi"))
    return brote_reader_node(r, token->text[0] == 't' ? BROTE_OP_TIME : BROTE_OP_PI, NULL, NULL,
                             NULL);
  const BroteName *name = brote_formula_read_name(r);
  if (brote_token_is(r->at, "(") && brote_token_is(r->at + 1, "t") &&
      brote_token_is(r->at + 2, ")"))
    r->at += 3; /* S(t) is S */
  if (brote_token_is(r->at, "(")) {
    g_autofree char *known = g_strjoinv(", ", (char **)brote_function_names);
    brote_reader_report(r, token, _("“%s” is not a function (there are %s). To multiply, write *"),
                        token->text, known);
  }
  BroteExpr *expr = brote_reader_node(r, BROTE_OP_NAME, NULL, NULL, NULL);
  if (expr)
    expr->name = name;
  return expr;
}

static const BroteExpr *read_atom(BroteReader *r) {
  static const char *const brackets[][2] = {{"(", ")"}, {"[", "]"}, {"{", "}"}};
  double number = 0;
  for (gsize i = 0; i < G_N_ELEMENTS(brackets); i++)
    if (brote_reader_accept(r, brackets[i][0]))
      return read_until(r, brackets[i][1]);
  if (r->at->kind == BROTE_TOKEN_NUMBER)
    return brote_formula_read_number(r, &number) ? brote_reader_number(r, number) : NULL;
  if (r->at->kind == BROTE_TOKEN_NAME)
    return read_named(r);
  brote_reader_miss(r, _("a name or a number"));
  return NULL;
}

static gboolean starts_factor(const BroteToken *token) {
  return token->kind == BROTE_TOKEN_NUMBER || brote_token_is(token, "(") ||
         (token->kind == BROTE_TOKEN_NAME && !brote_token_is(token, "and") &&
          !brote_token_is(token, "or") && !brote_token_is(token, "every"));
}

/* −a^b is −(a^b), and a^b^c is a^(b^c), as in print. */
static const BroteExpr *read_power(BroteReader *r) {
  const BroteExpr *expr = NULL;
  if (r->nesting++ > BROTE_MAX_NESTING) {
    brote_reader_report(r, r->at, _("nesting is at most %d levels deep"), BROTE_MAX_NESTING);
  } else if (brote_reader_accept(r, "-")) {
    expr = brote_reader_node(r, BROTE_OP_NEG, read_power(r), NULL, NULL);
  } else if (brote_reader_accept(r, "+")) {
    expr = read_power(r);
  } else if (brote_token_is(r->at, "not") && starts_factor(r->at + 1)) {
    r->at++;
    expr = brote_reader_node(r, BROTE_OP_NOT, read_above(r, 0), NULL, NULL);
  } else if ((expr = read_atom(r)) && brote_reader_accept(r, "^")) {
    expr = brote_reader_node(r, BROTE_OP_POW, expr, read_power(r), NULL);
  }
  r->nesting--;
  return expr;
}

/* Quotes the factors that stand side by side, such as “beta S I”. */
static void report_missing_times(BroteReader *r) {
  g_autoptr(GString) factors = g_string_new(NULL);
  const BroteToken *first = r->at[-1].kind == BROTE_TOKEN_MARK ? r->at : r->at - 1;
  for (const BroteToken *t = first; starts_factor(t) && t->kind != BROTE_TOKEN_MARK; t++)
    brote_text_join(factors, " ", t->text);
  if (first < r->at && r->at->kind != BROTE_TOKEN_MARK)
    brote_reader_report(r, r->at, _("“%s” needs the operator * between its factors"), factors->str);
  else
    brote_reader_miss(r, _("an operator such as *"));
}

/* BROTE_OP_NUMBER if the token is no operator of that precedence. */
static BroteOp find_operator(const BroteToken *token, int precedence) {
  for (BroteOp op = BROTE_OP_ADD; op <= BROTE_OP_OR; op++)
    if (brote_op_get_sign(op) && brote_op_count_operands(op) == 2 &&
        brote_token_is(token, brote_op_get_sign(op)) &&
        brote_expr_precedence(&(BroteExpr){.op = op}) == precedence)
      return op;
  return BROTE_OP_NUMBER;
}

static const BroteExpr *read_above(BroteReader *r, int precedence) {
  if (precedence > PRODUCT)
    return read_power(r);
  const BroteExpr *expr = read_above(r, precedence + 1), *compared = NULL;
  for (BroteOp op; expr && (op = find_operator(r->at, precedence)) != BROTE_OP_NUMBER;) {
    r->at++;
    const BroteExpr *right = read_above(r, precedence + 1);
    /* 10 < t < 20 is two comparisons, as in print. */
    const BroteExpr *next = brote_reader_node(r, op, compared ? compared : expr, right, NULL);
    expr = compared ? brote_reader_node(r, BROTE_OP_AND, expr, next, NULL) : next;
    compared = brote_op_compares(op) ? right : NULL;
  }
  return expr;
}

const BroteExpr *brote_formula_read(BroteReader *r) {
  const BroteExpr *expr = read_above(r, LOOSEST);
  if (expr && starts_factor(r->at))
    report_missing_times(r);
  if (expr && brote_token_is(r->at, "="))
    brote_reader_report(r, r->at, _("a formula has no “=” in it. To compare, write “==”"));
  return r->failed ? NULL : expr;
}
