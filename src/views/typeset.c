#include "views/typeset.h"

#include <string.h>

#include "analysis/convergence.h"
#include "model/lexer.h"
#include "scenario/campaigns.h"
#include "scenario/phrases.h"
#include "views/time-panels.h"

#define LONGEST_ON_ARROW                                                                           \
  13 /* terms; a longer rate shows its parameters, and the equations the rest */
#define LONGEST_ON_BRIEF_ARROW 5
#define MOST_LISTED 3 /* parameters on an arrow */
#define SUM 1
#define PRODUCT 3
#define ATOM 5

static BroteFormula *upright(const char *text) {
  return brote_formula_text(BROTE_FORMULA_UPRIGHT, text);
}
static BroteFormula *row(BroteFormula *a, BroteFormula *b) {
  return brote_formula_join(BROTE_FORMULA_ROW, a, b);
}
static BroteFormula *between(BroteFormula *a, const char *sign, BroteFormula *b) {
  return a && b ? row(row(a, upright(sign)), b) : row(a, b);
}
static BroteFormula *brackets(BroteFormula *a) {
  return brote_formula_join(BROTE_FORMULA_BRACKETS, a, NULL);
}

static BroteFormula *name_of(const char *name) {
  const size_t length = MAX(strcspn(name, "_0123456789"), 1);
  g_autofree char *stem = g_strndup(name, length);
  const char *greek = brote_lexer_get_greek(stem), *index = name + length + (name[length] == '_');
  BroteFormula *base = brote_formula_text(BROTE_FORMULA_ITALIC, greek ? greek : stem);
  return *index ? brote_formula_join(BROTE_FORMULA_INDEX, base, upright(index)) : base;
}

typedef struct {
  const BroteModel *model;
  gboolean per_pair; /* then the rate is shown without its division by N */
  gboolean brief;    /* then without the compartments that it is a product of, too */
} Context;

/* A compartment, or a sum of them. */
static gboolean is_head_count(const BroteModel *model, const BroteExpr *expr) {
  return expr->op == BROTE_OP_ADD
             ? is_head_count(model, expr->a) && is_head_count(model, expr->b)
             : expr->op == BROTE_OP_SYMBOL && expr->symbol < model->n_compartments;
}

static gboolean is_left_out(const Context *c, const BroteExpr *factor, gboolean divides) {
  if (factor->op == BROTE_OP_SYMBOL && factor->symbol == c->model->n_compartments)
    return divides && (c->per_pair || c->brief);
  return c->brief && is_head_count(c->model, factor);
}

static BroteFormula *formula_of(const Context *c, const BroteExpr *expr, int least);

static void factorise(const Context *c, const BroteExpr *expr, BroteFormula **above,
                      BroteFormula **below) {
  const Context inner = {c->model, c->per_pair, FALSE};
  if (expr->op == BROTE_OP_MUL || expr->op == BROTE_OP_DIV)
    factorise(c, expr->a, above, below);
  if (expr->op == BROTE_OP_MUL) {
    factorise(c, expr->b, above, below);
  } else if (expr->op != BROTE_OP_DIV) {
    if (!is_left_out(c, expr, FALSE))
      *above = between(*above, expr->op == BROTE_OP_NUMBER ? " · " : "\u2009",
                       formula_of(&inner, expr, PRODUCT));
  } else if (!is_left_out(c, expr->b, TRUE)) {
    /* Only a lone divisor can go without brackets. */
    if (*below && (*below)->kind == BROTE_FORMULA_ROW)
      *below = brackets(*below);
    *below = between(*below, " · ", formula_of(&inner, expr->b, *below ? PRODUCT : SUM));
  }
}

static BroteFormula *bare_formula_of(const Context *c, const BroteExpr *expr) {
  BroteFormula *above = NULL, *below = NULL;
  switch (expr->op) {
  case BROTE_OP_NUMBER:
    return upright(brote_show_exact(expr->number).text);
  case BROTE_OP_SYMBOL:
    return name_of(c->model->symbols[expr->symbol].name);
  case BROTE_OP_TIME:
    return name_of("t");
  case BROTE_OP_PI:
    return name_of("pi");
  case BROTE_OP_ADD:
    return between(formula_of(c, expr->a, SUM), " + ", formula_of(c, expr->b, PRODUCT));
  case BROTE_OP_SUB:
    return between(formula_of(c, expr->a, SUM), " − ", formula_of(c, expr->b, PRODUCT));
  case BROTE_OP_NEG:
    return row(upright("−"), formula_of(c, expr->a, PRODUCT));
  case BROTE_OP_POW:
    return brote_formula_join(BROTE_FORMULA_POWER, formula_of(c, expr->a, ATOM),
                              formula_of(c, expr->b, SUM));
  case BROTE_OP_MUL:
  case BROTE_OP_DIV:
    factorise(c, expr, &above, &below);
    return below ? brote_formula_join(BROTE_FORMULA_FRACTION, above, below) : above;
  default:
    return row(upright(brote_function_names[expr->op - BROTE_OP_EXP]),
               brackets(between(formula_of(c, expr->a, SUM), "; ",
                                expr->b ? formula_of(c, expr->b, SUM) : NULL)));
  }
}

