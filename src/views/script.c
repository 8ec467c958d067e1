#include "views/script.h"

#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "config.h"
#include "scenario/doubts.h"

typedef struct {
  const BroteScenario *scenario;
  gboolean python;
  GStrv names;
} Writer;

/* A name stays unless either language, or the template, has a use for it. */
static char *dup_safe_name(const BroteModel *model, guint symbol) {
  static const char taken[] =
      " and as assert async await break class continue def del elif else except finally for from "
      "global if import in is lambda nonlocal not or pass raise return try while with yield None "
      "True False"
      " repeat function next TRUE FALSE NULL Inf NaN NA NA_integer_ NA_real_ NA_character_ "
      "NA_complex_ recursive state values vaccination change ";
  const char *name = model->symbols[symbol].name;
  g_autofree char *word = g_strconcat(" ", name, " ", NULL);
  const gboolean plain = g_str_is_ascii(name) && g_ascii_isalpha(*name) &&
                         !g_str_has_prefix(name, "flow") && !g_str_has_prefix(name, "x_");
  if (plain && !strstr(taken, word))
    return g_strdup(name);
  return plain ? g_strconcat("x_", name, NULL) : g_strdup_printf("x_%u", symbol);
}

static void write_expr(const Writer *w, const BroteExpr *expr, int least, GString *out) {
  static const char *const signs[] = {[BROTE_OP_ADD] = " + ",
                                      [BROTE_OP_SUB] = " - ",
                                      [BROTE_OP_MUL] = " * ",
                                      [BROTE_OP_DIV] = " / ",
                                      [BROTE_OP_POW] = " ** "};
  const int own = brote_expr_precedence(expr);
  if (own < least)
    g_string_append_c(out, '(');
  if (expr->op < BROTE_OP_ADD) {
    g_string_append(out, expr->op == BROTE_OP_NUMBER   ? brote_number_exact(expr->number).text
                         : expr->op == BROTE_OP_SYMBOL ? w->names[expr->symbol]
                         : expr->op == BROTE_OP_TIME   ? "t"
                                                       : "pi");
  } else if (expr->op == BROTE_OP_NEG) {
    write_expr(w, expr->a, own + 1, g_string_append_c(out, '-'));
  } else if (expr->op <= BROTE_OP_POW) {
    write_expr(w, expr->a, own + (expr->op == BROTE_OP_POW), out);
    write_expr(
        w, expr->b, own + 1,
        g_string_append(out, expr->op == BROTE_OP_POW && !w->python ? "^" : signs[expr->op]));
  } else {
    write_expr(w, expr->a, 0,
               g_string_append_c(
                   g_string_append(out, brote_function_names[expr->op - BROTE_OP_EXP]), '('));
    if (expr->b)
      write_expr(w, expr->b, 0, g_string_append(out, ", "));
    g_string_append_c(out, ')');
  }
  if (own < least)
    g_string_append_c(out, ')');
}

static GString *write_body(const Writer *w) {
  const BroteModel *model = w->scenario->model;
  GString *out = g_string_new(NULL);
  for (guint i = 0; i < model->n_symbols; i++) {
    if (i < model->n_compartments)
      g_string_append_printf(out, w->python ? "    %s = state[%u]\n" : "  %s <- state[[%u]]\n",
                             w->names[i], i + !w->python);
    else
      g_string_append_printf(out,
                             w->python ? "    %s = values[\"%s\"]\n" : "  %s <- values[[\"%s\"]]\n",
                             w->names[i], w->names[i]);
  }
  for (guint f = 0; f < model->n_flows; f++) {
    g_string_append_printf(out, w->python ? "    flow%u = " : "  flow%u <- ", f + 1);
    write_expr(w, model->flows[f].rate, 0, out);
    g_string_append_c(out, '\n');
  }
  g_string_append(out, w->python ? "    change = [" : "  change <- c(");
  for (int i = 0; i < (int)model->n_compartments; i++) {
    gboolean first = TRUE;
    for (guint f = 0; f < model->n_flows; f++) {
      const gboolean gains = model->flows[f].to == i;
      if (!gains && model->flows[f].from != i)
        continue;
      g_string_append_printf(out, "%sflow%u",
                             first   ? (gains ? "" : "-")
                             : gains ? " + "
                                     : " - ",
                             f + 1);
      first = FALSE;
    }
    g_string_append(out, i + 1 < (int)model->n_compartments ? ", " : w->python ? "]" : ")");
  }
  return out;
}

