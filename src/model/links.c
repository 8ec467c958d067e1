#include "model/links.h"

#include <math.h>

/* A value of 0 or 1 can switch a flow off, a minimum can saturate it, and a season can pause it, so
 * no single trial shows all that a rate depends on. */
static const struct {
  double parameters, compartments, time;
} trials[] = {{1, 0.25, 0}, {0.61, 1e-4, 17.3}, {0.83, 0.25, 211.7}, {1.07, 1e-9, 1.9}};

typedef struct {
  double values[BROTE_MAX_SYMBOLS], time;
} Trial;

static void set_up(const BroteModel *model, gsize index, Trial *trial) {
  const guint n = model->n_compartments;
  const double population = model->symbols[n].value;
  for (guint i = 0; i < model->n_symbols; i++) {
    const double value = model->symbols[i].value;
    trial->values[i] = i < n    ? trials[index].compartments * population / n
                       : i == n ? population
                                : trials[index].parameters * (value != 0 ? value : 0.3);
  }
  trial->time = trials[index].time;
}

/* The terms of a rate that move people its way. */
static double gain_of(const GArray *terms, gboolean negative, const Trial *trial) {
  double gain = 0;
  for (guint k = 0; k < terms->len; k++) {
    const BroteTerm *term = &g_array_index(terms, BroteTerm, k);
    const double value = term->sign * brote_expr_value(term->expr, trial->values, trial->time);
    gain += fmax(negative ? -value : value, 0);
  }
  return gain;
}

typedef struct {
  const BroteModel *model;
  const Trial *trials;
  const GArray *terms;
  gboolean negative;
} Rate;

static gboolean runs_without(const Rate *rate, BroteSet absent) {
  for (gsize k = 0; k < G_N_ELEMENTS(trials); k++) {
    Trial trial = rate->trials[k];
    BROTE_FOR_EACH (i, absent)
      trial.values[i] = 0;
    if (gain_of(rate->terms, rate->negative, &trial) > 0)
      return TRUE;
  }
  return FALSE;
}

static gboolean speeds_up(const Rate *rate, int compartment) {
  for (gsize k = 0; k < G_N_ELEMENTS(trials); k++) {
    Trial trial = rate->trials[k];
    const double before = gain_of(rate->terms, rate->negative, &trial);
    trial.values[compartment] *= 1.001;
    if (gain_of(rate->terms, rate->negative, &trial) > before * (1 + 1e-13))
      return TRUE;
  }
  return FALSE;
}

static BroteSet compartments_in(const BroteModel *model, const BroteExpr *expr) {
  if (!expr)
    return 0;
  if (expr->op == BROTE_OP_SYMBOL)
    return expr->symbol < model->n_compartments ? BROTE_BIT(expr->symbol) : 0;
  return compartments_in(model, expr->a) | compartments_in(model, expr->b);
}

/* In β·S·I·(1 + R/N), R only adjusts what I drives: it can do nothing alone. */
static void find_drivers(const Rate *rate, BroteSet used, BroteLink *link) {
  BroteSet speeding = 0, enough = 0;
  BROTE_FOR_EACH (i, used)
    if (i != link->from && speeds_up(rate, i))
      speeding |= BROTE_BIT(i);
  BROTE_FOR_EACH (i, speeding)
    if (runs_without(rate, speeding & ~BROTE_BIT(i)))
      enough |= BROTE_BIT(i);
  link->drivers = enough ? enough : speeding;
  link->spontaneous = !speeding || runs_without(rate, speeding);
}

static gboolean is_negative(const BroteExpr *rate, const Trial *tried) {
  for (gsize k = 0; k < G_N_ELEMENTS(trials); k++)
    if (!(brote_expr_value(rate, tried[k].values, tried[k].time) < 0))
      return FALSE;
  return TRUE;
}

static gboolean same_size(const BroteExpr *a, const BroteExpr *b, const Trial *trial) {
  const double x = fabs(brote_expr_value(a, trial->values, trial->time)),
               y = fabs(brote_expr_value(b, trial->values, trial->time));
  return fabs(x - y) <= 1e-12 * x;
}

