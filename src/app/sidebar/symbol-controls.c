#include "app/sidebar/symbol-controls.h"

#include "app/controls/slider.h"
#include "app/controls/value-grid.h"

void brote_symbol_controls_add(GtkWidget *box, BroteDocument *document, guint symbol) {
  const BroteModel *model = brote_document_get(document)->model;
  const BroteSymbol *own = &model->symbols[symbol];
  gboolean settable = FALSE;
  for (guint i = 0; i < model->n_symbols && own->n_indices; i++) {
    if (!g_str_equal(model->symbols[i].base, own->base))
      continue;
    if (i < symbol)
      return;
    settable |= brote_model_is_free(model, i);
  }
  if (own->varies || (symbol == 0 && !own->formula && !settable && model->first_takes_rest))
    return;
  if (own->n_indices) {
    brote_add(box, brote_value_grid_new(document, symbol));
  } else if (brote_model_is_free(model, symbol)) {
    brote_add(box, brote_slider_new_for_symbol(document, symbol));
  } else {
    g_autofree char *name = brote_model_dup_long_name(model, symbol);
    GtkWidget *row = brote_add(box, brote_box(GTK_ORIENTATION_HORIZONTAL, 6));
    brote_add(row, brote_paragraph(name, NULL));
    brote_add(row, brote_derived_value_new(document, symbol));
  }
}
