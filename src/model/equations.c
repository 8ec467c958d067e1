/* Terms are paired as they are written. Only those left over are multiplied out, a step at a time,
 * and a term of which no part finds a partner stays whole. */
#include "model/equations.h"

#include <math.h>

#include "model/links.h"
#include "model/terms.h"

#define SAME 1e-12
#define MOST_TO_COMBINE 10 /* of more terms than this, only the sum of all is tried */

typedef struct Piece Piece;
struct Piece {
  int compartment;
  gboolean gain, sourced; /* a loss is sourced if it stops when its compartment is empty */
  const BroteExpr *expr;
  double values[BROTE_N_POINTS];
  double kind;            /* equal for terms that differ by a constant factor */
  Piece *whole;           /* that it was split from, or NULL */
  guint place;            /* of its term in the text */
  gboolean split, paired; /* a whole counts as paired when any of its parts is */
};

typedef struct {
  guint place;
  BroteFlow flow;
} Found;

typedef struct {
  BroteReader *reader;
  const BroteEquation *equations;
  const double *points;
  BroteSet read; /* compartments in any term. The others may be mere counters. */
  GPtrArray *pieces;
  GArray *found;
} Pairing;

static void add_pieces(Pairing *p, int compartment, Piece *whole, const GArray *terms) {
  BroteReader *r = p->reader;
  r->at = p->equations[compartment].statement->first;
  for (guint k = 0; k < terms->len && !r->failed; k++) {
    BroteTerm term = g_array_index(terms, BroteTerm, k);
    term.expr = brote_term_take_sign(r, term.expr, &term.sign);
    if (!term.expr || (term.expr->op == BROTE_OP_NUMBER && term.expr->number == 0) ||
        !brote_reader_spend(r, term.expr->size))
      continue;
    Piece *piece = g_new(Piece, 1);
    *piece = (Piece){.compartment = compartment,
                     .gain = (term.sign > 0) == (!whole || whole->gain),
                     .sourced = brote_term_needs(r->model, term.expr, (guint)compartment),
                     .expr = term.expr,
                     .whole = whole,
                     .place = whole ? whole->place : p->pieces->len};
    brote_term_measure(r->model, p->points, term.expr, piece->values);
    piece->kind = piece->values[BROTE_POINT_MOVED] / piece->values[BROTE_POINT_FIRST];
    g_ptr_array_add(p->pieces, piece);
  }
}

static gboolean is_open(const Piece *piece) {
  return !piece->split && !piece->paired;
}

static void close_piece(Piece *piece) {
  for (; piece; piece = piece->whole)
    piece->paired = TRUE;
}

static void add_flow(Pairing *p, const Piece *owner, int from, int to, const BroteExpr *rate) {
  const Found found = {owner->place,
                       {.from = from,
                        .to = to,
                        .written = rate,
                        .statement = p->equations[owner->compartment].statement}};
  g_array_append_val(p->found, found);
}

/* Nobody moves between the people and what is apart from them. */
static gboolean may_pair(const Pairing *p, const Piece *loss, const Piece *gain,
                         gboolean with_counters) {
  const BroteSet *apart = &p->reader->model->apart;
  return !loss->gain && gain->gain && is_open(loss) && is_open(gain) &&
         loss->compartment != gain->compartment &&
         BROTE_HAS(*apart, loss->compartment) == BROTE_HAS(*apart, gain->compartment) &&
         (with_counters || BROTE_HAS(p->read, gain->compartment));
}

static gboolean is_chosen(guint choice, guint index) {
  return choice == G_MAXUINT || (index < MOST_TO_COMBINE && choice >> index & 1);
}

static gboolean add_up_to(const Piece *one, Piece *const *others, guint count, guint choice) {
  for (int point = 0; point < BROTE_POINT_ACTUAL; point++) {
    double sum = 0;
    for (guint i = 0; i < count; i++)
      sum += is_chosen(choice, i) ? others[i]->values[point] : 0;
    if (!(fabs(sum - one->values[point]) <= SAME * fabs(sum)))
      return FALSE;
  }
  return TRUE;
}

/* Pairs `one` with some of the `others` that add up to it. Their rates become those of the flows.
 */
