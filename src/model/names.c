#include "model/names.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

/* What all the members of one base have in common. */
typedef struct {
  guint rank; /* of the base among the symbols */
  gboolean compartment;
  guint n_indices;
  int groups[BROTE_MAX_INDICES]; /* −1 until known */
} Shape;

typedef struct {
  BroteSymbol symbol;
  guint rank;
} Ranked;

typedef struct {
  BroteReader *reader;
  GHashTable *shapes; /* by base */
  guint ranks[BROTE_MAX_SYMBOLS];
} Declarer;

static gboolean is_reserved(const char *name) {
  static const char *const words[] = {"t",   "pi",  "exp", "log", "sqrt", "sin",
                                      "cos", "abs", "min", "max", NULL};
  return brote_text_index(name, words) >= 0;
}

static gboolean has_compartments(const BroteStatement *s) {
  return s->kind == BROTE_STATEMENT_FLOW || s->kind == BROTE_STATEMENT_EQUATION || s->moves;
}

static gboolean declares(const BroteStatement *s) {
  return has_compartments(s) || s->kind == BROTE_STATEMENT_VALUE ||
         (s->kind == BROTE_STATEMENT_OUTPUT && s->values->len);
}

/* N[a] has nothing to do with the population N. */
static const char *get_shape_key(const BroteName *name) {
  return name->n_indices && g_str_equal(name->text, "N") ? "N[]" : name->text;
}

/* A base belongs to the largest group that it is written with; others are parts of that one. */
static gboolean note_shape(Declarer *d, const BroteName *name, gboolean compartment) {
  BroteReader *r = d->reader;
  if (is_reserved(name->text) || (compartment && g_str_equal(get_shape_key(name), "N")))
    return brote_reader_fail(r, name->token, _("“%s” already has a meaning: choose another name"),
                             name->text);
  if (g_utf8_strlen(name->text, -1) > BROTE_MAX_NAME && name->token->length > BROTE_MAX_NAME)
    return brote_reader_fail(r, name->token, _("a name has at most %d characters"), BROTE_MAX_NAME);
  Shape *shape = g_hash_table_lookup(d->shapes, get_shape_key(name));
  if (!shape) {
    shape = g_new(Shape, 1);
    *shape = (Shape){g_hash_table_size(d->shapes), compartment, name->n_indices, {-1, -1, -1}};
    g_hash_table_insert(d->shapes, (gpointer)get_shape_key(name), shape);
  }
  if (shape->n_indices != name->n_indices)
    return brote_reader_fail(r, name->token,
                             _("“%s” has a different number of indices elsewhere: %u"), name->text,
                             shape->n_indices);
  for (guint k = 0; k < name->n_indices; k++) {
    const BroteSubscript *index = &name->indices[k];
    const int group = brote_groups_find(r->model, index->group ? index->group->text : index->text);
    if (group >= 0 && (shape->groups[k] < 0 || r->model->groups[group].n_members >
                                                   r->model->groups[shape->groups[k]].n_members))
      shape->groups[k] = group;
  }
  return TRUE;
}

static void enter_name(BroteModel *model, guint symbol) {
  const BroteSymbol *s = &model->symbols[symbol];
  char *const others[] = {g_strdup(s->glyph), brote_lexer_dup_plain(s->name)};
  g_hash_table_insert(model->names, g_strdup(s->name), GUINT_TO_POINTER(symbol + 1));
  for (gsize i = 0; i < G_N_ELEMENTS(others); i++)
    if (g_hash_table_contains(model->names, others[i]))
      g_free(others[i]);
    else
      g_hash_table_insert(model->names, others[i], GUINT_TO_POINTER(symbol + 1));
}

