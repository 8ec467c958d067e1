/* The rate compiler. It hoists what the parameters alone decide (β·S·I/N becomes k·S·I), fuses
 * products, and computes a repeated term once. */
#include "model/program.h"

#define NONE G_MAXUINT

typedef struct {
  const BroteModel *model;
  BroteProgram *program;
  GArray *varies; /* gboolean per register */
} Compiler;

static gboolean varies(const Compiler *c, guint reg) {
  return g_array_index(c->varies, gboolean, reg);
}

static guint emit(Compiler *c, BroteInstruction wanted) {
  const gboolean varying = wanted.op != BROTE_OP_NUMBER &&
                           (varies(c, wanted.a) || varies(c, wanted.b) || varies(c, wanted.c));
  GArray *code = varying ? c->program->body : c->program->setup;
  for (guint i = 0; i < code->len; i++) {
    const BroteInstruction *old = &g_array_index(code, BroteInstruction, i);
    if (old->op == wanted.op && old->a == wanted.a && old->b == wanted.b && old->c == wanted.c &&
        old->number == wanted.number)
      return old->out;
  }
  wanted.out = c->varies->len;
  g_array_append_val(c->varies, varying);
  g_array_append_val(code, wanted);
  return wanted.out;
}

static guint emit_number(Compiler *c, double number) {
  return emit(c, (BroteInstruction){.op = BROTE_OP_NUMBER, .number = number});
}

static guint emit_op(Compiler *c, BroteOp op, guint a, guint b) {
  return emit(c, (BroteInstruction){.op = op, .a = a, .b = b, .c = b});
}

static guint compile(Compiler *c, const BroteExpr *expr);

typedef struct {
  guint constant;        /* register, or NONE */
  GArray *above, *below; /* registers of the varying factors */
} Product;

static void gather(Compiler *c, const BroteExpr *expr, Product *product) {
  const gboolean divides = expr->op == BROTE_OP_DIV;
  if (divides || expr->op == BROTE_OP_MUL)
    gather(c, expr->a, product);
  if (expr->op == BROTE_OP_MUL) {
    gather(c, expr->b, product);
    return;
  }
  const guint reg = compile(c, divides ? expr->b : expr);
  if (varies(c, reg))
    g_array_append_vals(divides ? product->below : product->above, &reg, 1);
  else if (product->constant == NONE)
    product->constant = divides ? emit_op(c, BROTE_OP_DIV, emit_number(c, 1), reg) : reg;
  else
    product->constant = emit_op(c, divides ? BROTE_OP_DIV : BROTE_OP_MUL, product->constant, reg);
}

static guint compile_product(Compiler *c, const BroteExpr *expr) {
  g_autoptr(GArray) above = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GArray) below = g_array_new(FALSE, FALSE, sizeof(guint));
  Product product = {NONE, above, below};
  gather(c, expr, &product);
  if (product.constant != NONE)
    g_array_prepend_val(above, product.constant);
  const guint *factor = &g_array_index(above, guint, 0);
  guint result = factor[0], i = 1;
  for (; i + 1 < above->len; i += 2)
    result = emit(c, (BroteInstruction){
                         .op = BROTE_OP_MUL3, .a = result, .b = factor[i], .c = factor[i + 1]});
  if (i < above->len)
    result = emit_op(c, BROTE_OP_MUL, result, factor[i]);
  for (i = 0; i < below->len; i++)
    result = emit_op(c, BROTE_OP_DIV, result, g_array_index(below, guint, i));
  return result;
}

static gboolean is_simple_product(const BroteExpr *expr) {
  return expr->op == BROTE_OP_MUL && expr->a->op != BROTE_OP_MUL && expr->a->op != BROTE_OP_DIV;
}

static guint compile(Compiler *c, const BroteExpr *expr) {
  switch (expr->op) {
  case BROTE_OP_NUMBER:
  case BROTE_OP_PI:
    return emit_number(c, expr->number);
  case BROTE_OP_SYMBOL:
    return expr->symbol;
  case BROTE_OP_TIME:
    return c->program->time;
  case BROTE_OP_MUL:
  case BROTE_OP_DIV:
    return compile_product(c, expr);
  default:
    break;
  }
  const guint a = compile(c, expr->a);
  if (expr->op == BROTE_OP_ADD && is_simple_product(expr->b)) {
    const guint left = compile(c, expr->b->a), right = compile(c, expr->b->b);
    return emit(c, (BroteInstruction){.op = BROTE_OP_MULADD, .a = left, .b = right, .c = a});
  }
  if (expr->op == BROTE_OP_POW && expr->b->op == BROTE_OP_NUMBER && expr->b->number == 2)
    return emit_op(c, BROTE_OP_MUL, a, a);
  return emit_op(c, expr->op, a, expr->b ? compile(c, expr->b) : a);
}

BroteProgram *brote_program_compile(const BroteModel *model) {
  BroteProgram *program = g_new0(BroteProgram, 1);
  g_autoptr(GArray) varying = g_array_new(FALSE, FALSE, sizeof(gboolean));
  Compiler c = {model, program, varying};
  program->setup = g_array_new(FALSE, FALSE, sizeof(BroteInstruction));
  program->body = g_array_new(FALSE, FALSE, sizeof(BroteInstruction));
  program->time = model->n_symbols;
  program->rates = g_new(guint, model->n_flows);
  for (guint i = 0; i <= program->time; i++) {
    const gboolean flag = i < model->n_compartments || i == program->time;
    g_array_append_val(varying, flag);
  }
  for (guint f = 0; f < model->n_flows; f++) {
    const guint reg = compile(&c, model->flows[f].rate);
    /* A rate gets a register of its own, so that a solver may update compartments in place. */
    program->rates[f] =
        reg < model->n_compartments ? emit_op(&c, BROTE_OP_MUL, reg, emit_number(&c, 1)) : reg;
  }
  program->n_registers = varying->len;
  return program;
}

void brote_program_free(BroteProgram *program) {
  g_array_unref(program->setup);
  g_array_unref(program->body);
  g_free(program->rates);
  g_free(program);
}
