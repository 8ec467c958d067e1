/* Model text to a model. A first pass collects the names, so that lines may come in any order. */
#include <math.h>
#include <string.h>

#include "base/number.h"
#include "base/text.h"
#include "model/lexer.h"
#include "model/parser.h"
#include "model/program.h"
#include "model/roles.h"

#define DEFAULT_POPULATION 1000

typedef struct {
  BroteModel *model;
  const BroteToken *at, *stop;
  const BroteToken *given[BROTE_MAX_SYMBOLS]; /* the name on each symbol's line of value */
  int depth;
  BroteMistake *mistake;
  GError **error;
} Parser;

static void report(Parser *p, const BroteToken *token, const char *format, ...) G_GNUC_PRINTF(3, 4);
static void report(Parser *p, const BroteToken *token, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *sentence = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  p->mistake->line = token->line;
  p->mistake->column = token->column;
  p->mistake->length = token->length;
  (void)brote_fail(p->error, _("Line %d, column %d: %s"), token->line, token->column, sentence);
}
#define fail(...) (report(__VA_ARGS__), FALSE)

static gboolean is_mark(const BroteToken *token, char mark) {
  return token->kind == BROTE_TOKEN_MARK && token->text[0] == mark;
}

static gboolean accept(Parser *p, char mark) {
  const gboolean found = is_mark(p->at, mark);
  p->at += found;
  return found;
}

static gboolean expected(Parser *p, const char *what) {
  if (p->at->kind == BROTE_TOKEN_END)
    return fail(p, p->at, _("%s is missing at the end of the line"), what);
  return fail(p, p->at, _("%s should come here, not “%s”"), what, p->at->text);
}

static gboolean declare(Parser *p, const BroteToken *token, gboolean compartment) {
  BroteModel *model = p->model;
  const char *name = token->text;
  if (brote_model_find(model, name) >= 0)
    return TRUE;
  if (g_str_equal(name, "t") || g_str_equal(name, "pi") ||
      (compartment && g_str_equal(name, "N")) || brote_text_index(name, brote_function_names) >= 0)
    return fail(p, token, _("“%s” already has a meaning: choose another name"), name);
  if (token->length > BROTE_MAX_NAME)
    return fail(p, token, _("a name has at most %d characters"), BROTE_MAX_NAME);
  if (compartment && model->n_compartments == BROTE_MAX_COMPARTMENTS)
    return fail(p, token, _("a model has at most %d compartments"), BROTE_MAX_COMPARTMENTS);
  if (model->n_symbols == BROTE_MAX_SYMBOLS)
    return fail(p, token, _("a model has at most %d names"), BROTE_MAX_SYMBOLS);
  model->symbols[model->n_symbols++] = (BroteSymbol){
      .name = g_strdup(name), .base = g_strdup(name), .glyph = brote_lexer_dup_glyph(name)};
  g_hash_table_insert(model->names, model->symbols[model->n_symbols - 1].name,
                      GUINT_TO_POINTER(model->n_symbols));
  if (!g_hash_table_contains(model->names, model->symbols[model->n_symbols - 1].glyph))
    g_hash_table_insert(model->names, model->symbols[model->n_symbols - 1].glyph,
                        GUINT_TO_POINTER(model->n_symbols));
  model->n_compartments += compartment != FALSE;
  return TRUE;
}

static gboolean declare_all(Parser *p) {
  static const BroteToken population = {BROTE_TOKEN_NAME, (char *)"N", 1, 1, 1};
  for (const BroteToken *t = p->at; t + 1 < p->stop; t++)
    if (t->kind == BROTE_TOKEN_NAME &&
        (t[1].kind == BROTE_TOKEN_ARROW || (t > p->at && t[-1].kind == BROTE_TOKEN_ARROW)) &&
        !declare(p, t, TRUE))
      return FALSE;
  declare(p, &population, FALSE);
  for (const BroteToken *t = p->at; t + 1 < p->stop; t++)
    if (t->kind == BROTE_TOKEN_NAME && is_mark(t + 1, '=') &&
        (t == p->at || t[-1].kind == BROTE_TOKEN_END) && !declare(p, t, FALSE))
      return FALSE;
  return TRUE;
}

