#include "solve/kernel.h"

#include <string.h>

#include "config.h"
#include "solve/stepper.h"

/* One cache line more than a block, so that blocks never lie a multiple of 4096 bytes apart. */
#define PITCH (BROTE_LANES + 8)

/* Blocks of lanes, after the program's registers and the stages of each entry of the state. */
enum { SCRATCH, IRREGULAR, PEAK, PEAK_TIME, SPARE, PROBES };
/* Each probe has its last and its highest value, and after them each cohort its rate. */
#define VACCINATION (PROBES + 2 * BROTE_MAX_PROBES)

struct BroteKernel {
  const BroteScenario *scenario;
  const BroteModel *model;
  const BroteProbes *probes;
  BroteCohorts cohorts;
  BroteLaneRunner *run;
  double *memory;
  GPtrArray *blocks; /* for the outputs that are probed */
  GArray *setup, *step, *peak;
  const BroteInstruction **inlined; /* per register, or NULL */
  BroteSet kept;                    /* nothing reads the others, so they are not computed */
};

static const struct {
  const char *name;
  BroteLaneRunner *run;
} runners[] = {{"portable", brote_lanes_run_portable},
#if BROTE_X86
               {"avx2", brote_lanes_run_avx2},
               {"avx512", brote_lanes_run_avx512}
#endif
};

static guint choose_runner(void) {
  guint best = 0;
#if BROTE_X86
  best = __builtin_cpu_supports("avx512f")
             ? 2
             : __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#endif
  for (guint i = 0; i < best; i++)
    if (g_strcmp0(g_getenv("BROTE_KERNEL"), runners[i].name) == 0)
      return i;
  return best;
}

const char *brote_kernel_get_name(void) {
  return runners[choose_runner()].name;
}

static double *reg(const BroteKernel *k, gsize index) {
  return k->memory + index * PITCH;
}
/* Entry `n_compartments` of the state is the infections. Stage 0 is the state itself. */
static double *stage_of(const BroteKernel *k, guint i, guint stage) {
  return reg(k, k->model->program->n_registers + BROTE_MAX_STAGES * i + stage);
}
static double *state(const BroteKernel *k, guint i) {
  return stage_of(k, i, 0);
}
static double *special(const BroteKernel *k, gsize which) {
  return state(k, k->model->n_compartments + 1) + which * PITCH;
}
static double *operand(const BroteKernel *k, guint index, guint stage) {
  return index < k->model->n_compartments ? stage_of(k, index, stage) : reg(k, index);
}

/* A rate such as γ·I is cheaper to multiply out where it is used than to store. Euler's one
 * stage overwrites the state that it reads, so there every rate is stored. */
static const BroteInstruction *find_inlined(const BroteKernel *k, guint target) {
  const GArray *body = k->model->program->body;
  const BroteInstruction *found = NULL;
  for (guint i = 0; i < body->len && k->scenario->method != BROTE_EULER; i++) {
    const BroteInstruction *in = &g_array_index(body, BroteInstruction, i);
    if (in->a == target || in->b == target || in->c == target)
      return NULL;
    if (in->out == target && in->op == BROTE_OP_MUL)
      found = in;
  }
  return found;
}

static void add_program(BroteKernel *k, GArray *ops, const GArray *code, guint stage) {
  for (guint i = 0; i < code->len; i++) {
    const BroteInstruction *in = &g_array_index(code, BroteInstruction, i);
    const BroteLaneOp op = {
        .kind = BROTE_LANE_RATE,
        .op = in->op,
        .out = reg(k, in->out),
        .in = {operand(k, in->a, stage), operand(k, in->b, stage), operand(k, in->c, stage)}};
    for (guint lane = 0; lane < BROTE_LANES && in->op == BROTE_OP_NUMBER; lane++)
      op.out[lane] = in->number;
    if (in->op != BROTE_OP_NUMBER && !k->inlined[in->out])
      g_array_append_val(ops, op);
  }
}

