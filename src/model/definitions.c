#include "model/definitions.h"

#include <math.h>

#include "base/number.h"
#include "base/text.h"

#define DEFAULT_POPULATION 1000
/* Trees share their definitions, so written out they may be this much larger than in memory. */
#define SHARING 8

static const BroteToken *get_place(const BroteReader *r, guint symbol) {
  const BroteStatement *statement = r->model->symbols[symbol].statement;
  const GArray *tokens = r->model->tokens;
  return statement ? statement->name->token : &g_array_index(tokens, BroteToken, tokens->len - 1);
}

gboolean brote_definitions_vary(const BroteModel *model, const BroteExpr *expr) {
  if (expr && expr->op == BROTE_OP_SYMBOL)
    return expr->symbol < model->n_compartments || model->symbols[expr->symbol].varies;
  return expr && (expr->op == BROTE_OP_TIME || brote_definitions_vary(model, expr->a) ||
                  brote_definitions_vary(model, expr->b) || brote_definitions_vary(model, expr->c));
}

static void list_symbols(const BroteExpr *expr, GArray *symbols) {
  for (; expr; expr = expr->a) {
    if (expr->op == BROTE_OP_SYMBOL)
      g_array_append_val(symbols, expr->symbol);
    list_symbols(expr->b, symbols);
    list_symbols(expr->c, symbols);
  }
}

/* Whether N is defined from the compartments. A circle ends the search, and is reported later. */
static gboolean is_population_living(const BroteModel *model) {
  g_autoptr(GArray) open = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autofree gboolean *seen = g_new0(gboolean, model->n_symbols);
  list_symbols(model->symbols[model->n_compartments].formula, open);
  for (guint i = 0; i < open->len; i++) {
    const guint symbol = g_array_index(open, guint, i);
    if (symbol < model->n_compartments)
      return TRUE;
    if (!seen[symbol])
      list_symbols(model->symbols[symbol].formula, open);
    seen[symbol] = TRUE;
  }
  return FALSE;
}

/* The first compartment takes the rest of N, unless the text gives it a start that must stand. Then
 * a missing N is the total at the start. */
static gboolean settle_population(BroteReader *r) {
  BroteModel *model = r->model;
  BroteSymbol *first = &model->symbols[0], *population = &model->symbols[model->n_compartments];
  const BroteSet people = brote_model_get_people(model);
  const gboolean living = is_population_living(model);
  gboolean formulas = FALSE;
  double others = 0;
  BROTE_FOR_EACH (i, people) {
    formulas |= model->symbols[i].formula != NULL;
    others += i > 0 ? model->symbols[i].value : 0;
  }
  if (living && !first->given)
    return brote_reader_fail(
        r, get_place(r, model->n_compartments),
        _("N follows from the compartments, so “%s” needs a start of its own, such as “%s = 1000”"),
        first->name, first->name);
  model->first_takes_rest =
      !first->given || !(living || first->formula || first->n_indices || population->formula ||
                         (formulas && !population->given));
  if (population->given)
    return TRUE;
  if (model->first_takes_rest)
    population->value = first->given ? first->value + others : MAX(DEFAULT_POPULATION, 10 * others);
  else
    BROTE_FOR_EACH (i, people)
      population->formula =
          brote_reader_add(r, population->formula, brote_reader_symbol(r, (guint)i));
  return !r->failed;
}

typedef struct {
  BroteReader *reader;
  enum { UNSEEN, OPEN, PLACED } * marks;
  GArray *path;
} Sorter;

static gboolean report_circle(const Sorter *s, guint symbol) {
  const BroteSymbol *symbols = s->reader->model->symbols;
  g_autoptr(GString) circle = g_string_new(NULL);
  guint blamed = symbol;
  for (guint i = 0; i < s->path->len; i++) {
    const guint member = g_array_index(s->path, guint, i);
    if (member != symbol && circle->len == 0)
      continue;
    if (circle->len < 200)
      brote_text_join(circle, " → ", symbols[member].name);
    blamed = symbols[blamed].given ? blamed : member;
  }
  brote_text_join(circle, " → ", symbols[symbol].name);
  return brote_reader_fail(
      s->reader, get_place(s->reader, blamed),
      _("these are defined by each other in a circle: %s. Give one of them a number"), circle->str);
}

static gboolean place(Sorter *s, guint symbol) {
  BroteModel *model = s->reader->model;
  BroteSymbol *own = &model->symbols[symbol];
  if (brote_model_is_free(model, symbol) || s->marks[symbol] == PLACED)
    return TRUE;
  if (s->marks[symbol] == OPEN)
    return report_circle(s, symbol);
  g_autoptr(GArray) needed = g_array_new(FALSE, FALSE, sizeof(guint));
  list_symbols(own->formula, needed);
  for (guint i = 1; i <= model->n_compartments && !own->formula; i++)
    if (!BROTE_HAS(model->apart, i))
      g_array_append_val(needed, i);
  s->marks[symbol] = OPEN;
  g_array_append_val(s->path, symbol);
  for (guint i = 0; i < needed->len; i++)
    if (!place(s, g_array_index(needed, guint, i)))
      return FALSE;
  g_array_set_size(s->path, s->path->len - 1);
  s->marks[symbol] = PLACED;
  own->varies =
      symbol >= model->n_compartments && own->given && brote_definitions_vary(model, own->formula);
  model->order[model->n_ordered++] = symbol;
  return TRUE;
}

