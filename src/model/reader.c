#include "model/reader.h"

void brote_reader_report(BroteReader *r, const BroteToken *token, const char *format, ...) {
  if (r->failed)
    return;
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *sentence = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  r->failed = TRUE;
  r->mistake->line = token->line;
  r->mistake->column = token->column;
  r->mistake->length = token->length;
  (void)brote_fail(r->error, _("Line %d, column %d: %s"), token->line, token->column, sentence);
}

gboolean brote_reader_spend(BroteReader *r, gsize work) {
  r->work += work;
  return !r->failed &&
         (r->work <= BROTE_MAX_OPERATIONS ||
          brote_reader_fail(r, r->at, _("a model's rates have at most %d terms in all"),
                            BROTE_MAX_OPERATIONS));
}

gboolean brote_reader_accept(BroteReader *r, const char *text) {
  const gboolean found = brote_token_is(r->at, text);
  r->at += found;
  return found;
}

gboolean brote_reader_miss(BroteReader *r, const char *what) {
  if (r->at->kind == BROTE_TOKEN_END)
    return brote_reader_fail(r, r->at, _("%s is missing at the end of the line"), what);
  return brote_reader_fail(r, r->at, _("%s should come here, not “%s”"), what, r->at->text);
}

gpointer brote_reader_allocate(BroteReader *r, gsize size) {
  gpointer memory = g_malloc0(size);
  g_ptr_array_add(r->model->nodes, memory);
  return memory;
}

BroteExpr *brote_reader_node(BroteReader *r, BroteOp op, const BroteExpr *a, const BroteExpr *b,
                             const BroteExpr *c) {
  const BroteExpr *const operands[] = {a, b, c};
  guint size = 1, depth = 0;
  for (guint i = 0; i < G_N_ELEMENTS(operands) && i < brote_op_count_operands(op); i++) {
    if (!operands[i])
      return NULL;
    size += operands[i]->size;
    depth = MAX(depth, operands[i]->depth + 1);
  }
  if (depth > BROTE_MAX_DEPTH)
    brote_reader_report(r, r->at, _("a sum or a product has at most %d terms"), BROTE_MAX_DEPTH);
  if (!brote_reader_spend(r, size > BROTE_MAX_OPERATIONS ? size : 1))
    return NULL;
  BroteExpr *expr = brote_reader_allocate(r, sizeof *expr);
  *expr = (BroteExpr){.op = op,
                      .number = op == BROTE_OP_PI ? G_PI : 0,
                      .a = a,
                      .b = b,
                      .c = c,
                      .size = size,
                      .depth = depth};
  return expr;
}

BroteExpr *brote_reader_number(BroteReader *r, double number) {
  BroteExpr *expr = brote_reader_node(r, BROTE_OP_NUMBER, NULL, NULL, NULL);
  if (expr)
    expr->number = number;
  return expr;
}

BroteExpr *brote_reader_symbol(BroteReader *r, guint symbol) {
  BroteExpr *expr = brote_reader_node(r, BROTE_OP_SYMBOL, NULL, NULL, NULL);
  if (expr)
    expr->symbol = symbol;
  return expr;
}

const BroteExpr *brote_reader_add(BroteReader *r, const BroteExpr *sum, const BroteExpr *term) {
  return r->failed ? NULL : sum ? brote_reader_node(r, BROTE_OP_ADD, sum, term, NULL) : term;
}
