#include "model/directives.h"

#include "base/text.h"
#include "model/names.h"
#include "model/statements.h"

static gboolean add_symbol(BroteCopy *copy, gpointer symbols) {
  const int symbol = brote_names_resolve(copy, copy->statement->name);
  g_array_append_val((GArray *)symbols, symbol);
  return symbol >= 0;
}

/* Here a name without its indices stands for all the members. */
static gboolean list_symbols(BroteReader *r, const BroteStatement *s, const BroteName *name,
                             GArray *symbols) {
  const gboolean whole = name->n_indices == 0 && brote_model_find(r->model, name->text) < 0;
  for (guint i = 0; i < r->model->n_symbols && whole; i++)
    if (g_str_equal(r->model->symbols[i].base, name->text))
      g_array_append_val(symbols, i);
  BroteStatement line = *s;
  line.name = name;
  return symbols->len ? brote_reader_spend(r, symbols->len)
                      : brote_groups_expand(r, &line, add_symbol, symbols);
}

/* NULL for a line that gives no role. */
static BroteSet *get_role(BroteModel *model, int keyword) {
  BroteDeclared *d = &model->declared;
  BroteSet *const roles[] = {&d->infected,   &d->susceptible,    &d->immune,   &d->people,
                             &d->vaccinated, &model->prevalence, &model->apart};
  return keyword >= BROTE_KEYWORD_INFECTED && keyword <= BROTE_KEYWORD_APART
             ? roles[keyword - BROTE_KEYWORD_INFECTED]
             : NULL;
}

static gboolean check_roles(BroteReader *r, const BroteToken *word) {
  const BroteModel *model = r->model;
  const BroteDeclared *d = &model->declared;
  const int twice = brote_set_first(brote_set_join(
                brote_set_common(d->susceptible, d->infected),
                brote_set_common(d->immune, brote_set_join(d->susceptible, d->infected)))),
            vaccinated = brote_set_first(d->vaccinated);
  if (twice >= 0)
    return brote_reader_fail(r, word, _("“%s” has been given another role already"),
                             model->symbols[twice].name);
  if (vaccinated >= 0 &&
      !brote_set_within(d->vaccinated,
                        brote_model_find_base(model, model->symbols[vaccinated].base)))
    return brote_reader_fail(r, word, _("a campaign takes people to one compartment"));
  return !BROTE_HAS(model->apart, 0) ||
         brote_reader_fail(r, word, _("the first compartment is always part of the population"));
}

gboolean brote_directive_apply(BroteReader *r, const BroteStatement *s) {
  BroteModel *model = r->model;
  const int keyword = brote_text_index(s->first->text, brote_parser_keywords);
  BroteSet *role = get_role(model, keyword);
  r->at = s->first;
  if (keyword == BROTE_KEYWORD_TITLE || keyword == BROTE_KEYWORD_ABOUT)
    brote_text_set(keyword == BROTE_KEYWORD_TITLE ? &model->title : &model->about, s->string);
  if (keyword == BROTE_KEYWORD_TIME) {
    model->end = s->numbers[0];
    model->step = s->numbers[1];
  }
  for (guint n = 0; n < s->names->len; n++) {
    const BroteName *name = s->names->pdata[n];
    g_autoptr(GArray) symbols = g_array_new(FALSE, FALSE, sizeof(guint));
    if (!list_symbols(r, s, name, symbols))
      return FALSE;
    for (guint k = 0; k < symbols->len; k++) {
      const guint i = g_array_index(symbols, guint, k);
      if (role && i >= model->n_compartments)
        return brote_reader_fail(r, name->token, _("“%s” is not a compartment"), name->text);
      if (role) {
        brote_set_add(role, (int)i);
      } else if (keyword == BROTE_KEYWORD_LABEL) {
        brote_text_set(&model->symbols[i].label, s->string);
      } else {
        model->symbols[i].low = s->numbers[0];
        model->symbols[i].high = s->numbers[1];
      }
    }
  }
  return check_roles(r, s->first);
}