static GString *write_measures(const Writer *w, gboolean campaigns) {
  const BroteScenario *s = w->scenario;
  GString *out = g_string_new(NULL);
  for (guint i = 0; i < s->measures->len; i++) {
    const BroteMeasure *m = brote_scenario_measure(s, i);
    if ((m->symbol == BROTE_VACCINATION) != campaigns)
      continue;
    brote_text_join(out, ", ", w->python ? "(" : "list(");
    if (!campaigns)
      g_string_append_printf(out, w->python ? "\"%s\", " : "name = \"%s\", ", w->names[m->symbol]);
    g_string_append_printf(
        out, w->python ? "%s, %s, %s)" : "since = %s, until = %s, amount = %s)",
        brote_number_exact(m->from).text, brote_number_exact(m->to).text,
        brote_number_exact(campaigns ? brote_measure_get_rate(m, brote_scenario_get_population(s))
                                     : m->amount)
            .text);
  }
  return out;
}

/* Takes `value`. */
static void fill(GString *script, const char *placeholder, GString *value) {
  g_string_replace(script, placeholder, value->str, 0);
  g_string_free(value, TRUE);
}

static GString *number(double value) {
  return g_string_new(brote_number_exact(value).text);
}

char *brote_script_write(const BroteScenario *s, BroteLanguage language) {
  const BroteModel *model = s->model;
  g_auto(GStrv) safe = g_new0(char *, model->n_symbols + 1);
  const Writer w = {s, language == BROTE_PYTHON, safe};
  g_autofree char *template =
      brote_bundle_dup_text("scripts", w.python ? "python" : "r", ".template");
  GString *script = g_string_new(template), *names = g_string_new(NULL),
          *start = g_string_new(NULL), *parameters = g_string_new(NULL),
          *header = g_string_new(NULL);
  double values[BROTE_MAX_SYMBOLS];
  brote_scenario_resolve(s, s->values, values);
  for (guint i = 0; i < model->n_symbols; i++) {
    safe[i] = dup_safe_name(model, i);
    if (i >= model->n_compartments) {
      g_string_append_printf(parameters, w.python ? "%s%s=%s" : "%s%s = %s",
                             parameters->len ? ", " : "", safe[i],
                             brote_number_exact(values[i]).text);
      continue;
    }
    g_string_append_printf(names, "%s\"%s\"", i ? ", " : "", model->symbols[i].name);
    brote_text_join(start, ", ", brote_number_exact(values[i]).text);
  }
  GString *campaigns = write_measures(&w, TRUE);
  /* The templates end a campaign by a very fast decay of S, since a solver stalls on a jump.
   * That needs an absolute tolerance. */
  fill(script, "@TOLERANCE@",
       number(brote_round_digits(values[model->n_compartments] * (campaigns->len ? 1e-13 : 1e-30),
                                 1)));
  fill(script, "@CAMPAIGNS@", campaigns);
  fill(script, "@CHANGES@", write_measures(&w, FALSE));
  fill(script, "@NAMES@", names);
  fill(script, "@START@", start);
  fill(script, "@PARAMETERS@", parameters);
  fill(script, "@END@", number(s->end));
  fill(script, "@STEP@", number(s->step));
  fill(script, "@STEPS@", number((double)brote_scenario_count_steps(s)));
  fill(script, "@WAITING@", number(model->waiting + !w.python));
  fill(script, "@VACCINATED@", number(MAX(model->vaccinated, 0) + !w.python));
  fill(script, "@BODY@", write_body(&w));
  g_string_printf(header, "# Brote %s. %s", BROTE_VERSION,
                  _("Prints the reference solution as CSV. beta is per person."));
  g_autoptr(GPtrArray) doubts = brote_notices_new();
  brote_doubts_report(s, doubts);
  for (guint i = 0; i < doubts->len; i++)
    g_string_append_printf(header, "\n# %s", ((const BroteNotice *)doubts->pdata[i])->text);
  fill(script, "@HEADER@", header);
  return g_string_free(script, FALSE);
}