static gboolean parse_symbol(Parser *p, guint *symbol) {
  if (p->at->kind != BROTE_TOKEN_NAME)
    return expected(p, _("a name"));
  const BroteToken *token = p->at++;
  const int found = brote_model_find(p->model, token->text);
  *symbol = (guint)found;
  if (found >= 0)
    return TRUE;

  const char *names[BROTE_MAX_SYMBOLS + 1] = {NULL};
  for (guint i = 0; i < p->model->n_symbols; i++)
    names[i] = p->model->symbols[i].name;
  const char *nearest = brote_text_nearest(token->text, names);
  if (token->length <= BROTE_MAX_NAME)
    g_strlcpy(p->mistake->unknown, token->text, sizeof p->mistake->unknown);
  if (!nearest)
    return fail(p, token, _("“%s” has no value. Give it one on a line such as “%s = 0.1”"),
                token->text, token->text);
  g_strlcpy(p->mistake->nearest, nearest, sizeof p->mistake->nearest);
  return fail(p, token, _("“%s” has no value. Did you mean “%s”?"), token->text, nearest);
}

static gboolean parse_number(Parser *p, double *value) {
  const double sign = accept(p, '-') ? -1 : 1;
  if (p->at->kind != BROTE_TOKEN_NUMBER)
    return expected(p, _("a number"));
  if (!brote_number_parse(p->at->text, value))
    return fail(p, p->at, _("“%s” is not a number"), p->at->text);
  *value = sign * *value + 0.0;
  p->at++;
  return TRUE;
}

/* Gives NULL for a missing operand, so that a failure passes up through the callers. */
static BroteExpr *node(Parser *p, BroteOp op, BroteExpr *a, BroteExpr *b) {
  const gboolean binary = (op >= BROTE_OP_ADD && op <= BROTE_OP_POW) || op >= BROTE_OP_MIN;
  if (op >= BROTE_OP_ADD && (!a || (binary && !b)))
    return NULL;
  if (p->model->nodes->len == BROTE_MAX_OPERATIONS) {
    report(p, p->at, _("a model's rates have at most %d terms in all"), BROTE_MAX_OPERATIONS);
    return NULL;
  }
  BroteExpr *expr = g_new(BroteExpr, 1);
  *expr = (BroteExpr){.op = op,
                      .number = op == BROTE_OP_PI ? G_PI : 0,
                      .a = a,
                      .b = b,
                      .size = 1 + (a ? a->size : 0) + (b ? b->size : 0)};
  g_ptr_array_add(p->model->nodes, expr);
  return expr;
}

static BroteExpr *parse_sum(Parser *p);

static BroteExpr *parse_until(Parser *p, char mark) {
  BroteExpr *expr = parse_sum(p);
  return expr && (accept(p, mark) ||
                  expected(p, mark == ',' ? _("a comma") : _("a closing parenthesis")))
             ? expr
             : NULL;
}

static BroteExpr *parse_call(Parser *p) {
  const int function = brote_text_index(p->at->text, brote_function_names);
  if (function < 0) {
    g_autofree char *known = g_strjoinv(", ", (char **)brote_function_names);
    report(p, p->at, _("“%s” is not a function (there are %s). To multiply, write *"), p->at->text,
           known);
    return NULL;
  }
  const BroteOp op = (BroteOp)(BROTE_OP_EXP + function);
  p->at += 2;
  BroteExpr *a = parse_until(p, op >= BROTE_OP_MIN ? ',' : ')');
  return node(p, op, a, a && op >= BROTE_OP_MIN ? parse_until(p, ')') : NULL);
}