static gboolean place_in_groups(const BroteCopy *copy, const BroteName *name, Shape *shape,
                                BroteSymbol *symbol) {
  const BroteModel *model = copy->reader->model;
  for (guint k = 0; k < name->n_indices; k++) {
    const char *member = brote_copy_get_member(copy, name, k);
    if (shape->groups[k] < 0)
      shape->groups[k] = brote_groups_find_holder(model, member);
    const int place = brote_groups_find_member(model, (guint)shape->groups[k], member);
    if (place < 0)
      return brote_reader_fail(copy->reader, name->indices[k].token,
                               _("“%s” is not a member of the group “%s”"), member,
                               model->groups[shape->groups[k]].name);
    symbol->group[k] = (guint)shape->groups[k];
    symbol->member[k] = (guint)place;
  }
  return TRUE;
}

static gboolean declare(Declarer *d, const BroteCopy *copy, const BroteName *name) {
  BroteReader *r = d->reader;
  BroteModel *model = r->model;
  g_autofree char *full = brote_copy_dup_name(copy, name);
  if (!full || brote_model_find(model, full) >= 0)
    return full != NULL;
  Shape *shape = g_hash_table_lookup(d->shapes, get_shape_key(name));
  BroteSymbol symbol = {.n_indices = name->n_indices};
  if (shape->compartment && model->n_compartments == BROTE_MAX_COMPARTMENTS)
    return brote_reader_fail(r, name->token, _("a model has at most %d compartments"),
                             BROTE_MAX_COMPARTMENTS);
  if (model->n_symbols == BROTE_MAX_SYMBOLS)
    return brote_reader_fail(r, name->token, _("a model has at most %d names"), BROTE_MAX_SYMBOLS);
  if (!place_in_groups(copy, name, shape, &symbol))
    return FALSE;
  g_autofree char *glyph = brote_lexer_dup_glyph(name->text);
  symbol.base = g_strdup(name->text);
  symbol.glyph = g_strconcat(glyph, full + strlen(name->text), NULL);
  symbol.name = g_steal_pointer(&full);
  model->symbols[model->n_symbols] = symbol;
  d->ranks[model->n_symbols] = shape->rank;
  enter_name(model, model->n_symbols++);
  model->n_compartments += shape->compartment != FALSE;
  return TRUE;
}

static gboolean declare_copy(BroteCopy *copy, gpointer declarer) {
  const BroteStatement *s = copy->statement;
  return (!s->name || declare(declarer, copy, s->name)) &&
         (!s->to || declare(declarer, copy, s->to));
}

static int compare_symbols(const void *first, const void *second) {
  const Ranked *a = first, *b = second;
  int order = (int)a->rank - (int)b->rank;
  for (guint k = 0; k < BROTE_MAX_INDICES && order == 0; k++)
    order = (int)a->symbol.member[k] - (int)b->symbol.member[k];
  return order;
}

/* The members of a base come side by side, in the order of their group. */
static void sort_symbols(const Declarer *d) {
  BroteModel *model = d->reader->model;
  g_autofree Ranked *sorted = g_new(Ranked, model->n_symbols);
  for (guint i = 0; i < model->n_symbols; i++)
    sorted[i] = (Ranked){model->symbols[i], d->ranks[i]};
  qsort(sorted, model->n_symbols, sizeof *sorted, compare_symbols);
  model->symbols = g_renew(BroteSymbol, model->symbols, model->n_symbols);
  g_hash_table_remove_all(model->names);
  for (guint i = 0; i < model->n_symbols; i++) {
    model->symbols[i] = sorted[i].symbol;
    enter_name(model, i);
  }
}

/* The compartments of flows and equations come first, then those of events, N and the rest. */
enum { FLOWING, MOVED, VALUED, N_ROUNDS };
static int get_round(const BroteStatement *s) {
  return !declares(s) ? N_ROUNDS : s->moves ? MOVED : has_compartments(s) ? FLOWING : VALUED;
}