/* Terms beyond what one instruction takes are first summed into the scratch block. */
static void add_term(BroteKernel *k, BroteLaneOp *op, BroteLaneTerm term) {
  if (term.b ? op->n_products == BROTE_PRODUCT_TERMS : op->n_plain == BROTE_PLAIN_TERMS) {
    BroteLaneOp fold = *op;
    fold.kind = BROTE_LANE_SUM;
    fold.out = special(k, SCRATCH);
    g_array_append_val(k->step, fold);
    op->plain[0] = (BroteLaneTerm){fold.out, NULL, 1};
    op->n_plain = 1;
    op->n_products = 0;
  }
  if (term.b)
    op->products[op->n_products++] = term;
  else
    op->plain[op->n_plain++] = term;
}

/* Each stage of our tables uses only the slope before it, so its value tells that slope, and the
 * last stage can form the step from the values alone: h·b·k = (b/a)·(value − y). */
static BroteLaneOp begin_update(const BroteKernel *k, guint i, guint stage) {
  const BroteTableau *tableau = &brote_tableaus[k->scenario->method];
  BroteLaneOp op = {.kind = BROTE_LANE_STAGE,
                    .out = state(k, i),
                    .base = state(k, i),
                    .weight = tableau->b[stage]};
  if (i == k->model->n_compartments)
    return op; /* no stage reads the infections, so they add up in place */
  if (stage + 1 < tableau->stages) {
    op.out = stage_of(k, i, stage + 1);
    op.weight = tableau->a[stage + 1][stage];
    return op;
  }
  op.kind = BROTE_LANE_FINISH;
  op.other = special(k, IRREGULAR);
  op.n_shares = stage;
  for (guint j = 0; j < BROTE_EARLIER_STAGES; j++) {
    op.in[j] = stage_of(k, i, j < stage ? j + 1 : 0);
    op.share[j] = j < stage ? tableau->b[j] / tableau->a[j + 1][j] : 0;
  }
  return op;
}

static void add_update(BroteKernel *k, guint i, guint stage) {
  const BroteModel *model = k->model;
  const gboolean infections = i == model->n_compartments;
  BroteLaneOp op = begin_update(k, i, stage);
  for (guint f = 0; f < model->n_flows; f++) {
    const BroteFlow *flow = &model->flows[f];
    const BroteInstruction *product = k->inlined[model->program->rates[f]];
    if (infections ? flow->counted : flow->from == (int)i || flow->to == (int)i)
      add_term(k, &op,
               (BroteLaneTerm){operand(k, product ? product->a : model->program->rates[f], stage),
                               product ? operand(k, product->b, stage) : NULL,
                               !infections && flow->from == (int)i ? -1 : 1});
  }
  for (guint c = 0; c < k->cohorts.count; c++) {
    const BroteCohort *cohort = &k->cohorts.list[c];
    if ((int)i == cohort->from || (int)i == cohort->to)
      add_term(k, &op,
               (BroteLaneTerm){special(k, VACCINATION + c), NULL, (int)i == cohort->from ? -1 : 1});
  }
  g_array_append_val(k->step, op);
}

static double *new_block(BroteKernel *k, double value) {
  double *block = g_aligned_alloc(1, PITCH * sizeof(double), BROTE_LANE_ALIGNMENT);
  for (guint lane = 0; lane < BROTE_LANES; lane++)
    block[lane] = value;
  g_ptr_array_add(k->blocks, block);
  return block;
}

/* Computes an output at the end of each step, and gives its block. */
static const double *add_tree(BroteKernel *k, const BroteExpr *expr) {
  if (expr->op == BROTE_OP_SYMBOL)
    return operand(k, expr->symbol, 0);
  if (expr->op == BROTE_OP_NUMBER || expr->op == BROTE_OP_PI)
    return new_block(k, expr->op == BROTE_OP_PI ? G_PI : expr->number);
  BroteLaneOp op = {.kind = expr->a ? BROTE_LANE_RATE : BROTE_LANE_FILL, .op = expr->op};
  op.in[0] = expr->a ? add_tree(k, expr->a) : NULL;
  op.in[1] = expr->b ? add_tree(k, expr->b) : op.in[0];
  op.in[2] = expr->c ? add_tree(k, expr->c) : op.in[0];
  op.out = new_block(k, 0);
  g_array_append_val(k->peak, op);
  return op.out;
}

static void add_to(BroteKernel *k, double *sum, const double *term) {
  g_array_append_vals(
      k->peak,
      &(BroteLaneOp){.kind = BROTE_LANE_RATE, .op = BROTE_OP_ADD, .out = sum, .in = {sum, term}},
      1);
}

