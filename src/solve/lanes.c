#include "solve/lanes.h"

#if defined(BROTE_LANES_AVX512)
#define WIDTH 8
#define RUN brote_lanes_run_avx512
#elif defined(BROTE_LANES_AVX2)
#define WIDTH 4
#define RUN brote_lanes_run_avx2
#else
#define WIDTH 2
#define RUN brote_lanes_run_portable
#endif

#define VECTORS (BROTE_LANES / WIDTH)
#define INLINE static inline __attribute__((always_inline))
#ifdef BROTE_UNROLL /* under sanitizers, unrolling takes minutes to compile */
#define EACH_VECTOR(v) _Pragma("GCC unroll 4") for (int v = 0; v < VECTORS; v++)
#else
#define EACH_VECTOR(v) for (int v = 0; v < VECTORS; v++)
#endif

typedef double Vector __attribute__((vector_size(WIDTH * sizeof(double)), may_alias));
typedef gint64 Mask __attribute__((vector_size(WIDTH * sizeof(double))));

INLINE Vector choose(Mask where, Vector yes, Vector no) {
  return (Vector)((where & (Mask)yes) | (~where & (Mask)no));
}
INLINE Vector spread(double value) {
  return value - (Vector){0};
}

/* What depends on the time alone is the same in every lane, and is computed once. */
static void apply_function(const BroteLaneOp *op) {
  const double *a = op->in[0], *b = op->in[1];
  for (int i = 0; i < BROTE_LANES; i++)
    op->out[i] = i > 0 && a[i] == a[i - 1] && b[i] == b[i - 1] ? op->out[i - 1]
                                                               : brote_op_apply(op->op, a[i], b[i]);
}

INLINE void rate(const BroteLaneOp *op) {
  Vector *out = (Vector *)op->out;
  const Vector *a = (const Vector *)op->in[0], *b = (const Vector *)op->in[1],
               *c = (const Vector *)op->in[2];
  switch (op->op) {
  case BROTE_OP_MUL:
    EACH_VECTOR(v) out[v] = a[v] * b[v];
    break;
  case BROTE_OP_MUL3:
    EACH_VECTOR(v) out[v] = a[v] * b[v] * c[v];
    break;
  case BROTE_OP_MULADD:
    EACH_VECTOR(v) out[v] = a[v] * b[v] + c[v];
    break;
  case BROTE_OP_ADD:
    EACH_VECTOR(v) out[v] = a[v] + b[v];
    break;
  case BROTE_OP_SUB:
    EACH_VECTOR(v) out[v] = a[v] - b[v];
    break;
  case BROTE_OP_DIV:
    EACH_VECTOR(v) out[v] = a[v] / b[v];
    break;
  case BROTE_OP_IF:
    for (int i = 0; i < BROTE_LANES; i++)
      op->out[i] = brote_op_choose(op->in[0][i], op->in[1][i], op->in[2][i]);
    break;
  default:
    apply_function(op);
  }
}

INLINE Vector at(const double *block, int v) {
  return ((const Vector *)block)[v];
}

/* The counts are constants wherever this is inlined, so each combination gets its own loop. */
INLINE void update(const BroteLaneOp *shared, double h, BroteLaneKind kind, guint shares,
                   guint plain, guint products) {
  const BroteLaneOp op = *shared; /* a copy, which the stores below cannot alias */
  const double weight = kind == BROTE_LANE_SUM ? 1 : h * op.weight;
  Mask signs = {0};
  EACH_VECTOR(v) {
    const Vector base = kind == BROTE_LANE_SUM ? spread(0) : at(op.base, v);
    Vector sum = kind == BROTE_LANE_FINISH ? spread(-0.0) : base;
    for (guint j = 0; j < plain; j++)
      sum += weight * op.plain[j].sign * at(op.plain[j].a, v);
    for (guint j = 0; j < products; j++)
      sum += weight * op.products[j].sign * (at(op.products[j].a, v) * at(op.products[j].b, v));
    for (guint j = 0; j < shares; j++)
      sum += op.share[j] * (at(op.in[j], v) - base);
    if (kind == BROTE_LANE_FINISH)
      signs |= (Mask)(sum += base);
    ((Vector *)op.out)[v] = sum;
  }
  if (kind != BROTE_LANE_FINISH)
    return;
  gint64 any = 0;
  for (int i = 0; i < WIDTH; i++)
    any |= signs[i];
  for (int i = 0; G_UNLIKELY(any < 0) && i < BROTE_LANES; i++)
    op.other[i] += op.out[i] < 0;
}

INLINE void update_products(const BroteLaneOp *op, double h, BroteLaneKind kind, guint shares,
                            guint plain) {
  switch (op->n_products) {
  case 0:
    update(op, h, kind, shares, plain, 0);
    break;
  case 1:
    update(op, h, kind, shares, plain, 1);
    break;
  case 2:
    update(op, h, kind, shares, plain, 2);
    break;
  case 3:
    update(op, h, kind, shares, plain, 3);
    break;
  default:
    update(op, h, kind, shares, plain, BROTE_PRODUCT_TERMS);
  }
}

INLINE void update_any(const BroteLaneOp *op, double h, BroteLaneKind kind, guint shares) {
  if (op->n_plain == 0)
    update_products(op, h, kind, shares, 0);
  else if (op->n_plain == 1)
    update_products(op, h, kind, shares, 1);
  else
    update_products(op, h, kind, shares, BROTE_PLAIN_TERMS);
}

INLINE void finish(const BroteLaneOp *op, double h) {
  if (op->n_shares == 0)
    update_any(op, h, BROTE_LANE_FINISH, 0);
  else if (op->n_shares == 1)
    update_any(op, h, BROTE_LANE_FINISH, 1);
  else
    update_any(op, h, BROTE_LANE_FINISH, BROTE_EARLIER_STAGES);
}

INLINE void track_peak(const BroteLaneOp *op, double t) {
  Vector *peak = (Vector *)op->out, *time = (Vector *)op->other;
  const Vector *value = (const Vector *)op->in[0];
  EACH_VECTOR(v) {
    const Mask higher = value[v] > peak[v];
    time[v] = choose(higher, spread(t), time[v]);
    peak[v] = choose(higher, value[v], peak[v]);
  }
}

void RUN(const BroteLaneOp *ops, guint count, double t, double h) {
  for (const BroteLaneOp *op = ops; op < ops + count; op++) {
    switch (op->kind) {
    case BROTE_LANE_RATE:
      rate(op);
      break;
    case BROTE_LANE_SUM:
      update_any(op, h, BROTE_LANE_SUM, 0);
      break;
    case BROTE_LANE_STAGE:
      update_any(op, h, BROTE_LANE_STAGE, 0);
      break;
    case BROTE_LANE_FINISH:
      finish(op, h);
      break;
    case BROTE_LANE_PEAK:
      track_peak(op, t + h);
      break;
    case BROTE_LANE_FILL:
      EACH_VECTOR(v)((Vector *)op->out)[v] = spread(t + h * op->weight);
      break;
    }
  }
}
