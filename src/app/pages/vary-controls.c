#include "app/pages/vary-controls.h"

#include "app/controls/named-choice.h"
#include "views/view.h"

static gboolean reset_ranges(BroteScenario *draft, guint index G_GNUC_UNUSED,
                             GError **error G_GNUC_UNUSED) {
  for (guint i = 0; i < draft->model->n_symbols; i++)
    draft->roles[i].low = draft->roles[i].high = 0;
  return TRUE;
}

static void sync_swept(GtkWidget *row, const BroteScenario *s, gpointer symbol) {
  gtk_widget_set_visible(
      row, s->display.x == GPOINTER_TO_INT(symbol) ||
               (brote_view_of(s)->uses & BROTE_USES_Y && s->display.y == GPOINTER_TO_INT(symbol)));
}

static GtkWidget *new_range(BroteDocument *document, guint symbol, gboolean ranked) {
  g_autofree char *name = brote_model_dup_long_name(brote_document_get(document)->model, symbol);
  g_autofree char *low = g_strdup_printf(_("%s, lowest value"), name);
  g_autofree char *high = g_strdup_printf(_("%s, highest value"), name);
  GtkWidget *row = brote_box(GTK_ORIENTATION_HORIZONTAL, 6);
  gtk_widget_set_hexpand(brote_add(row, ranked
                                            ? brote_check(document, BROTE_OF(RANKED, symbol), name)
                                            : brote_label(name, NULL)),
                         TRUE);
  brote_add(row, brote_field(document, BROTE_OF(LOW, symbol), low));
  brote_add(row, brote_label("–", NULL));
  brote_add(row, brote_field(document, BROTE_OF(HIGH, symbol), high));
  return ranked ? row : brote_watch(document, row, sync_swept, GUINT_TO_POINTER(symbol));
}

static GtkWidget *new_ranges(BroteDocument *document, gboolean ranked) {
  const BroteModel *model = brote_document_get(document)->model;
  GtkWidget *box = brote_box(GTK_ORIENTATION_VERTICAL, 4);
  for (guint k = 0; k < model->n_symbols; k++)
    if (brote_is_offered(brote_document_get(document), brote_model_get_nth_symbol(model, k)))
      brote_add(box, new_range(document, brote_model_get_nth_symbol(model, k), ranked));
  if (ranked) {
    brote_add(box, brote_field_row(document, BROTE_INT(samples), _("Samples")));
    brote_add(box, brote_field_row(document, BROTE_INT(seed), _("Seed")));
  }
  gtk_widget_set_halign(
      brote_add(box, brote_on_click(document, brote_button(_("Automatic Ranges"), NULL),
                                    reset_ranges, 0)),
      GTK_ALIGN_END);
  return box;
}

void brote_vary_controls_fill(GtkWidget *bar, GtkWidget *options, BroteDocument *document) {
  const BroteUses uses = brote_view_of(brote_document_get(document))->uses;
  if (uses & BROTE_USES_OUTPUT)
    brote_add(bar, brote_result_choice(document));
  if (uses & BROTE_USES_X)
    brote_add(bar, brote_varied_choice(document, FALSE, _("Quantity to vary")));
  if (uses & BROTE_USES_Y)
    brote_add(bar, brote_varied_choice(document, TRUE, _("Second quantity to vary")));
  brote_add(options, brote_label(_("Ranges"), "heading"));
  brote_add(options, new_ranges(document, (uses & BROTE_USES_RANKED) != 0));
}