/* “S -> : β·S·I” and “-> I : β·S·I” are one flow written as two, also with another factor. */
static int find_origin(const Rate *rate, const BroteLink *links, guint birth) {
  const BroteFlow *flows = rate->model->flows;
  const BroteSet used = compartments_in(rate->model, flows[birth].rate);
  for (guint f = 0; f < rate->model->n_flows; f++) {
    const int from = links[f].from;
    if (links[f].to < 0 && BROTE_HAS(used, from) && from != links[birth].to &&
        compartments_in(rate->model, flows[f].rate) == used &&
        (used != BROTE_BIT(from) ||
         same_size(flows[f].rate, flows[birth].rate, rate->trials + 1)) &&
        !runs_without(rate, BROTE_BIT(from)))
      return from;
  }
  return BROTE_OUTSIDE;
}

BroteLink *brote_links_new(const BroteModel *model) {
  BroteLink *links = g_new0(BroteLink, model->n_flows);
  g_autofree Trial *tried = g_new(Trial, G_N_ELEMENTS(trials));
  for (gsize k = 0; k < G_N_ELEMENTS(trials); k++)
    set_up(model, k, &tried[k]);
  for (guint f = 0; f < model->n_flows; f++) {
    const BroteFlow *flow = &model->flows[f];
    g_autoptr(GArray) terms = brote_expr_list_terms(flow->rate);
    const gboolean gains = runs_without(&(Rate){model, tried, terms, FALSE}, 0),
                   negative = !gains && is_negative(flow->rate, tried),
                   turned = negative && (flow->from < 0 || flow->to < 0);
    links[f] =
        (BroteLink){.from = turned ? flow->to : flow->from,
                    .to = turned ? flow->from : flow->to,
                    .negative = negative,
                    .subtracts = gains && runs_without(&(Rate){model, tried, terms, TRUE}, 0)};
  }
  for (guint f = 0; f < model->n_flows; f++) {
    g_autoptr(GArray) terms = brote_expr_list_terms(model->flows[f].rate);
    const Rate rate = {model, tried, terms, links[f].negative};
    if (links[f].from < 0)
      links[f].from = find_origin(&rate, links, f);
    find_drivers(&rate, compartments_in(model, model->flows[f].rate), &links[f]);
    for (gsize k = 0; k < G_N_ELEMENTS(trials); k++)
      links[f].per_head += gain_of(terms, rate.negative, &tried[k]) / tried[k].values[0];
  }
  return links;
}

void brote_graph_join(BroteGraph *graph, int from, int to) {
  if (from >= 0 && to >= 0)
    graph->next[from] |= BROTE_BIT(to);
}

BroteGraph brote_graph_reverse(const BroteGraph *graph) {
  BroteGraph reversed = {{0}};
  for (int from = 0; from < BROTE_MAX_COMPARTMENTS; from++)
    BROTE_FOR_EACH (to, graph->next[from])
      brote_graph_join(&reversed, to, from);
  return reversed;
}

BroteSet brote_graph_reach(const BroteGraph *graph, BroteSet start, BroteSet blocked) {
  BroteSet reached = start;
  for (BroteSet newest = start; newest;) {
    BroteSet next = 0;
    BROTE_FOR_EACH (i, newest)
      next |= graph->next[i];
    newest = next & ~reached & ~blocked;
    reached |= newest;
  }
  return reached;
}

BroteGraph brote_links_find_families(const BroteModel *model, const BroteLink *links) {
  BroteGraph either_way = {{0}}, families = {{0}};
  for (guint f = 0; f < model->n_flows; f++) {
    brote_graph_join(&either_way, links[f].from, links[f].to);
    brote_graph_join(&either_way, links[f].to, links[f].from);
  }
  for (guint i = 0; i < model->n_compartments; i++)
    families.next[i] = brote_graph_reach(&either_way, BROTE_BIT(i), 0);
  return families;
}