gboolean brote_names_declare(BroteReader *r) {
  const BroteName population = {.token = r->at, .text = "N"};
  const GPtrArray *statements = r->model->statements;
  g_autoptr(GHashTable) shapes = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
  g_autofree Declarer *d = g_new(Declarer, 1);
  d->reader = r;
  d->shapes = shapes;
  r->model->symbols = g_new(BroteSymbol, BROTE_MAX_SYMBOLS);
  for (int round = 0; round < N_ROUNDS; round++) {
    if (round == VALUED &&
        !(note_shape(d, &population, FALSE) && declare(d, &(BroteCopy){.reader = r}, &population)))
      return FALSE;
    for (guint i = 0; i < statements->len; i++) {
      const BroteStatement *s = statements->pdata[i];
      if (get_round(s) == round && ((s->name && !note_shape(d, s->name, round != VALUED)) ||
                                    (s->to && !note_shape(d, s->to, TRUE))))
        return FALSE;
    }
  }
  for (int round = 0; round < N_ROUNDS; round++)
    for (guint i = 0; i < statements->len; i++)
      if (get_round(statements->pdata[i]) == round &&
          !brote_groups_expand(r, statements->pdata[i], declare_copy, d))
        return FALSE;
  sort_symbols(d);
  return TRUE;
}

/* “βSI” as “beta * S * I”, taking the longest known name each time, or NULL. */
static char *dup_factors(const BroteModel *model, const char *word) {
  g_autoptr(GString) product = g_string_new(NULL);
  for (const char *start = word, *end = NULL; *start; start = end) {
    int symbol = -1;
    for (end = start + MIN(strlen(start), (gsize)4 * BROTE_MAX_NAME); end > start; end--) {
      g_autofree char *part = g_strndup(start, (gsize)(end - start));
      if (g_utf8_validate(part, -1, NULL) && (symbol = brote_model_find(model, part)) >= 0)
        break;
    }
    if (symbol < 0)
      return NULL;
    brote_text_join(product, " * ", model->symbols[symbol].name);
  }
  return g_strdup(product->str);
}

static void report_wrong_indices(BroteReader *r, const BroteName *name, const char *full,
                                 const BroteSymbol *like) {
  if (like->n_indices == name->n_indices)
    brote_reader_report(r, name->token,
                        _("“%s” has no value. Give it one on a line such as “%s = 0.1”"), full,
                        full);
  else if (name->n_indices == 0 && like->n_indices == 1)
    brote_reader_report(
        r, name->token,
        _("“%s” has members. Name one, as in “%s”, or add them up with “sum(b in %s, %s[b])”"),
        name->text, like->name, r->model->groups[like->group[0]].name, name->text);
  else
    brote_reader_report(r, name->token, _("“%s” has a different number of indices elsewhere: %u"),
                        name->text, like->n_indices);
}

static void report_unknown(BroteReader *r, const BroteName *name, const char *full) {
  const BroteModel *model = r->model;
  g_autofree const char **bases = g_new0(const char *, model->n_symbols + 1);
  for (guint i = model->n_symbols; i-- > 0;)
    bases[i] = model->symbols[i].base;
  const int like = brote_text_index(name->text, bases);
  if (like >= 0) {
    report_wrong_indices(r, name, full, &model->symbols[like]);
    return;
  }
  const char *nearest = brote_text_nearest(name->text, bases);
  g_autofree char *factors = dup_factors(model, name->text);
  if (name->token->length <= BROTE_MAX_NAME && name->n_indices == 0)
    g_strlcpy(r->mistake->unknown, name->text, sizeof r->mistake->unknown);
  if (factors) {
    brote_reader_report(r, name->token, _("“%s” has no value. If it is a product, write “%s”"),
                        name->text, factors);
  } else if (nearest) {
    g_strlcpy(r->mistake->nearest, nearest, sizeof r->mistake->nearest);
    brote_reader_report(r, name->token, _("“%s” has no value. Did you mean “%s”?"), name->text,
                        nearest);
  } else {
    brote_reader_report(r, name->token,
                        _("“%s” has no value. Give it one on a line such as “%s = 0.1”"), full,
                        full);
  }
}