static BroteFormula *formula_of(const Context *c, const BroteExpr *expr, int least) {
  BroteFormula *formula = bare_formula_of(c, expr);
  return brote_expr_precedence(expr) < least ? brackets(formula) : formula;
}

static BroteFormula *rate_of(const BroteScenario *s, const BroteFlow *flow, int least) {
  const Context c = {s->model, s->per_pair && brote_expr_uses(flow->rate, (guint)s->model->beta),
                     FALSE};
  return formula_of(&c, flow->rate, least);
}

static guint count_terms(const BroteExpr *expr) {
  return expr ? !expr->a + count_terms(expr->a) + count_terms(expr->b) : 0;
}

/* "f(β, ε)": a rate too long for its arrow, which no part of it may stand for. */
static BroteFormula *function_of(const BroteModel *model, const BroteFlow *flow) {
  BroteFormula *list = NULL;
  for (guint i = model->n_compartments + 1, count = 0; i < model->n_symbols && count <= MOST_LISTED;
       i++)
    if (brote_expr_uses(flow->rate, i))
      list = between(list, ", ",
                     count++ < MOST_LISTED ? name_of(model->symbols[i].name) : upright("…"));
  return row(name_of("f"), brackets(list ? list : upright("…")));
}

/* The terms that multiply the compartments; very many if the rate is no such product. */
static guint count_coefficient(const Context *c, const BroteExpr *expr, gboolean divides) {
  if (!divides && (expr->op == BROTE_OP_MUL || expr->op == BROTE_OP_DIV))
    return count_coefficient(c, expr->a, FALSE) +
           count_coefficient(c, expr->b, expr->op == BROTE_OP_DIV);
  if (is_left_out(c, expr, divides))
    return 0;
  for (guint i = 0; i < c->model->n_compartments; i++)
    if (brote_expr_uses(expr, i))
      return BROTE_MAX_OPERATIONS;
  return count_terms(expr);
}

static BroteFormula *label_of(const BroteScenario *s, const BroteFlow *flow, gboolean brief) {
  const Context c = {s->model, FALSE, TRUE};
  if (brief && count_coefficient(&c, flow->rate, FALSE) <= LONGEST_ON_BRIEF_ARROW) {
    BroteFormula *above = NULL, *below = NULL;
    factorise(&c, flow->rate, &above, &below);
    above = above ? above : upright("1");
    return between(above, "/", below && below->kind == BROTE_FORMULA_ROW ? brackets(below) : below);
  }
  return count_terms(flow->rate) > (brief ? LONGEST_ON_BRIEF_ARROW : LONGEST_ON_ARROW)
             ? function_of(s->model, flow)
             : rate_of(s, flow, SUM);
}

const char *brote_typeset_get_campaign_name(const BroteModel *model) {
  return brote_model_find(model, "v") < 0 && brote_model_find(model, "nu") < 0 ? "v" : "vac";
}

static BroteFormula *campaign_of(const BroteModel *model) {
  return row(name_of(brote_typeset_get_campaign_name(model)), brackets(name_of("t")));
}

/* Flows between the same two compartments share an arrow. */
static void add_arrow(GArray *arrows, BroteArrow arrow, const char *separator) {
  for (guint i = 0; i < arrows->len; i++) {
    BroteArrow *twin = &g_array_index(arrows, BroteArrow, i);
    if (twin->from == arrow.from && twin->to == arrow.to) {
      twin->label = between(twin->label, separator, arrow.label);
      return;
    }
  }
  g_array_append_val(arrows, arrow);
}

static BroteEquation equation_of(const BroteScenario *s, int compartment) {
  const BroteModel *model = s->model;
  BroteFormula *right = NULL;
  for (guint f = 0; f < model->n_flows; f++) {
    const BroteFlow *flow = &model->flows[f];
    if (flow->to == compartment)
      right = between(right, " + ", rate_of(s, flow, PRODUCT));
    if (flow->from == compartment)
      right = row(row(right, upright(right ? " − " : "−")), rate_of(s, flow, PRODUCT));
  }
  if (brote_campaigns_exist(s) && compartment == model->vaccinated)
    right = between(right, " + ", campaign_of(model));
  if (brote_campaigns_exist(s) && compartment == model->waiting)
    right = row(row(right, upright(right ? " − " : "−")), campaign_of(model));
  BroteFormula *slope = brote_formula_join(
      BROTE_FORMULA_FRACTION, row(upright("d"), name_of(model->symbols[compartment].name)),
      row(upright("d"), name_of("t")));
  return (BroteEquation){slope, row(upright(" = "), right)};
}

