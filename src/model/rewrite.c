#include "model/rewrite.h"

#include <math.h>
#include <string.h>

#include "base/number.h"
#include "model/lexer.h"
#include "model/parser.h"

/* The parser takes the first compartment's line as a check on N, to within more than this. */
#define FIRST_TOLERANCE 1e-12

typedef struct {
  const BroteModel *model;
  GStrv lines;
  const BroteToken *given[BROTE_MAX_SYMBOLS]; /* the name on each symbol's line of value */
  const BroteToken *time;                     /* the word on the last `time` line */
  int new_line;                               /* lines are added before this one, counted from 0 */
} Text;

static gboolean is_mark(const BroteToken *token, char mark) {
  return token->kind == BROTE_TOKEN_MARK && token->text[0] == mark;
}

/* New lines go after the last count, else before the first value, else before the first flow. */
static void find_lines(Text *text, const GArray *tokens) {
  int count = 0, value = 0, flow = 0;
  for (guint i = 0; i + 1 < tokens->len; i++) {
    const BroteToken *t = &g_array_index(tokens, BroteToken, i);
    if (t->kind == BROTE_TOKEN_ARROW && !flow)
      flow = t->line;
    if (t->kind != BROTE_TOKEN_NAME || (i > 0 && t[-1].kind != BROTE_TOKEN_END))
      continue;
    const int symbol = is_mark(t + 1, '=') ? brote_model_find(text->model, t->text) : -1;
    if (symbol >= 0) {
      text->given[symbol] = t;
      value = value ? value : t->line;
      count = symbol <= (int)text->model->n_compartments ? t->line : count;
    } else if (g_str_equal(t->text, "time") && t[1].kind != BROTE_TOKEN_ARROW) {
      text->time = t;
    }
  }
  text->new_line = count ? count : (value ? value : flow) - 1;
}

/* Puts `value` in place of the tokens from `first` to `last`. Those to their left stay valid. */
static void replace(const Text *text, const BroteToken *first, const BroteToken *last,
                    double value) {
  g_autofree char *old = text->lines[first->line - 1];
  const char *start = g_utf8_offset_to_pointer(old, first->column - 1),
             *rest = g_utf8_offset_to_pointer(old, last->column - 1 + last->length);
  const BroteNumber number = brote_number_exact(value);
  /* A comment that was set off in a column stays in it. */
  int gap = (int)strspn(rest, " ");
  rest += gap;
  if (gap > 1 && *rest == '#')
    gap = MAX(2, (int)g_utf8_pointer_to_offset(start, rest) - (int)strlen(number.text));
  text->lines[first->line - 1] =
      g_strdup_printf("%.*s%s%*s%s", (int)(start - old), old, number.text, gap, "", rest);
}

static const BroteToken *last_on_line(const BroteToken *token) {
  while (token[1].kind != BROTE_TOKEN_END)
    token++;
  return token;
}

static void set_value(const Text *text, guint symbol, double value, GString *added) {
  const BroteToken *name = text->given[symbol];
  if (name)
    replace(text, name + 2, last_on_line(name), value);
  else
    g_string_append_printf(added, "%s = %s\n", text->model->symbols[symbol].name,
                           brote_number_exact(value).text);
}

/* A number that is not above 0 suggests nothing, and stays. */
static void set_time(const Text *text, double end, double step) {
  const BroteToken *last = last_on_line(text->time);
  if (text->model->step > 0 && text->model->step != step)
    replace(text, last, last, step);
  if (text->model->end > 0 && text->model->end != end)
    replace(text, text->time + 1, text->time + 1, end);
}

static char *join(const Text *text, const char *added) {
  GString *whole = g_string_new(NULL);
  for (int i = 0; text->lines[i] || i == text->new_line; i++) {
    if (i > 0)
      g_string_append_c(whole, '\n');
    if (i == text->new_line)
      g_string_append(whole, added);
    if (!text->lines[i])
      return g_string_free(g_string_truncate(whole, whole->len - 1), FALSE);
    g_string_append(whole, text->lines[i]);
  }
  return g_string_free(whole, FALSE);
}

static gboolean implies_population(const char *text, double population) {
  g_autoptr(BroteModel) model = brote_model_parse(text, NULL, NULL);
  return model && model->symbols[model->n_compartments].value == population;
}

char *brote_model_rewrite(const BroteModel *model, const double *values, double end, double step) {
  const guint n = model->n_compartments;
  g_autoptr(GArray) tokens = brote_lexer_split(model->text);
  g_auto(GStrv) lines = g_strsplit(model->text, "\n", -1);
  g_autoptr(GString) added = g_string_new(NULL);
  Text text = {.model = model, .lines = lines};
  find_lines(&text, tokens);

  gboolean counts_changed = FALSE;
  for (guint i = 1; i < model->n_symbols; i++) {
    if (values[i] == model->symbols[i].value)
      continue;
    counts_changed |= i <= n;
    if (i != n || text.given[n])
      set_value(&text, i, values[i], added);
  }
  const double others = brote_model_sum(
                   model, brote_set_without(brote_model_get_people(model), brote_set_of(0)),
                   values),
               rest = MAX(values[n] - others, 0);
  if (text.given[0] && fabs(rest - model->symbols[0].value) > FIRST_TOLERANCE * values[n])
    set_value(&text, 0, brote_round_digits(rest, 14), added);
  if (text.time)
    set_time(&text, end, step);

  g_autofree char *whole = join(&text, added->str);
  if (text.given[n] || !counts_changed || implies_population(whole, values[n]))
    return g_steal_pointer(&whole);
  set_value(&text, n, values[n], added);
  return join(&text, added->str);
}
