/* The rates of a model as a register program. Registers hold the symbols, then the time, then
 * constants and intermediate results. A register is one number here, and a block of lanes in
 * solve/kernel.c. */
#pragma once

#include "model/model.h"

typedef struct {
  BroteOp op;
  guint out, a, b, c;
  double number; /* of BROTE_OP_NUMBER */
} BroteInstruction;

/* A comparison or a floor that can change in a run, and so make a rate jump. While the program's
 * register `holding` is not 0, the rates see `held` in place of `live`. That keeps them smooth for
 * a whole step, and the solver can look for the moment of the jump. */
typedef struct {
  guint live, held;
  gboolean timed;                  /* it depends on no compartment */
  const BroteStatement *statement; /* the first that uses it */
} BroteSwitch;

struct BroteProgram {
  GArray *setup; /* depends on parameters only: run again when one changes */
  GArray *body;  /* depends on the compartments or the time */
  guint n_registers;
  guint time, holding;
  BroteSwitch *switches;
  guint n_switches;
  guint *outputs, *conditions; /* where each output ends up, and each event's condition */
  guint *rates;                /* where each flow's rate ends up */
};

BroteProgram *brote_program_compile(const BroteModel *model);
void brote_program_free(BroteProgram *program);

/* Inline: it is the innermost loop of every single run. */
static inline void brote_program_run(const GArray *code, double *r) {
  const BroteInstruction *i = (const BroteInstruction *)(gconstpointer)code->data;
  for (guint left = code->len; left > 0; left--, i++) {
    if (i->op == BROTE_OP_MUL)
      r[i->out] = r[i->a] * r[i->b];
    else if (i->op == BROTE_OP_MUL3)
      r[i->out] = r[i->a] * r[i->b] * r[i->c];
    else if (i->op == BROTE_OP_MULADD)
      r[i->out] = r[i->a] * r[i->b] + r[i->c];
    else if (i->op == BROTE_OP_ADD)
      r[i->out] = r[i->a] + r[i->b];
    else if (i->op == BROTE_OP_IF)
      r[i->out] = brote_op_choose(r[i->a], r[i->b], r[i->c]);
    else
      r[i->out] = i->op == BROTE_OP_NUMBER ? i->number : brote_op_apply(i->op, r[i->a], r[i->b]);
  }
}