static BroteExpr *parse_atom(Parser *p) {
  const BroteToken *token = p->at;
  if (accept(p, '('))
    return parse_until(p, ')');
  if (token->kind == BROTE_TOKEN_NUMBER) {
    BroteExpr *expr = node(p, BROTE_OP_NUMBER, NULL, NULL);
    return expr && parse_number(p, &expr->number) ? expr : NULL;
  }
  if (token->kind != BROTE_TOKEN_NAME) {
    expected(p, _("a name or a number"));
    return NULL;
  }
  if (is_mark(token + 1, '('))
    return parse_call(p);
  if (g_str_equal(token->text, "t") || g_str_equal(token->text, "pi")) {
    p->at++;
    return node(p, token->text[0] == 't' ? BROTE_OP_TIME : BROTE_OP_PI, NULL, NULL);
  }
  BroteExpr *expr = node(p, BROTE_OP_SYMBOL, NULL, NULL);
  return expr && parse_symbol(p, &expr->symbol) ? expr : NULL;
}

/* −a^b is −(a^b), and a^b^c is a^(b^c), as in print. */
static BroteExpr *parse_power(Parser *p) {
  BroteExpr *expr = NULL;
  if (p->depth++ > BROTE_MAX_NESTING) {
    report(p, p->at, _("nesting is at most %d levels deep"), BROTE_MAX_NESTING);
  } else if (accept(p, '-')) {
    expr = node(p, BROTE_OP_NEG, parse_power(p), NULL);
  } else if ((expr = parse_atom(p)) && accept(p, '^')) {
    expr = node(p, BROTE_OP_POW, expr, parse_power(p));
  }
  p->depth--;
  return expr;
}

static BroteExpr *parse_product(Parser *p) {
  BroteExpr *expr = parse_power(p);
  while (expr && (is_mark(p->at, '*') || is_mark(p->at, '/'))) {
    const BroteOp op = is_mark(p->at++, '*') ? BROTE_OP_MUL : BROTE_OP_DIV;
    expr = node(p, op, expr, parse_power(p));
  }
  return expr;
}

static BroteExpr *parse_sum(Parser *p) {
  BroteExpr *expr = parse_product(p);
  while (expr && (is_mark(p->at, '+') || is_mark(p->at, '-'))) {
    const BroteOp op = is_mark(p->at++, '+') ? BROTE_OP_ADD : BROTE_OP_SUB;
    expr = node(p, op, expr, parse_product(p));
  }
  return expr;
}

static int parse_end_of_flow(Parser *p) {
  return p->at->kind == BROTE_TOKEN_NAME ? brote_model_find(p->model, (p->at++)->text)
                                         : BROTE_OUTSIDE;
}

static gboolean parse_flow(Parser *p) {
  BroteModel *model = p->model;
  const BroteToken *first = p->at;
  BroteFlow flow = {.from = parse_end_of_flow(p)};
  p->at++;
  flow.to = parse_end_of_flow(p);
  if (model->n_flows == BROTE_MAX_FLOWS)
    return fail(p, first, _("a model has at most %d flows"), BROTE_MAX_FLOWS);
  if (flow.from == flow.to)
    return fail(p, first, _("a flow goes from one compartment to another"));
  if (!accept(p, ':'))
    return expected(p, _("a colon before the rate"));
  if (!(flow.rate = parse_sum(p)))
    return FALSE;
  flow.written = flow.rate;
  model->flows[model->n_flows++] = flow;
  return p->at->kind == BROTE_TOKEN_END || is_mark(p->at, ',') ||
         expected(p, _("an operator such as *"));
}