static gboolean put_in_order(BroteReader *r) {
  BroteModel *model = r->model;
  g_autoptr(GArray) path = g_array_new(FALSE, FALSE, sizeof(guint));
  Sorter s = {r, NULL, path};
  s.marks = g_malloc0_n(model->n_symbols, sizeof *s.marks);
  model->order = g_new(guint, model->n_symbols);
  for (guint i = 0; i < model->n_symbols && place(&s, i); i++)
    continue;
  g_free(s.marks);
  return !r->failed;
}

static gboolean check_start(BroteReader *r, const double *values) {
  const BroteModel *model = r->model;
  const guint n = model->n_compartments;
  for (guint k = 0; k < model->n_ordered; k++) {
    const guint i = model->order[k];
    const BroteSymbol *s = &model->symbols[i];
    if (!s->formula || (s->varies && i != n))
      continue;
    const char *fault = brote_expr_diagnose(s->formula, values, 0);
    if (!isfinite(values[i]))
      return brote_reader_fail(r, get_place(r, i), _("the formula of “%s” %s"), s->name,
                               fault ? fault : _("is too large"));
    if (i <= n && values[i] < 0)
      return brote_reader_fail(r, get_place(r, i), _("“%s” cannot be negative"), s->name);
  }
  const double total = brote_model_sum(model, brote_model_get_people(model), values),
               written =
                   model->first_takes_rest ? total - values[0] + model->symbols[0].value : total;
  if (!(values[n] > 0) || values[0] < 0 ||
      (model->first_takes_rest && model->symbols[0].given &&
       fabs(written - values[n]) > 1e-9 * values[n]))
    return brote_reader_fail(
        r, get_place(r, n),
        _("the initial counts add up to %s, which does not fit the population of %s"),
        brote_show(written, 12).text, brote_show(values[n], 12).text);
  return TRUE;
}

gboolean brote_definitions_settle(BroteReader *r) {
  BroteModel *model = r->model;
  if (!settle_population(r) || !put_in_order(r))
    return FALSE;
  g_autofree double *values = g_new0(double, model->n_symbols);
  for (guint i = 0; i < model->n_symbols; i++)
    values[i] = model->symbols[i].value;
  brote_model_derive(model, values);
  if (!check_start(r, values))
    return FALSE;
  for (guint i = 0; i < model->n_symbols; i++)
    model->symbols[i].value = values[i];
  return TRUE;
}

typedef struct {
  BroteReader *reader;
  const BroteExpr **definitions; /* of the symbols that vary, written out */
} Writer;

static const BroteExpr *substitute(const Writer *w, const BroteExpr *expr) {
  if (!expr || !expr->a)
    return expr && expr->op == BROTE_OP_SYMBOL && w->definitions[expr->symbol]
               ? w->definitions[expr->symbol]
               : expr;
  const BroteExpr *a = substitute(w, expr->a), *b = substitute(w, expr->b),
                  *c = substitute(w, expr->c);
  return a == expr->a && b == expr->b && c == expr->c
             ? expr
             : brote_reader_node(w->reader, expr->op, a, b, c);
}

static void mark_symbols(BroteModel *model, const BroteExpr *expr, gboolean acts) {
  g_autoptr(GArray) symbols = g_array_new(FALSE, FALSE, sizeof(guint));
  list_symbols(expr, symbols);
  for (guint i = 0; i < symbols->len; i++) {
    BroteSymbol *symbol = &model->symbols[g_array_index(symbols, guint, i)];
    symbol->used = TRUE;
    symbol->acts |= acts;
  }
}

static const BroteExpr *write_out(const Writer *w, const BroteStatement *statement,
                                  const BroteExpr *expr) {
  w->reader->at = statement->first;
  mark_symbols(w->reader->model, expr, TRUE);
  const BroteExpr *whole = substitute(w, expr);
  return whole && brote_reader_spend(w->reader, whole->size / SHARING) ? whole : NULL;
}

gboolean brote_definitions_write_out(BroteReader *r) {
  BroteModel *model = r->model;
  g_autofree const BroteExpr **definitions = g_new0(const BroteExpr *, model->n_symbols);
  const Writer w = {r, definitions};
  for (guint k = 0; k < model->n_ordered; k++) {
    const guint i = model->order[k];
    r->at = get_place(r, i);
    definitions[i] = model->symbols[i].varies ? substitute(&w, model->symbols[i].formula) : NULL;
  }
  for (BroteFlow *flow = model->flows; flow < model->flows + model->n_flows + model->n_moves;
       flow++)
    flow->rate = write_out(&w, flow->statement, flow->written);
  for (guint i = 0; i < model->n_outputs; i++) {
    BroteModelOutput *output = &model->outputs[i];
    output->value = write_out(&w, output->statement, brote_reader_symbol(r, output->symbol));
  }
  for (guint i = 0; i < model->n_events; i++) {
    BroteEvent *event = &model->events[i];
    const BroteExpr **trees[] = {&event->at, &event->every, &event->condition, &event->value};
    for (gsize k = 0; k < G_N_ELEMENTS(trees); k++)
      *trees[k] = write_out(&w, event->statement, *trees[k]);
  }
  for (guint k = model->n_ordered; k-- > 0;) {
    const guint i = model->order[k];
    const BroteSymbol *symbol = &model->symbols[i];
    if (symbol->given && (symbol->used || i <= model->n_compartments))
      mark_symbols(model, symbol->formula, symbol->acts && i >= model->n_compartments);
  }
  return !r->failed;
}