static gboolean pair_with(Pairing *p, Piece *one, Piece *const *others, guint count, guint choice) {
  if (!add_up_to(one, others, count, choice))
    return FALSE;
  for (guint i = 0; i < count; i++) {
    if (!is_chosen(choice, i))
      continue;
    const Piece *loss = one->gain ? others[i] : one, *gain = one->gain ? one : others[i];
    add_flow(p, loss, loss->compartment, gain->compartment, others[i]->expr);
    close_piece(others[i]);
  }
  close_piece(one);
  return TRUE;
}

static gboolean has_symbols_of(const BroteExpr *expr, const BroteExpr *other) {
  return !other || ((other->op != BROTE_OP_SYMBOL || brote_expr_uses(expr, other->symbol)) &&
                    has_symbols_of(expr, other->a) && has_symbols_of(expr, other->b) &&
                    has_symbols_of(expr, other->c));
}

/* A gain that is a share of the loss, as p·γ·I is of γ·I, is a flow. The rest are deaths. */
static void pair_shares(Pairing *p, Piece *loss, const GPtrArray *gains) {
  const BroteExpr *rest = loss->expr;
  double left = loss->values[BROTE_POINT_ACTUAL];
  for (guint i = 0; i < gains->len; i++) {
    Piece *gain = gains->pdata[i];
    const double amount = gain->values[BROTE_POINT_ACTUAL];
    if (!(amount >= 0 && amount <= left) ||
        !brote_reader_spend(p->reader, (gsize)gain->expr->size * loss->expr->size / 64) ||
        !(has_symbols_of(gain->expr, loss->expr) || has_symbols_of(loss->expr, gain->expr)))
      continue;
    left -= amount;
    rest = brote_reader_node(p->reader, BROTE_OP_SUB, rest, gain->expr, NULL);
    add_flow(p, loss, loss->compartment, gain->compartment, gain->expr);
    close_piece(gain);
  }
  if (rest == loss->expr)
    return;
  add_flow(p, loss, loss->compartment, BROTE_OUTSIDE, rest);
  close_piece(loss);
}

typedef enum { EQUAL, SUMS, SHARES } Match;

typedef struct {
  Match match;
  gboolean with_counters, unsourced;
} Rule;

static void pair_piece(Pairing *p, Piece *one, Piece *const *alike, guint count, Rule rule) {
  g_autoptr(GPtrArray) partners = g_ptr_array_new();
  for (guint i = 0; i < count; i++) {
    const Piece *loss = one->gain ? alike[i] : one, *gain = one->gain ? one : alike[i];
    if (may_pair(p, loss, gain, rule.with_counters) && (loss->sourced || rule.unsourced))
      g_ptr_array_add(partners, alike[i]);
  }
  Piece *const *others = (Piece *const *)partners->pdata;
  if (partners->len == 0)
    return;
  if (rule.match == SHARES)
    pair_shares(p, one, partners);
  for (guint i = 0;
       i < partners->len && rule.match == EQUAL && !pair_with(p, one, others + i, 1, 1); i++)
    continue;
  if (rule.match != SUMS || pair_with(p, one, others, partners->len, G_MAXUINT) ||
      partners->len > MOST_TO_COMBINE)
    return;
  for (guint choice = 3;
       choice < 1U << partners->len && !pair_with(p, one, others, partners->len, choice); choice++)
    continue;
}

static int compare_kinds(gconstpointer first, gconstpointer second) {
  const Piece *a = *(Piece *const *)first, *b = *(Piece *const *)second;
  return (a->kind > b->kind) - (a->kind < b->kind);
}

static int compare_places(gconstpointer first, gconstpointer second, gpointer data G_GNUC_UNUSED) {
  return (int)(*(Piece *const *)first)->place - (int)(*(Piece *const *)second)->place;
}

static void pair(Pairing *p, const Rule *rules, gsize n_rules) {
  g_autoptr(GPtrArray) open = g_ptr_array_new();
  g_autoptr(GPtrArray) alike = g_ptr_array_new();
  for (guint i = 0; i < p->pieces->len; i++)
    if (is_open(p->pieces->pdata[i]) && isfinite(((Piece *)p->pieces->pdata[i])->kind))
      g_ptr_array_add(open, p->pieces->pdata[i]);
  g_ptr_array_sort(open, compare_kinds);
  for (guint next = 0; next < open->len;) {
    const double kind = ((Piece *)open->pdata[next])->kind;
    g_ptr_array_set_size(alike, 0);
    while (next < open->len && ((Piece *)open->pdata[next])->kind - kind <= SAME * fabs(kind))
      g_ptr_array_add(alike, open->pdata[next++]);
    g_ptr_array_sort_with_data(alike, compare_places, NULL);
    if (!brote_reader_spend(p->reader, 1 + (gsize)alike->len * alike->len / 256))
      return;
    for (const Rule *rule = rules; rule < rules + n_rules && alike->len > 1; rule++)
      for (guint i = 0; i < alike->len; i++)
        if (!((Piece *)alike->pdata[i])->gain || rule->match == SUMS)
          pair_piece(p, alike->pdata[i], (Piece *const *)alike->pdata, alike->len, *rule);
  }
}

