#include "app/window/editing.h"

#include "app/controls/binding.h"

static void pin(BrotePart *self, GVariant *parameter G_GNUC_UNUSED) {
  g_autoptr(BroteScenario) draft = brote_document_draft(self->host.document);
  g_autoptr(GError) error = NULL;
  if (brote_scenario_pin(draft, "", &error))
    brote_document_commit(self->host.document, draft, 0);
  brote_part_say(self, error ? error->message : _("Pinned. Change something to compare"));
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