static gboolean parse_value(Parser *p) {
  const BroteToken *name = p->at;
  guint symbol = 0;
  if (!parse_symbol(p, &symbol))
    return FALSE;
  if (p->given[symbol])
    return fail(p, name, _("“%s” already has a value, on line %d"), name->text,
                p->given[symbol]->line);
  p->given[symbol] = name;
  p->model->symbols[symbol].given = TRUE;
  p->at++;
  double *value = &p->model->symbols[symbol].value;
  double divisor = 1;
  if (!parse_number(p, value) || (accept(p, '/') && !parse_number(p, &divisor)))
    return FALSE;
  if (!isfinite(*value / divisor))
    return fail(p, name, _("“%s” is divided by zero"), name->text);
  *value /= divisor;
  return *value >= 0 || symbol > p->model->n_compartments ||
         fail(p, name, _("“%s” cannot be negative"), name->text);
}

static gboolean parse_string(Parser *p, char **text) {
  if (p->at->kind != BROTE_TOKEN_STRING)
    return expected(p, _("a text in double quotes"));
  brote_text_set(text, (p->at++)->text);
  return TRUE;
}

static gboolean parse_set(Parser *p, BroteSet *set) {
  do {
    guint symbol = 0;
    if (!parse_symbol(p, &symbol))
      return FALSE;
    if (symbol >= p->model->n_compartments)
      return fail(p, p->at - 1, _("“%s” is not a compartment"), p->at[-1].text);
    brote_set_add(set, (int)symbol);
    accept(p, ',');
  } while (p->at->kind != BROTE_TOKEN_END);
  return TRUE;
}

static gboolean parse_role(Parser *p, BroteSet *set) {
  const BroteToken *word = p->at - 1;
  const BroteDeclared *d = &p->model->declared;
  if (!parse_set(p, set))
    return FALSE;
  const int twice = brote_set_first(
      brote_set_join(brote_set_common(d->susceptible, d->infected),
                     brote_set_common(d->immune, brote_set_join(d->susceptible, d->infected))));
  return twice < 0 || fail(p, word, _("“%s” has been given another role already"),
                           p->model->symbols[twice].name);
}

static gboolean parse_directive(Parser *p) {
  enum {
    TITLE,
    ABOUT,
    LABEL,
    RANGE,
    INFECTED,
    PREVALENCE,
    APART,
    TIME,
    SUSCEPTIBLE,
    IMMUNE,
    PEOPLE,
    VACCINATED
  };
  static const char *const words[] = {
      "title", "about",       "label",  "range",  "infected",   "prevalence", "apart",
      "time",  "susceptible", "immune", "people", "vaccinated", NULL};
  BroteModel *model = p->model;
  const BroteToken *word = p->at++;
  guint s = 0;
  switch (word->kind == BROTE_TOKEN_NAME ? brote_text_index(word->text, words) : -1) {
  case TITLE:
    return parse_string(p, &model->title);
  case ABOUT:
    return parse_string(p, &model->about);
  case LABEL:
    return parse_symbol(p, &s) && parse_string(p, &model->symbols[s].label);
  case RANGE:
    return parse_symbol(p, &s) && parse_number(p, &model->symbols[s].low) &&
           parse_number(p, &model->symbols[s].high) &&
           (model->symbols[s].low < model->symbols[s].high ||
            fail(p, word, _("a range goes from a lower number to a higher one")));
  case INFECTED:
    return parse_role(p, &model->declared.infected);
  case SUSCEPTIBLE:
    return parse_role(p, &model->declared.susceptible);
  case IMMUNE:
    return parse_role(p, &model->declared.immune);
  case PEOPLE:
    return parse_set(p, &model->declared.people);
  case VACCINATED:
    return parse_set(p, &model->declared.vaccinated) &&
           (brote_set_count(model->declared.vaccinated) == 1 ||
            fail(p, word, _("a campaign takes people to one compartment")));
  case PREVALENCE:
    return parse_set(p, &model->prevalence);
  case APART:
    return parse_set(p, &model->apart) &&
           (!BROTE_HAS(model->apart, 0) ||
            fail(p, word, _("the first compartment is always part of the population")));
  case TIME:
    return parse_number(p, &model->end) && parse_number(p, &model->step);
  default:
    return fail(p, word,
                _("a line is a value such as “beta = 0.5” or a flow such as “I -> R : gamma * I”"));
  }
}