static void add_probes(BroteKernel *k) {
  for (guint p = 0; p < k->probes->count; p++) {
    const BroteGauge *gauge = &k->probes->list[p].gauge;
    double *last = special(k, PROBES + 2 * p);
    g_array_append_vals(k->peak, &(BroteLaneOp){.kind = BROTE_LANE_SUM, .out = last}, 1);
    if (gauge->output)
      add_to(k, last, add_tree(k, gauge->output));
    BROTE_FOR_EACH (i, gauge->compartments)
      add_to(k, last, state(k, (guint)i));
    g_array_append_vals(
        k->peak,
        &(BroteLaneOp){
            .kind = BROTE_LANE_PEAK, .out = last + PITCH, .other = special(k, SPARE), .in = {last}},
        1);
  }
}

static void plan(BroteKernel *k) {
  const BroteModel *model = k->model;
  const BroteTableau *tableau = &brote_tableaus[k->scenario->method];
  k->kept = brote_set_join(model->prevalence, brote_set_of(model->waiting));
  for (guint f = 0; f < model->n_flows; f++) {
    brote_set_extend(&k->kept, model->reads[f]);
    brote_set_add(&k->kept, model->flows[f].from);
  }

  for (guint f = 0; f < model->n_flows; f++)
    k->inlined[model->program->rates[f]] = find_inlined(k, model->program->rates[f]);
  add_program(k, k->setup, model->program->setup, 0);
  for (guint stage = 0; stage < tableau->stages; stage++) {
    if (model->uses_time)
      g_array_append_vals(k->step,
                          &(BroteLaneOp){.kind = BROTE_LANE_FILL,
                                         .out = reg(k, model->program->time),
                                         .weight = tableau->c[stage]},
                          1);
    add_program(k, k->step, model->program->body, stage);
    for (guint i = 0; i <= model->n_compartments; i++)
      if (i == model->n_compartments || BROTE_HAS(k->kept, i) || k->probes->count)
        add_update(k, i, stage);
  }
  const double *sum = NULL;
  for (guint i = 0; i < model->n_compartments; i++) {
    if (!BROTE_HAS(model->prevalence, i))
      continue;
    if (sum)
      g_array_append_vals(k->peak,
                          &(BroteLaneOp){.kind = BROTE_LANE_RATE,
                                         .op = BROTE_OP_ADD,
                                         .out = special(k, SCRATCH),
                                         .in = {sum, state(k, i)}},
                          1);
    sum = sum ? special(k, SCRATCH) : state(k, i);
  }
  g_array_append_vals(k->peak,
                      &(BroteLaneOp){.kind = BROTE_LANE_PEAK,
                                     .out = special(k, PEAK),
                                     .other = special(k, PEAK_TIME),
                                     .in = {sum}},
                      1);
}

gboolean brote_kernel_suits(const BroteModel *model) {
  return model->n_events == 0 && model->program->n_switches == 0;
}

BroteKernel *brote_kernel_new(const BroteScenario *scenario, const BroteProbes *probes) {
  const BroteModel *model = scenario->model;
  BroteKernel *k = g_new(BroteKernel, 1);
  BroteCohorts cohorts;
  brote_cohorts_find(scenario, &cohorts);
  *k = (BroteKernel){.scenario = scenario,
                     .model = model,
                     .probes = probes,
                     .cohorts = cohorts,
                     .run = runners[choose_runner()].run,
                     .memory = g_aligned_alloc0(model->program->n_registers +
                                                    BROTE_MAX_STAGES * (model->n_compartments + 1) +
                                                    VACCINATION + cohorts.count,
                                                PITCH * sizeof(double), BROTE_LANE_ALIGNMENT),
                     .setup = g_array_new(FALSE, FALSE, sizeof(BroteLaneOp)),
                     .step = g_array_new(FALSE, FALSE, sizeof(BroteLaneOp)),
                     .peak = g_array_new(FALSE, FALSE, sizeof(BroteLaneOp))};
  k->inlined = g_new0(const BroteInstruction *, model->program->n_registers);
  k->blocks = g_ptr_array_new_with_free_func(g_aligned_free);
  plan(k);
  add_probes(k);
  return k;
}

void brote_kernel_free(BroteKernel *k) {
  g_aligned_free(k->memory);
  g_ptr_array_unref(k->blocks);
  g_free(k->inlined);
  g_array_unref(k->setup);
  g_array_unref(k->step);
  g_array_unref(k->peak);
  g_free(k);
}

