#include "model/rewrite.h"

#include <math.h>
#include <string.h>

#include "base/number.h"
#include "model/lexer.h"
#include "model/parser.h"

/* The parser takes the first compartment's line as a check on N, to within more than this. */
#define FIRST_TOLERANCE 1e-12

/* A number to put in place of the text from `start` to `end`. */
typedef struct {
  gsize start, end;
  double value;
} Change;

typedef struct {
  const BroteModel *model;
  GArray *changes;
  GString *added; /* lines */
} Text;

static gsize find_line_start(const char *text, gsize place) {
  while (place > 0 && text[place - 1] != '\n')
    place--;
  return place;
}

/* New lines go after the last count, else before the first value, else before the first flow. */
static gsize find_place_for_lines(const BroteModel *model) {
  const BroteStatement *value = NULL, *flow = NULL;
  gsize count = 0;
  for (guint i = model->statements->len; i-- > 0;) {
    const BroteStatement *s = model->statements->pdata[i];
    value = s->kind == BROTE_STATEMENT_VALUE ? s : value;
    flow = s->kind == BROTE_STATEMENT_FLOW || s->kind == BROTE_STATEMENT_EQUATION ? s : flow;
  }
  for (guint i = 0; i <= model->n_compartments; i++) {
    const BroteStatement *s = model->symbols[i].statement;
    if (s)
      count = MAX(count, g_array_index(s->spans, BroteSpan, s->spans->len - 1).last->end);
  }
  if (count == 0)
    return value || flow ? find_line_start(model->text, (value ? value : flow)->first->start) : 0;
  count += strcspn(model->text + count, "\n");
  return count + (model->text[count] == '\n');
}

static void replace(const Text *text, const BroteToken *first, const BroteToken *last,
                    double value) {
  g_array_append_vals(text->changes, &(Change){first->start, last->end, value}, 1);
}

/* A member that shares its value with others gets a line of its own, which overrides theirs. */
static void set_value(const Text *text, guint symbol, double value) {
  const BroteSymbol *own = &text->model->symbols[symbol];
  if (own->span)
    replace(text, own->span->first, own->span->last, value);
  else
    g_string_append_printf(text->added, "%s = %s\n", own->name, brote_number_exact(value).text);
}

/* On the last `time` line. A number that is not above 0 suggests nothing, and stays. */
static void set_time(const Text *text, double end, double step) {
  const BroteModel *model = text->model;
  for (guint i = model->statements->len; i-- > 0;) {
    const BroteStatement *s = model->statements->pdata[i];
    if (s->kind != BROTE_STATEMENT_DIRECTIVE || !brote_token_is(s->first, "time"))
      continue;
    const BroteToken *last = s->first;
    while (last[1].kind != BROTE_TOKEN_END)
      last++;
    if (model->step > 0 && model->step != step)
      replace(text, last, last, step);
    if (model->end > 0 && model->end != end)
      replace(text, s->first + 1, s->first + 1, end);
    return;
  }
}

static void apply(GString *whole, const Change *change) {
  const BroteNumber number = brote_number_exact(change->value);
  const char *start = whole->str + change->start, *rest = whole->str + change->end;
  /* A comment that was set off in a column stays in it. */
  int gap = (int)strspn(rest, " ");
  rest += gap;
  if (gap > 1 && *rest == '#')
    gap = MAX(2, (int)g_utf8_pointer_to_offset(start, rest) - (int)strlen(number.text));
  g_autofree char *spaced = g_strdup_printf("%s%*s", number.text, gap, "");
  g_string_insert(g_string_erase(whole, (gssize)change->start, rest - start), (gssize)change->start,
                  spaced);
}

static int compare_changes(gconstpointer a, gconstpointer b) {
  return (int)((const Change *)b)->start - (int)((const Change *)a)->start;
}

/* From the end backward, so that the places stay valid. */
static char *join(const Text *text) {
  GString *whole = g_string_new(text->model->text);
  const gsize place = find_place_for_lines(text->model);
  guint i = 0;
  g_array_sort(text->changes, compare_changes);
  for (; i < text->changes->len && g_array_index(text->changes, Change, i).start >= place; i++)
    apply(whole, &g_array_index(text->changes, Change, i));
  if (place == whole->len && place > 0 && whole->str[place - 1] != '\n')
    g_string_append_len(g_string_append_len(whole, "\n", text->added->len > 0), text->added->str,
                        (gssize)MAX(text->added->len, 1) - 1);
  else
    g_string_insert(whole, (gssize)place, text->added->str);
  for (; i < text->changes->len; i++)
    apply(whole, &g_array_index(text->changes, Change, i));
  return g_string_free(whole, FALSE);
}

static gboolean implies_population(const char *text, double population) {
  g_autoptr(BroteModel) model = brote_model_parse(text, NULL, NULL);
  return model && model->symbols[model->n_compartments].value == population;
}

char *brote_model_rewrite(const BroteModel *model, const double *values, double end, double step) {
  const guint n = model->n_compartments;
  g_autoptr(GArray) changes = g_array_new(FALSE, FALSE, sizeof(Change));
  g_autoptr(GString) added = g_string_new(NULL);
  const Text text = {model, changes, added};
  gboolean counts_changed = FALSE;
  for (guint i = 0; i < model->n_symbols; i++) {
    if (!brote_model_is_free(model, i) || values[i] == model->symbols[i].value)
      continue;
    counts_changed |= i <= n;
    if (i != n || model->symbols[n].given)
      set_value(&text, i, values[i]);
  }
  g_autofree double *derived = g_memdup2(values, model->n_symbols * sizeof *values);
  brote_model_derive(model, derived);
  const double rest = MAX(derived[0], 0);
  if (model->first_takes_rest && model->symbols[0].given &&
      fabs(rest - model->symbols[0].value) > FIRST_TOLERANCE * derived[n])
    set_value(&text, 0, brote_round_digits(rest, 14));
  set_time(&text, end, step);

  g_autofree char *whole = join(&text);
  if (model->symbols[n].given || !model->first_takes_rest || !counts_changed ||
      implies_population(whole, values[n]))
    return g_steal_pointer(&whole);
  set_value(&text, n, values[n]);
  return join(&text);
}
