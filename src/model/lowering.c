#include "model/lowering.h"

#include <math.h>

#include "model/definitions.h"
#include "model/directives.h"
#include "model/equations.h"
#include "model/events.h"
#include "model/names.h"

typedef struct {
  GArray *flows, *outputs;
  BroteEquation *equations; /* one for each compartment */
} Lowering;

/* A line for one member, such as “I[old] = 5”, overrides one for the whole group. */
static guint count_named_members(const BroteModel *model, const BroteStatement *s) {
  guint count = 0;
  for (guint k = 0; k < s->name->n_indices; k++)
    count += !s->name->indices[k].group && brote_groups_find(model, s->name->indices[k].text) < 0;
  return count;
}

static gboolean overrides(const BroteCopy *copy, guint symbol, const BroteStatement *earlier) {
  BroteReader *r = copy->reader;
  const BroteStatement *s = copy->statement;
  if (!earlier)
    return TRUE;
  const guint own = count_named_members(r->model, s),
              other = count_named_members(r->model, earlier);
  if (own == other)
    brote_reader_report(r, s->name->token,
                        s->kind == BROTE_STATEMENT_EQUATION
                            ? _("“%s” already has an equation, on line %d")
                            : _("“%s” already has a value, on line %d"),
                        r->model->symbols[symbol].name, earlier->first->line);
  return own > other;
}

static gboolean give_number(BroteCopy *copy, guint symbol, const BroteExpr *value) {
  BroteReader *r = copy->reader;
  BroteSymbol *own = &r->model->symbols[symbol];
  const BroteToken *place = copy->statement->name->token;
  const char *fault = brote_expr_diagnose(value, NULL, 0);
  own->value = brote_expr_value(value, NULL, 0) + 0.0;
  if (!isfinite(own->value) && value->op == BROTE_OP_DIV &&
      brote_expr_value(value->b, NULL, 0) == 0)
    return brote_reader_fail(r, place, _("“%s” is divided by zero"), own->name);
  if (!isfinite(own->value))
    return brote_reader_fail(r, place, _("the formula of “%s” %s"), own->name,
                             fault ? fault : _("is too large"));
  return own->value >= 0 || symbol > r->model->n_compartments ||
         brote_reader_fail(r, place, _("“%s” cannot be negative"), own->name);
}

static gboolean lower_value(BroteCopy *copy, gpointer data G_GNUC_UNUSED) {
  const BroteStatement *s = copy->statement;
  const guint place = s->values->len > 1 ? copy->number : 0;
  const int symbol = brote_names_resolve(copy, s->name);
  const BroteExpr *value = brote_names_lower(copy, brote_statement_get_value(s, place));
  if (!value || !overrides(copy, (guint)symbol, copy->reader->model->symbols[symbol].statement))
    return !copy->reader->failed;
  BroteSymbol *own = &copy->reader->model->symbols[symbol];
  own->given = TRUE;
  own->statement = s;
  own->span = s->values->len > 1 || copy->n_variables == 0
                  ? &g_array_index(s->spans, BroteSpan, place)
                  : NULL;
  own->formula =
      s->kind == BROTE_STATEMENT_OUTPUT || !brote_expr_is_arithmetic(value) ? value : NULL;
  return own->formula || give_number(copy, (guint)symbol, value);
}

static gboolean lower_output(BroteCopy *copy, gpointer data) {
  const Lowering *l = data;
  BroteReader *r = copy->reader;
  const BroteStatement *s = copy->statement;
  const int symbol = brote_names_resolve(copy, s->name);
  if (symbol < 0)
    return FALSE;
  BroteSymbol *own = &r->model->symbols[symbol];
  if (symbol < (int)r->model->n_compartments)
    return brote_reader_fail(r, s->name->token,
                             _("“%s” already has a meaning: choose another name"), own->name);
  if (l->outputs->len == BROTE_MAX_OUTPUTS)
    return brote_reader_fail(r, s->first, _("a model has at most %d outputs"), BROTE_MAX_OUTPUTS);
  if (!own->is_output)
    g_array_append_vals(
        l->outputs, &(BroteModelOutput){.name = own->name, .symbol = (guint)symbol, .statement = s},
        1);
  own->is_output = TRUE;
  return s->values->len == 0 || lower_value(copy, NULL);
}

