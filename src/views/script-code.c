#include "views/script-code.h"

#include <string.h>

#include "base/number.h"

#define WHOLE (-9) /* binds less tightly than any operation */
#define ATOM 5

/* A name stays unless either language, the template or another symbol has a use for it. */
static char *dup_safe_name(const BroteModel *model, guint symbol, GHashTable *used) {
  static const char taken[] =
      " and as assert async await break class continue def del elif else except finally for from "
      "global if import in is lambda nonlocal not or pass raise return try while with yield None "
      "True False"
      " repeat function next TRUE FALSE NULL Inf NaN NA NA_integer_ NA_real_ NA_character_ "
      "NA_complex_ recursive state values vaccination change changed begin CAMPAIGNS floor tanh "
      "bool float int ";
  g_autofree char *name = g_strdelimit(g_strdup(model->symbols[symbol].name), "[,", '_');
  name[strcspn(name, "]")] = '\0';
  g_autofree char *word = g_strconcat(" ", name, " ", NULL);
  const gboolean plain = g_str_is_ascii(name) && g_ascii_isalpha(*name) &&
                         !g_str_has_prefix(name, "flow") && !g_str_has_prefix(name, "x_") &&
                         g_hash_table_add(used, g_strdup(name));
  if (plain && !strstr(taken, word))
    return g_strdup(name);
  return plain ? g_strconcat("x_", name, "_", NULL) : g_strdup_printf("x_%u", symbol);
}

BroteCoder brote_coder_new(const BroteModel *model, gboolean python) {
  g_autoptr(GHashTable) used = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  GStrv names = g_new0(char *, model->n_symbols + 1);
  for (guint i = 0; i < model->n_symbols; i++)
    names[i] = dup_safe_name(model, i, used);
  return (BroteCoder){model, python, names};
}

void brote_coder_clear(BroteCoder *coder) {
  g_strfreev(coder->names);
}

/* How an operation is spelt around its operands, where that is not as a plain call. In Python a
 * truth value is cast, because NumPy's add up to no more than one. */
static const char *get_form(BroteOp op, gboolean python) {
  static const char *const forms[][2] = {
      [BROTE_OP_MOD] = {"(%a %% %b)", "(%a % %b)"},
      [BROTE_OP_IF] = {"(if (%a) %b else %c)", "(%b if %a else %c)"},
      [BROTE_OP_LESS] = {"(%a < %b)", "int(%a < %b)"},
      [BROTE_OP_LESS_EQUAL] = {"(%a <= %b)", "int(%a <= %b)"},
      [BROTE_OP_GREATER] = {"(%a > %b)", "int(%a > %b)"},
      [BROTE_OP_GREATER_EQUAL] = {"(%a >= %b)", "int(%a >= %b)"},
      [BROTE_OP_EQUAL] = {"(%a == %b)", "int(%a == %b)"},
      [BROTE_OP_UNEQUAL] = {"(%a != %b)", "int(%a != %b)"},
      [BROTE_OP_AND] = {"(%a && %b)", "bool(%a and %b)"},
      [BROTE_OP_OR] = {"(%a || %b)", "bool(%a or %b)"},
      [BROTE_OP_NOT] = {"(!%a)", "(not %a)"}};
  return forms[op][python];
}

static void write_expr(const BroteCoder *w, const BroteExpr *expr, int least, GString *out) {
  static const char *const signs[] = {[BROTE_OP_ADD] = " + ",
                                      [BROTE_OP_SUB] = " - ",
                                      [BROTE_OP_MUL] = " * ",
                                      [BROTE_OP_DIV] = " / ",
                                      [BROTE_OP_POW] = " ** "};
  const char *form = get_form(expr->op, w->python);
  const int own = form                                              ? ATOM
                  : expr->op == BROTE_OP_NUMBER && expr->number < 0 ? WHOLE
                                                                    : brote_expr_precedence(expr);
  if (own < least)
    g_string_append_c(out, '(');
  if (form) {
    for (; *form; form++)
      if (*form == '%' && g_ascii_isalpha(form[1]))
        write_expr(w, (const BroteExpr *[]){expr->a, expr->b, expr->c}[*++form - 'a'],
                   expr->op == BROTE_OP_MOD ? ATOM : 1, out);
      else
        g_string_append_c(out, *form);
  } else if (expr->op < BROTE_OP_ADD) {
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
    g_string_append_printf(out, "%s(", brote_function_names[expr->op - BROTE_OP_EXP]);
    write_expr(w, expr->a, WHOLE, out);
    if (expr->b)
      write_expr(w, expr->b, WHOLE, g_string_append(out, ", "));
    g_string_append_c(out, ')');
  }
  if (own < least)
    g_string_append_c(out, ')');
}

void brote_coder_write(const BroteCoder *coder, const BroteExpr *expr, GString *out) {
  write_expr(coder, expr, WHOLE, out);
}
