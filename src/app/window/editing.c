#include "app/window/editing.h"

#include "app/controls/binding.h"
#include "base/text.h"
#include "scenario/disease.h"
#include "scenario/phrases.h"

static gboolean is_alike(const BroteMeasure *a, const BroteMeasure *b) {
  return a->symbol == b->symbol && a->from == b->from && a->to == b->to &&
         brote_measure_get_rate(a, 1) == brote_measure_get_rate(b, 1);
}

/* Named after what sets it apart from the last pin; the first after its measures, or β and γ. */
static char *dup_pin_name(const BroteScenario *s) {
  const BroteScenario *last = s->pins->len ? s->pins->pdata[s->pins->len - 1] : NULL;
  const BroteModel *model = s->model;
  GString *name = g_string_new(last && last->model != model ? brote_model_get_title(model) : NULL);
  for (guint i = model->n_symbols - 1; i > 0 && name->len < 24; i--) {
    const guint symbol =
        i > model->n_compartments ? model->n_symbols + model->n_compartments - i : i;
    if (last ? last->model != model || last->values[symbol] == s->values[symbol]
             : s->measures->len || ((int)symbol != model->beta && (int)symbol != model->gamma))
      continue;
    const gboolean as_r0 = (int)symbol == model->beta && s->entry == BROTE_ENTRY_R0;
    g_autofree char *part = g_strdup_printf(
        "%s = %s", as_r0 ? "R₀" : model->symbols[symbol].glyph,
        brote_show(as_r0 ? brote_disease_r0(s, s->values) : s->values[symbol], 3).text);
    brote_text_join(name, "; ", part);
  }
  for (guint i = 0; i < s->measures->len && name->len < 24; i++) {
    const BroteMeasure *m = brote_scenario_measure(s, i);
    if (last && i < last->measures->len && is_alike(m, brote_scenario_measure(last, i)))
      continue;
    g_autofree char *what = brote_phrase_dup_measure(s, m);
    g_autofree char *part =
        g_strdup_printf("%s, %s–%s", what, brote_show(m->from, 3).text, brote_show(m->to, 3).text);
    brote_text_join(name, "; ", part);
  }
  if (name->len == 0)
    g_string_printf(name, _("Run %u"), s->pins->len + 1);
  return g_string_free(name, FALSE);
}

static void pin(BrotePart *self, GVariant *parameter G_GNUC_UNUSED) {
  g_autoptr(BroteScenario) draft = brote_document_draft(self->host.document);
  g_autoptr(GError) error = NULL;
  g_autofree char *name = dup_pin_name(draft);
  g_autofree char *done = g_strdup_printf(_("Pinned as “%s”"), name);
  if (brote_scenario_pin(draft, name, &error))
    brote_document_commit(self->host.document, draft, 0);
  brote_part_say(self, error ? error->message : done);
}

static void undo(BrotePart *self, GVariant *parameter G_GNUC_UNUSED) {
  brote_document_travel(self->host.document, -1);
}
static void redo(BrotePart *self, GVariant *parameter G_GNUC_UNUSED) {
  brote_document_travel(self->host.document, 1);
}

static void offer_conversion(BrotePart *self, GVariant *from) {
  g_autofree char *action = g_strdup_printf("win.convert-unit((%d, %d))", g_variant_get_int32(from),
                                            brote_document_get(self->host.document)->unit);
  brote_part_offer(self, _("The numbers are unchanged and now read in the new unit"),
                   _("Convert Them"), action);
}

static void convert_unit(BrotePart *self, GVariant *units) {
  int from = 0, to = 0;
  g_variant_get(units, "(ii)", &from, &to);
  g_autoptr(BroteScenario) draft = brote_document_draft(self->host.document);
  if ((int)draft->unit != to || !brote_scenario_can_convert_unit(draft))
    return;
  brote_scenario_convert_unit(draft, (BroteUnit)from);
  brote_document_commit(self->host.document, draft, 0);
}

static void follow_history(GtkWidget *window G_GNUC_UNUSED, const BroteScenario *s G_GNUC_UNUSED,
                           gpointer data) {
  const BrotePart *self = data;
  g_simple_action_set_enabled(brote_part_get_action(self, "undo"),
                              brote_document_can_travel(self->host.document, -1));
  g_simple_action_set_enabled(brote_part_get_action(self, "redo"),
                              brote_document_can_travel(self->host.document, 1));
}

void brote_editing_attach(const BroteHost *host) {
  static const BroteAction actions[] = {
      {"undo", G_CALLBACK(undo), NULL, FALSE},
      {"redo", G_CALLBACK(redo), NULL, FALSE},
      {"pin", G_CALLBACK(pin), NULL, FALSE},
      {"offer-conversion", G_CALLBACK(offer_conversion), "i", FALSE},
      {"convert-unit", G_CALLBACK(convert_unit), "(ii)", FALSE},
      {0}};
  brote_watch(host->document, GTK_WIDGET(host->window), follow_history,
              brote_part_new(host, sizeof(BrotePart), actions, NULL));
}