static void add_closed_form(const BroteScenario *s, GArray *equations) {
  const gboolean recovers = s->model->gamma >= 0;
  BroteFormula *rate =
      between(between(name_of("beta"), "\u2009", s->per_pair ? name_of("N") : NULL), " − ",
              recovers ? name_of("gamma") : NULL);
  BroteFormula *level = brote_formula_join(
      BROTE_FORMULA_FRACTION, between(name_of("r"), "\u2009", s->per_pair ? NULL : name_of("N")),
      name_of("beta"));
  BroteFormula *decay =
      brote_formula_join(BROTE_FORMULA_POWER, name_of("e"),
                         row(upright("−"), between(name_of("r"), "\u2009", name_of("t"))));
  BroteFormula *below =
      between(name_of("I0"), " + ",
              between(brackets(between(name_of("K"), " − ", name_of("I0"))), "\u2009", decay));
  const BroteEquation lines[] = {
      {row(name_of("I"), brackets(name_of("t"))),
       row(upright(" = "),
           brote_formula_join(BROTE_FORMULA_FRACTION,
                              between(name_of("K"), "\u2009", name_of("I0")), below))},
      {name_of("r"), row(upright(" = "), rate)},
      {name_of("K"), row(upright(" = "), level)}};
  g_array_append_vals(equations, lines, G_N_ELEMENTS(lines));
}

BroteDiagram *brote_typeset_diagram(const BroteScenario *s, gboolean brief) {
  const BroteModel *model = s->model;
  BroteDiagram *diagram = brote_diagram_new();
  for (guint i = 0; i < model->n_compartments; i++) {
    const BroteNode node = {
        name_of(model->symbols[i].name),
        brief || !(model->symbols[i].label || (int)i == brote_campaigns_get_shared(s))
            ? NULL
            : g_strdup(brote_phrase_compartment(s, i)),
        brote_colour_of(model, i), 0, 0};
    g_array_append_val(diagram->nodes, node);
    if (!brief)
      g_array_append_vals(diagram->equations, (BroteEquation[]){equation_of(s, (int)i)}, 1);
  }
  /* Coefficients of different compartments cannot be added up. */
  const char *separator = brief ? ", " : " + ";
  for (const BroteFlow *flow = model->flows; flow < model->flows + model->n_flows; flow++)
    add_arrow(diagram->arrows, (BroteArrow){flow->from, flow->to, label_of(s, flow, brief)},
              separator);
  if (brote_campaigns_exist(s))
    add_arrow(diagram->arrows, (BroteArrow){model->waiting, model->vaccinated, campaign_of(model)},
              separator);
  BroteLogistic logistic;
  if (!brief && brote_logistic_find(s, &logistic))
    add_closed_form(s, diagram->equations);
  brote_diagram_arrange(diagram);
  return diagram;
}

static void write_word(const BroteFormula *f, GString *out) {
  static const char *const signs[][2] = {{",", "{,}"},    {";", ","},        {"−", "-"},
                                         {"·", "\\cdot"}, {"\u2009", "\\,"}, {"_", "\\_"}};
  const char *greek = brote_lexer_get_greek_name(f->text);
  g_autoptr(GString) text = g_string_new(f->text);
  for (gsize i = 0; i < G_N_ELEMENTS(signs); i++)
    g_string_replace(text, signs[i][0], signs[i][1], 0);
  if (greek)
    g_string_append_printf(out, "\\%s ", greek);
  else if (f->kind == BROTE_FORMULA_ITALIC)
    g_string_append_printf(out, g_utf8_strlen(f->text, -1) > 1 ? "\\mathit{%s}" : "%s", text->str);
  else
    g_string_append_printf(out, g_ascii_isalpha(*f->text) ? "\\mathrm{%s}" : "%s", text->str);
}

static void write_latex(const BroteFormula *f, GString *out) {
  static const char *const frames[][3] = {[BROTE_FORMULA_ROW] = {"", "", ""},
                                          [BROTE_FORMULA_FRACTION] = {"\\frac{", "}{", "}"},
                                          [BROTE_FORMULA_POWER] = {"{", "}^{", "}"},
                                          [BROTE_FORMULA_INDEX] = {"", "_{", "}"},
                                          [BROTE_FORMULA_BRACKETS] = {"\\left(", "", "\\right)"}};
  if (f && f->text)
    write_word(f, out);
  if (!f || f->text)
    return;
  g_string_append(out, frames[f->kind][0]);
  write_latex(f->a, out);
  g_string_append(out, frames[f->kind][1]);
  write_latex(f->b, out);
  g_string_append(out, frames[f->kind][2]);
}

char *brote_typeset_latex(const BroteScenario *s) {
  BroteDiagram *diagram = brote_typeset_diagram(s, FALSE);
  GString *out = g_string_new("\\begin{align*}\n");
  for (guint i = 0; i < diagram->equations->len; i++) {
    const BroteEquation *equation = &g_array_index(diagram->equations, BroteEquation, i);
    write_latex(equation->left, g_string_append(out, "  "));
    write_latex(equation->right, g_string_append(out, " &"));
    g_string_append(out, i + 1 < diagram->equations->len ? " \\\\\n" : "\n\\end{align*}\n");
  }
  brote_diagram_free(diagram);
  return g_string_free(out, FALSE);
}