static gboolean split_open_pieces(Pairing *p, BroteSplit level) {
  const guint count = p->pieces->len;
  for (guint i = 0; i < count && !p->reader->failed; i++) {
    Piece *piece = p->pieces->pdata[i];
    if (!is_open(piece) || (piece->gain && brote_term_is_share_of_all(p->reader->model, piece->expr,
                                                                      (guint)piece->compartment)))
      continue;
    g_autoptr(GArray) parts = brote_term_split(p->reader, piece->expr, level);
    piece->split = parts != NULL;
    if (parts)
      add_pieces(p, piece->compartment, piece, parts);
  }
  return p->pieces->len > count && !p->reader->failed;
}

static int compare_found(gconstpointer first, gconstpointer second) {
  return (int)((const Found *)first)->place - (int)((const Found *)second)->place;
}

/* Flows between the same two compartments become one. */
static gboolean collect_flows(Pairing *p, GArray *flows) {
  BroteReader *r = p->reader;
  g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
  g_array_sort(p->found, compare_found);
  for (guint i = 0; i < p->found->len && !r->failed; i++) {
    const BroteFlow *flow = &g_array_index(p->found, Found, i).flow;
    gpointer ends = GINT_TO_POINTER(flow->from * BROTE_MAX_COMPARTMENTS + flow->to);
    const guint twin =
        flow->from < 0 || flow->to < 0 ? 0 : GPOINTER_TO_UINT(g_hash_table_lookup(known, ends));
    if (twin) {
      const BroteExpr **rate = &g_array_index(flows, BroteFlow, twin - 1).written;
      *rate = brote_reader_add(r, *rate, flow->written);
    } else if (g_array_append_vals(flows, flow, 1)->len > BROTE_MAX_FLOWS) {
      return brote_reader_fail(r, flow->statement->first, _("a model has at most %d flows"),
                               BROTE_MAX_FLOWS);
    } else if (flow->from >= 0 && flow->to >= 0) {
      g_hash_table_insert(known, ends, GUINT_TO_POINTER(flows->len));
    }
  }
  return !r->failed;
}

gboolean brote_equations_lower(BroteReader *r, const BroteEquation *equations, GArray *flows) {
  static const Rule usual[] = {
      {EQUAL, FALSE, FALSE}, {SUMS, FALSE, FALSE}, {EQUAL, TRUE, FALSE}, {SUMS, TRUE, FALSE}};
  static const Rule last[] = {
      {EQUAL, FALSE, TRUE}, {EQUAL, TRUE, TRUE}, {SUMS, TRUE, TRUE}, {SHARES, TRUE, FALSE}};
  g_autofree double *points = brote_term_points_new(r->model);
  g_autoptr(GPtrArray) pieces = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(Found));
  Pairing p = {r, equations, points, BROTE_NOBODY, pieces, found};
  for (guint i = 0; i < r->model->n_compartments; i++) {
    if (!equations[i].slope)
      continue;
    g_autoptr(GArray) terms = brote_expr_list_terms(equations[i].slope);
    brote_set_extend(&p.read, brote_links_find_compartments(r->model, equations[i].slope));
    add_pieces(&p, (int)i, NULL, terms);
  }
  pair(&p, usual, G_N_ELEMENTS(usual));
  for (BroteSplit level = 0; level < BROTE_N_SPLITS; level++)
    while (split_open_pieces(&p, level))
      pair(&p, usual, G_N_ELEMENTS(usual));
  pair(&p, last, G_N_ELEMENTS(last));
  for (guint i = 0; i < pieces->len; i++) {
    const Piece *piece = pieces->pdata[i];
    if (!piece->paired && (!piece->whole || piece->whole->paired))
      add_flow(&p, piece, piece->gain ? BROTE_OUTSIDE : piece->compartment,
               piece->gain ? piece->compartment : BROTE_OUTSIDE, piece->expr);
  }
  return collect_flows(&p, flows);
}
