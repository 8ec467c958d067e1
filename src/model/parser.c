#include "model/parser.h"

#include <math.h>
#include <string.h>

#include "base/number.h"
#include "model/formula.h"
#include "model/lowering.h"
#include "model/program.h"
#include "model/roles.h"

/* A model with nothing but its words, or NULL if the text is unfit. */
static BroteModel *split(const char *text) {
  if (strlen(text) > BROTE_MAX_MODEL_BYTES || !g_utf8_validate(text, -1, NULL))
    return NULL;
  BroteModel *model = g_atomic_rc_box_new0(BroteModel);
  model->text = g_strdup(text);
  model->tokens = brote_lexer_split(text);
  model->names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  model->statements = g_ptr_array_new_with_free_func(brote_statement_free);
  model->slips = brote_notices_new();
  model->nodes = g_ptr_array_new_with_free_func(g_free);
  return model;
}

BroteModel *brote_model_parse(const char *text, BroteMistake *mistake, GError **error) {
  BroteMistake unwanted;
  mistake = mistake ? mistake : &unwanted;
  *mistake = (BroteMistake){.line = 1, .column = 1};
  g_autoptr(BroteModel) model = split(text);
  if (!model) {
    (void)brote_fail(error, _("A model is UTF-8 text of at most %d bytes"), BROTE_MAX_MODEL_BYTES);
    return NULL;
  }
  BroteReader reader = {.model = model, .mistake = mistake, .error = error};
  if (!brote_statements_read(&reader) || !brote_lower(&reader))
    return NULL;
  brote_roles_assign(model);
  model->program = brote_program_compile(model);
  return g_steal_pointer(&model);
}

gboolean brote_formula_evaluate(const char *text, double *value) {
  if (brote_number_parse(text, value))
    return TRUE;
  g_autoptr(BroteModel) model = strpbrk(text, "\n#") ? NULL : split(text);
  if (!model)
    return FALSE;
  BroteMistake unwanted;
  BroteReader reader = {
      .model = model, .at = &g_array_index(model->tokens, BroteToken, 0), .mistake = &unwanted};
  const BroteExpr *expr = brote_formula_read(&reader);
  if (!expr || reader.at->kind != BROTE_TOKEN_END || !brote_expr_is_arithmetic(expr) ||
      !isfinite(brote_expr_value(expr, NULL, 0)))
    return FALSE;
  *value = brote_expr_value(expr, NULL, 0) + 0.0;
  return TRUE;
}
