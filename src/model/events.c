#include "model/events.h"

#include <math.h>
#include <string.h>

#include "model/definitions.h"
#include "model/names.h"

static char *dup_line(const BroteModel *model, const BroteStatement *s) {
  const BroteToken *last = g_array_index(s->spans, BroteSpan, 0).last;
  return g_strndup(model->text + s->first->start, last->end - s->first->start);
}

/* Whether it takes all the values on its way, so that `==` would hold for a mere instant. */
static gboolean is_gliding(const BroteModel *model, const BroteExpr *expr) {
  if (!expr || expr->op == BROTE_OP_FLOOR || expr->op >= BROTE_OP_LESS)
    return FALSE;
  if (!expr->a)
    return expr->op == BROTE_OP_TIME ||
           (expr->op == BROTE_OP_SYMBOL && expr->symbol < model->n_compartments);
  return is_gliding(model, expr->a) || is_gliding(model, expr->b) || is_gliding(model, expr->c);
}

static gboolean is_condition(const BroteModel *model, const BroteExpr *expr) {
  while (expr->op == BROTE_OP_SYMBOL && model->symbols[expr->symbol].formula)
    expr = model->symbols[expr->symbol].formula;
  return expr->op >= BROTE_OP_IF;
}

static gboolean check_condition(BroteReader *r, const BroteExpr *condition) {
  if (condition->op == BROTE_OP_AND || condition->op == BROTE_OP_OR)
    return (!is_condition(r->model, condition->a) || check_condition(r, condition->a)) &&
           (!is_condition(r->model, condition->b) || check_condition(r, condition->b));
  if (!is_condition(r->model, condition))
    return brote_reader_fail(
        r, r->at, _("“when” needs a condition, such as “I > 100”. For a time, write “at”"));
  return condition->op != BROTE_OP_EQUAL ||
         !(is_gliding(r->model, condition->a) || is_gliding(r->model, condition->b)) ||
         brote_reader_fail(
             r, r->at,
             _("“==” would be true for a mere instant. Write “>=” or “<=”, or “at” for a time"));
}

static gboolean check_times(BroteReader *r, const BroteEvent *event) {
  const BroteModel *model = r->model;
  if (brote_definitions_vary(model, event->at) || brote_definitions_vary(model, event->every))
    return brote_reader_fail(
        r, r->at,
        _("the time of an event cannot use t or a compartment. For a condition, write “when”"));
  g_autofree double *values = g_new(double, model->n_symbols);
  for (guint i = 0; i < model->n_symbols; i++)
    values[i] = model->symbols[i].value;
  return (brote_expr_value(event->at, values, 0) >= 0 &&
          (!event->every || brote_expr_value(event->every, values, 0) > 0)) ||
         brote_reader_fail(
             r, r->at, _("an event comes at a time of 0 or more, and “every” needs more than 0"));
}

static gboolean lower_setting(BroteCopy *copy, BroteEvent *event) {
  BroteReader *r = copy->reader;
  BroteModel *model = r->model;
  const BroteName *name = copy->statement->name;
  const int symbol = brote_names_resolve(copy, name);
  if (!(event->value = brote_names_lower(copy, brote_statement_get_value(copy->statement, 0))))
    return FALSE;
  if (symbol <= (int)model->n_compartments)
    return brote_reader_fail(
        r, name->token,
        _("an event sets only parameters. To change “%s”, move people, as in “-> I : 10”"),
        name->text);
  if (model->symbols[symbol].formula)
    return brote_reader_fail(
        r, name->token,
        _("“%s” follows its formula, so an event cannot set it. Set a parameter in that formula"),
        name->text);
  event->parameter = (guint)symbol;
  while (event->slot < model->n_set_by_events &&
         model->set_by_events[event->slot] != event->parameter)
    event->slot++;
  if (event->slot == BROTE_MAX_SET_BY_EVENTS)
    return brote_reader_fail(r, name->token, _("events set at most %d parameters"),
                             BROTE_MAX_SET_BY_EVENTS);
  model->set_by_events[event->slot] = event->parameter;
  model->n_set_by_events = MAX(model->n_set_by_events, event->slot + 1);
  return TRUE;
}

static gboolean lower_event(BroteCopy *copy, gpointer data G_GNUC_UNUSED) {
  BroteReader *r = copy->reader;
  BroteModel *model = r->model;
  const BroteStatement *s = copy->statement;
  if (model->n_events == BROTE_MAX_EVENTS)
    return brote_reader_fail(r, s->first, _("a model has at most %d events"), BROTE_MAX_EVENTS);
  BroteEvent event = {.statement = s};
  event.at = brote_names_lower(copy, s->at);
  event.every = brote_names_lower(copy, s->every);
  event.condition = brote_names_lower(copy, s->condition);
  if (r->failed ||
      !(event.condition ? check_condition(r, event.condition) : check_times(r, &event)))
    return FALSE;
  BroteFlow *move = &model->flows[model->n_flows + model->n_moves];
  if (!(s->moves ? brote_names_lower_flow(copy, move) : lower_setting(copy, &event)))
    return !r->failed;
  event.move = s->moves ? move : NULL;
  event.text = dup_line(model, s);
  model->n_moves += s->moves != FALSE;
  model->events[model->n_events++] = event;
  return TRUE;
}

gboolean brote_events_lower(BroteReader *r) {
  BroteModel *model = r->model;
  for (guint i = 0; i < model->statements->len; i++) {
    const BroteStatement *s = model->statements->pdata[i];
    if (s->kind != BROTE_STATEMENT_EVENT)
      continue;
    if (!model->events) {
      model->events = g_new(BroteEvent, BROTE_MAX_EVENTS);
      model->set_by_events = g_new(guint, BROTE_MAX_SET_BY_EVENTS);
      model->flows = g_renew(BroteFlow, model->flows, model->n_flows + BROTE_MAX_EVENTS);
    }
    if (!brote_groups_expand(r, s, lower_event, NULL))
      return FALSE;
  }
  return TRUE;
}