int brote_names_resolve(BroteCopy *copy, const BroteName *name) {
  g_autofree char *full = copy->reader->failed ? NULL : brote_copy_dup_name(copy, name);
  const int symbol = full ? brote_model_find(copy->reader->model, full) : -1;
  if (full && symbol < 0)
    report_unknown(copy->reader, name, full);
  return symbol;
}

/* A bare index, or a member, is a number unless a symbol has its name. */
static BroteExpr *lower_name(BroteCopy *copy, const BroteName *name) {
  const BroteModel *model = copy->reader->model;
  if (name->n_indices == 0 && brote_model_find(model, name->text) < 0) {
    const BroteVariable *variable = brote_copy_find_variable(copy, name->text);
    const int group = variable            ? variable->group
                      : copy->n_variables ? brote_groups_find_holder(model, name->text)
                                          : -1;
    if (group >= 0)
      return brote_reader_number(
          copy->reader, brote_groups_get_number(model, (guint)group,
                                                variable ? variable->member
                                                         : (guint)brote_groups_find_member(
                                                               model, (guint)group, name->text)));
  }
  const int symbol = brote_names_resolve(copy, name);
  return symbol < 0 ? NULL : brote_reader_symbol(copy->reader, (guint)symbol);
}

static BroteExpr *lower_sum(BroteCopy *copy, const BroteExpr *expr) {
  BroteReader *r = copy->reader;
  const int group = brote_groups_require(r, expr->name->indices[0].token);
  const BroteExpr *sum = NULL;
  BroteVariable *variable = &copy->variables[copy->n_variables++];
  for (guint m = 0; !r->failed && m < r->model->groups[group].n_members; m++) {
    *variable = (BroteVariable){expr->name->text, group, m};
    if (brote_copy_reaches_outside(copy, expr->a))
      brote_reader_spend(r, expr->size);
    else
      sum = brote_reader_add(r, sum, brote_names_lower(copy, expr->a));
  }
  copy->n_variables--;
  BroteExpr *whole = brote_reader_number(r, 0);
  if (whole && sum)
    *whole = *sum;
  return whole;
}

const BroteExpr *brote_names_lower(BroteCopy *copy, const BroteExpr *expr) {
  if (!expr || copy->reader->failed)
    return NULL;
  if (expr->op == BROTE_OP_NAME || expr->op == BROTE_OP_SUM) {
    BroteExpr *lowered =
        expr->op == BROTE_OP_SUM ? lower_sum(copy, expr) : lower_name(copy, expr->name);
    if (lowered)
      lowered->source = expr;
    return lowered;
  }
  if (!expr->a)
    return expr;
  const BroteExpr *a = brote_names_lower(copy, expr->a), *b = brote_names_lower(copy, expr->b);
  return brote_reader_node(copy->reader, expr->op, a, b, brote_names_lower(copy, expr->c));
}

gboolean brote_names_lower_flow(BroteCopy *copy, BroteFlow *flow) {
  const BroteStatement *s = copy->statement;
  *flow = (BroteFlow){.from = BROTE_OUTSIDE, .to = BROTE_OUTSIDE, .statement = s};
  flow->from = s->name ? brote_names_resolve(copy, s->name) : BROTE_OUTSIDE;
  flow->to = s->to ? brote_names_resolve(copy, s->to) : BROTE_OUTSIDE;
  if (flow->from == flow->to && copy->n_variables > 1)
    return FALSE;
  if (flow->from == flow->to ||
      MAX(flow->from, flow->to) >= (int)copy->reader->model->n_compartments)
    return brote_reader_fail(copy->reader, s->first,
                             _("a flow goes from one compartment to another"));
  return (flow->written = brote_names_lower(copy, brote_statement_get_value(s, 0))) != NULL;
}