static gboolean parse_line(Parser *p) {
  const BroteToken *t = p->at;
  if (t->kind == BROTE_TOKEN_END)
    return TRUE;
  const gboolean named = t->kind == BROTE_TOKEN_NAME;
  const gboolean parsed = t[named].kind == BROTE_TOKEN_ARROW ? parse_flow(p)
                          : named && is_mark(t + 1, '=')     ? parse_value(p)
                                                             : parse_directive(p);
  if (parsed && is_mark(p->at, ','))
    return fail(p, p->at, _("numbers in a model take a decimal point, not a comma"));
  return parsed && (p->at->kind == BROTE_TOKEN_END || expected(p, _("the end of the line")));
}

/* The first compartment takes the rest of N; where it has a value instead, N is the sum. */
static gboolean settle_population(Parser *p) {
  BroteModel *model = p->model;
  const guint n = model->n_compartments;
  double *population = &model->symbols[n].value, *first = &model->symbols[0].value;
  double others = 0;
  for (guint i = 1; i < n; i++)
    others += BROTE_HAS(model->apart, i) ? 0 : model->symbols[i].value;
  if (!p->given[n])
    *population = p->given[0] ? *first + others : MAX(DEFAULT_POPULATION, 10 * others);
  const BroteToken *blamed = p->given[n] ? p->given[n] : p->stop - 1;
  if (!(*population > 0) || others > *population * (1 + 1e-12) ||
      (p->given[0] && fabs(*first + others - *population) > 1e-9 * *population))
    return fail(p, blamed,
                _("the initial counts add up to %s, which does not fit the population of %s"),
                brote_show(*first + others, 12).text, brote_show(*population, 12).text);
  *first = MAX(*population - others, 0);
  return TRUE;
}

BroteModel *brote_model_parse(const char *text, BroteMistake *mistake, GError **error) {
  BroteMistake unwanted;
  mistake = mistake ? mistake : &unwanted;
  *mistake = (BroteMistake){.line = 1, .column = 1};
  if (strlen(text) > BROTE_MAX_MODEL_BYTES || !g_utf8_validate(text, -1, NULL)) {
    (void)brote_fail(error, _("A model is UTF-8 text of at most %d bytes"), BROTE_MAX_MODEL_BYTES);
    return NULL;
  }
  g_autoptr(GArray) tokens = brote_lexer_split(text);
  g_autoptr(BroteModel) model = g_atomic_rc_box_new0(BroteModel);
  model->text = g_strdup(text);
  model->names = g_hash_table_new(g_str_hash, g_str_equal);
  model->first_takes_rest = TRUE;
  model->statements = g_ptr_array_new();
  model->symbols = g_new0(BroteSymbol, BROTE_MAX_SYMBOLS);
  model->flows = g_new0(BroteFlow, BROTE_MAX_FLOWS);
  model->slips = brote_notices_new();
  model->nodes = g_ptr_array_new_with_free_func(g_free);

  const BroteToken *first = &g_array_index(tokens, BroteToken, 0);
  Parser p = {
      .model = model, .at = first, .stop = first + tokens->len, .mistake = mistake, .error = error};
  if (!declare_all(&p))
    return NULL;
  for (; p.at < p.stop; p.at++)
    if (!parse_line(&p))
      return NULL;
  if (model->n_flows == 0) {
    report(&p, p.stop - 1,
           _("the model is empty: it needs a flow such as “S -> I : beta * S * I / N”"));
    return NULL;
  }
  if (!settle_population(&p))
    return NULL;
  brote_roles_assign(model);
  model->program = brote_program_compile(model);
  return g_steal_pointer(&model);
}
