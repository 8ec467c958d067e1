#include "app/pages/vary-controls.h"

#include "app/controls/named-choice.h"
#include "app/widgets/dropdown.h"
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
  for (guint k = 0; k + 1 < model->n_symbols; k++)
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

/* The row is short of room, so the button shows the symbol alone. */
static GtkWidget *new_varied(BroteDocument *document, BroteQuantity quantity, const char *name) {
  const BroteModel *model = brote_document_get(document)->model;
  GtkWidget *dropdown = brote_symbol_choice(document, quantity, name, 1);
  GStrv glyphs = g_new0(char *, model->n_symbols);
  for (guint i = 1; i < model->n_symbols; i++)
    glyphs[i - 1] =
        g_strconcat(model->symbols[i].glyph, i < model->n_compartments ? "(0)" : "", NULL);
  brote_dropdown_abbreviate(dropdown, glyphs);
  gtk_widget_set_tooltip_text(dropdown, name);
  return dropdown;
}

void brote_vary_controls_fill(GtkWidget *bar, GtkWidget *options, BroteDocument *document) {
  const BroteUses uses = brote_view_of(brote_document_get(document))->uses;
  if (uses & BROTE_USES_OUTPUT)
    brote_add(bar, brote_result_choice(document));
  if (uses & BROTE_USES_X)
    brote_add(bar, new_varied(document, BROTE_INT(display.x), _("Quantity to vary")));
  if (uses & BROTE_USES_Y)
    brote_add(bar, new_varied(document, BROTE_INT(display.y), _("Second quantity to vary")));
  brote_add(options, brote_label(_("Ranges"), "heading"));
  brote_add(options, new_ranges(document, (uses & BROTE_USES_RANKED) != 0));
}