static gboolean lower_equation(BroteCopy *copy, gpointer data) {
  const Lowering *l = data;
  const int symbol = brote_names_resolve(copy, copy->statement->name);
  const BroteExpr *slope = brote_names_lower(copy, brote_statement_get_value(copy->statement, 0));
  if (slope && symbol >= (int)copy->reader->model->n_compartments)
    return brote_reader_fail(copy->reader, copy->statement->first, _("“%s” is not a compartment"),
                             copy->statement->name->text);
  if (slope && overrides(copy, (guint)symbol, l->equations[symbol].statement))
    l->equations[symbol] = (BroteEquation){slope, copy->statement};
  return !copy->reader->failed;
}

static gboolean lower_flow(BroteCopy *copy, gpointer data) {
  const Lowering *l = data;
  BroteFlow flow;
  if (brote_names_lower_flow(copy, &flow))
    g_array_append_val(l->flows, flow);
  return !copy->reader->failed &&
         (l->flows->len <= BROTE_MAX_FLOWS ||
          brote_reader_fail(copy->reader, copy->statement->first, _("a model has at most %d flows"),
                            BROTE_MAX_FLOWS));
}

static gboolean lower_lines(BroteReader *r, Lowering *l) {
  static const BroteVisit visits[] = {[BROTE_STATEMENT_VALUE] = lower_value,
                                      [BROTE_STATEMENT_EQUATION] = lower_equation,
                                      [BROTE_STATEMENT_FLOW] = lower_flow,
                                      [BROTE_STATEMENT_OUTPUT] = lower_output};
  for (guint i = 0; i < r->model->statements->len && !r->failed; i++) {
    const BroteStatement *s = r->model->statements->pdata[i];
    if (s->kind == BROTE_STATEMENT_DIRECTIVE)
      brote_directive_apply(r, s);
    else if (s->kind < G_N_ELEMENTS(visits))
      brote_groups_expand(r, s, visits[s->kind], l);
  }
  return !r->failed;
}

/* An equation says all that happens to its compartment, and no member goes without one. */
static gboolean check_equations(BroteReader *r, const Lowering *l) {
  const BroteModel *model = r->model;
  BroteSet flowing = BROTE_NOBODY;
  for (guint f = 0; f < l->flows->len; f++) {
    brote_set_add(&flowing, g_array_index(l->flows, BroteFlow, f).from);
    brote_set_add(&flowing, g_array_index(l->flows, BroteFlow, f).to);
  }
  for (guint i = 0; i < model->n_compartments; i++) {
    const BroteStatement *s = l->equations[i].statement;
    if (!s)
      continue;
    if (BROTE_HAS(flowing, i))
      return brote_reader_fail(r, s->first,
                               _("“%s” has both an equation and a flow: write it in one way only"),
                               model->symbols[i].name);
    BROTE_FOR_EACH (other, s->name->n_indices ? brote_model_find_base(model, model->symbols[i].base)
                                              : BROTE_NOBODY)
      if (!l->equations[other].statement && !BROTE_HAS(flowing, other))
        return brote_reader_fail(r, s->first,
                                 _("“%s” has no equation. Give it a line “d%s/dt = …” of its own"),
                                 model->symbols[other].name, model->symbols[other].name);
  }
  return TRUE;
}

gboolean brote_lower(BroteReader *r) {
  BroteModel *model = r->model;
  const BroteToken *end = r->at;
  if (!brote_groups_declare(r) || !brote_names_declare(r))
    return FALSE;
  g_autoptr(GArray) flows = g_array_new(FALSE, FALSE, sizeof(BroteFlow));
  g_autoptr(GArray) outputs = g_array_new(FALSE, FALSE, sizeof(BroteModelOutput));
  g_autofree BroteEquation *equations = g_new0(BroteEquation, model->n_compartments + 1);
  Lowering l = {flows, outputs, equations};
  if (!lower_lines(r, &l) || !check_equations(r, &l) ||
      (model->n_compartments > 0 &&
       !(brote_definitions_settle(r) && brote_equations_lower(r, equations, flows))))
    return FALSE;
  if (flows->len == 0)
    return brote_reader_fail(
        r, end, _("the model is empty: it needs a flow such as “S -> I : beta * S * I / N”"));
  model->n_flows = flows->len;
  model->flows = g_array_steal(flows, NULL);
  model->n_outputs = outputs->len;
  model->outputs = g_array_steal(outputs, NULL);
  for (guint i = 0; i < model->n_outputs; i++) {
    BroteModelOutput *output = &model->outputs[i];
    const BroteExpr *formula = model->symbols[output->symbol].formula;
    output->written = formula ? formula : brote_reader_symbol(r, output->symbol);
  }
  return brote_events_lower(r) && brote_definitions_write_out(r);
}
