/* A model: compartments, parameters and the flows between compartments. Immutable and shared. */
#pragma once

#include "base/error.h"
#include "model/expr.h"

#define BROTE_MAX_COMPARTMENTS 64
#define BROTE_MAX_SYMBOLS 320
#define BROTE_MAX_FLOWS 256
#define BROTE_MAX_NESTING 64
#define BROTE_MAX_OPERATIONS 4096
#define BROTE_MAX_MODEL_BYTES 65536
#define BROTE_MAX_NAME 32
#define BROTE_OUTSIDE (-1) /* the missing end of a birth or a death */

typedef guint64 BroteSet; /* of compartments, one bit each */
#define BROTE_BIT(compartment) ((BroteSet)1 << (guint)(compartment))
#define BROTE_HAS(set, compartment) ((compartment) + 1 > 0 && ((set)&BROTE_BIT(compartment)) != 0)

/* The lowest member, or −1. */
static inline int brote_set_first(BroteSet set) {
  return set ? __builtin_ctzll(set) : -1;
}
static inline int brote_set_count(BroteSet set) {
  return __builtin_popcountll(set);
}
/* Runs the statement after it with `i` as each member in turn. `set` is evaluated once. */
#define BROTE_FOR_EACH(i, set)                                                                     \
  for (BroteSet i##_left = (set); i##_left; i##_left = 0)                                          \
    for (int i = brote_set_first(i##_left); i >= 0; i = brote_set_first(i##_left &= i##_left - 1))

typedef struct {
  char *name;
  char *glyph; /* "β" for "beta" */
  char *label; /* untranslated; NULL if it has none */
  double value;
  gboolean given;   /* the text has a line for the value */
  double low, high; /* of its slider; equal if the model gives none */
} BroteSymbol;

typedef struct {
  int from, to;
  BroteExpr *rate;
  gboolean infects; /* makes new cases, in people or in a vector */
  gboolean counted; /* adds to the cumulative infections */
} BroteFlow;

/* The roles that lines of the text give. An empty set leaves that role to the flows. */
typedef struct {
  BroteSet susceptible, infected, immune, people, vaccinated;
} BroteDeclared;

typedef struct BroteProgram BroteProgram;

typedef struct {
  char *text, *title, *about;
  /* The compartments, then the population N, then the parameters. */
  BroteSymbol *symbols;
  guint n_symbols, n_compartments;
  BroteFlow *flows;
  guint n_flows;
  BroteDeclared declared;
  BroteSet susceptible;  /* can be infected, and have no protection */
  BroteSet infected;     /* carry the disease */
  BroteSet infectious;   /* those of them that pass it on */
  BroteSet surroundings; /* those of them that are germs in water or air */
  BroteSet immune;       /* recovered, removed or protected, even if only in part */
  BroteSet gone;         /* the dead of all causes, where births make up for them */
  BroteSet homes[BROTE_MAX_COMPARTMENTS]; /* the susceptible of each compartment's own group */
  BroteSet prevalence;                    /* their sum is the "I" whose peak is reported */
  BroteSet apart;                         /* not people, and so not part of N */
  int beta, gamma;                        /* symbols, or −1 */
  int waiting;          /* the susceptible compartment that a campaign takes people from */
  int vaccinated;       /* where it takes them, or −1 */
  gboolean beta_over_n; /* β comes with a division by N, so it can be given per pair */
  gboolean uses_time;
  int net_flow;     /* a flow of infection with losses in its rate, or −1 */
  GPtrArray *slips; /* notices about the text */
  double end, step; /* suggested, or 0 */
  BroteProgram *program;
  GPtrArray *nodes;
} BroteModel;

BroteModel *brote_model_ref(BroteModel *model);
void brote_model_unref(BroteModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteModel, brote_model_unref)

int brote_model_find(const BroteModel *model, const char *name); /* −1 if absent */
int brote_model_find_compartment(const BroteModel *model, const char *name);
int brote_model_require(const BroteModel *model, const char *name, GError **error);
/* In the order that people expect: the parameters, N, and the initial counts, with the first last.
 */
guint brote_model_get_nth_symbol(const BroteModel *model, guint n);
const char *brote_model_get_title(const BroteModel *model);
const char *brote_model_get_label(const BroteModel *model, guint symbol);
char *brote_model_dup_long_name(const BroteModel *model, guint symbol); /* "Transmission rate β" */
char *brote_model_dup_flow_name(const BroteModel *model, guint flow);   /* "S → I" */
char *brote_model_dup_names(const BroteModel *model, BroteSet set, const char *separator);
gboolean brote_model_uses(const BroteModel *model, guint symbol); /* in any rate */
/* V, V2, Vc or V_old, or what a line “vaccinated” names. */
gboolean brote_model_is_named_vaccinated(const BroteModel *model, int compartment);
double brote_model_sum(const BroteModel *model, BroteSet set, const double *state);
BroteSet brote_model_get_people(const BroteModel *model);
/* Whether a parameter is a plain rate per time unit: every flow that uses it is proportional to it.
 */
gboolean brote_model_is_rate(const BroteModel *model, guint symbol);
