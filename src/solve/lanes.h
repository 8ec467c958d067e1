/* The vector kernel's instructions. Each acts on blocks of BROTE_LANES numbers, one per run. */
#pragma once

#include "model/expr.h"

#define BROTE_LANES 256
#define BROTE_LANE_ALIGNMENT 64
#define BROTE_PLAIN_TERMS 2
#define BROTE_PRODUCT_TERMS 4
#define BROTE_EARLIER_STAGES 3

typedef enum {
  BROTE_LANE_RATE, /* `op` of the rate program: out = op(in[0], in[1], in[2]) */
  BROTE_LANE_FILL, /* out = t + h·weight */
  BROTE_LANE_PEAK, /* where in[0] > out: out = in[0], other = t + h */
  /* These first form a slope k, the signed sum of their terms. */
  BROTE_LANE_SUM,    /* out = k */
  BROTE_LANE_STAGE,  /* out = base + h·weight·k */
  BROTE_LANE_FINISH, /* the same, plus Σ share·(in − base); `other` is set where out < 0 */
} BroteLaneKind;

typedef struct {
  const double *a, *b; /* `b` only in a product */
  double sign;
} BroteLaneTerm;

typedef struct {
  BroteLaneKind kind;
  BroteOp op;
  guint n_plain, n_products, n_shares;
  double *out, *other;
  const double *in[BROTE_EARLIER_STAGES], *base;
  double weight, share[BROTE_EARLIER_STAGES];
  BroteLaneTerm plain[BROTE_PLAIN_TERMS], products[BROTE_PRODUCT_TERMS];
} BroteLaneOp;

/* lanes.c is compiled once for each instruction set. */
typedef void BroteLaneRunner(const BroteLaneOp *ops, guint count, double t, double h);
BroteLaneRunner brote_lanes_run_portable, brote_lanes_run_avx2, brote_lanes_run_avx512;