static void run(const BroteKernel *k, const GArray *ops, double t, double h) {
  k->run((const BroteLaneOp *)(gconstpointer)ops->data, ops->len, t, h);
}

/* Gives the end of the segment, and whether any lane vaccinates in it. */
static double enter(BroteKernel *k, const double *values, double t, gboolean *vaccinates) {
  const gsize count = k->model->n_symbols;
  double own[BROTE_MAX_SYMBOLS], until = INFINITY;
  *vaccinates = FALSE;
  for (guint lane = 0; lane < BROTE_LANES; lane++) {
    memcpy(own, values + lane * count, count * sizeof *own);
    until = brote_measures_apply(k->scenario, t, own, &k->cohorts);
    for (guint c = 0; c < k->cohorts.count; c++)
      *vaccinates |= (special(k, VACCINATION + c)[lane] = k->cohorts.list[c].rate) > 0;
    for (gsize i = k->model->n_compartments; i < count; i++)
      reg(k, i)[lane] = own[i];
  }
  run(k, k->setup, t, 0);
  return until;
}

static void mark_emptying(BroteKernel *k, double h) {
  double *irregular = special(k, IRREGULAR);
  for (guint c = 0; c < k->cohorts.count; c++) {
    const double *waiting = state(k, (guint)k->cohorts.list[c].from),
                 *rate = special(k, VACCINATION + c);
    for (guint lane = 0; lane < BROTE_LANES; lane++)
      irregular[lane] += rate[lane] > 0 && waiting[lane] <= 2 * h * rate[lane];
  }
}

static void march(BroteKernel *k, const double *values, BroteProgress *progress) {
  const gsize steps = brote_scenario_count_steps(k->scenario);
  gboolean vaccinates = FALSE;
  double t = 0, until = enter(k, values, 0, &vaccinates);
  run(k, k->peak, 0, 0);
  for (gsize index = 1; index <= steps && (index % 4096 || !brote_progress_is_stopped(progress));
       index++) {
    const double goal = brote_scenario_get_time(k->scenario, index, steps);
    while (t < goal) {
      if (brote_time_reached(t, until))
        until = enter(k, values, t, &vaccinates);
      const double stop = brote_time_reached(until, goal) ? goal : until;
      if (vaccinates)
        mark_emptying(k, stop - t);
      run(k, k->step, t, stop - t);
      t = stop;
    }
    run(k, k->peak, goal, 0);
  }
}

void brote_kernel_run(BroteKernel *k, const double *values, double (*outputs)[BROTE_N_OUTPUTS],
                      BroteProgress *progress) {
  const guint n = k->model->n_compartments;
  for (gsize lane = 0; lane < BROTE_LANES; lane++) {
    for (guint i = 0; i <= n; i++)
      state(k, i)[lane] = i < n ? values[lane * k->model->n_symbols + i] : 0;
    special(k, IRREGULAR)[lane] = 0;
    special(k, PEAK)[lane] = -INFINITY;
    for (guint p = 0; p < k->probes->count; p++)
      special(k, PROBES + 2 * p + 1)[lane] = -INFINITY;
  }
  const guint64 denormals = brote_denormals_flush();
  march(k, values, progress);
  brote_denormals_restore(denormals);
  for (guint lane = 0; lane < BROTE_LANES; lane++) {
    double sum = 0;
    for (guint i = 0; i <= n; i++)
      sum += state(k, i)[lane];
    outputs[lane][BROTE_PEAK] =
        isfinite(sum) && special(k, IRREGULAR)[lane] == 0 ? special(k, PEAK)[lane] : NAN;
    outputs[lane][BROTE_PEAK_TIME] = special(k, PEAK_TIME)[lane];
    outputs[lane][BROTE_INFECTIONS] = state(k, n)[lane];
  }
}

double brote_kernel_get_probe(const BroteKernel *k, gsize lane, guint probe) {
  return special(k, PROBES + 2 * probe + !k->probes->list[probe].final)[lane];
}

void brote_kernel_get_state(const BroteKernel *k, gsize lane, double *compartments) {
  for (guint i = 0; i < k->model->n_compartments; i++)
    compartments[i] = state(k, i)[lane];
}
