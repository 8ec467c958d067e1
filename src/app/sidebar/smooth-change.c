#include "app/sidebar/smooth-change.h"

#include "app/controls/slider.h"
#include "scenario/phrases.h"

#define REACH_IN_KNOTS 4

static gboolean remove_curve(BroteScenario *draft, guint index G_GNUC_UNUSED,
                             GError **error G_GNUC_UNUSED) {
  draft->drift = (BroteDrift){.symbol = draft->model->beta};
  return TRUE;
}

static double reach_of(const BroteScenario *s) {
  return brote_drift_has_curve(&s->drift) ? brote_round_up_nicely(REACH_IN_KNOTS * s->drift.spacing)
                                          : 0;
}

static void describe(const BroteScenario *s, GString *shape) {
  g_string_printf(shape, "%d %d %s", s->drift.symbol, s->unit,
                  brote_number_exact(reach_of(s)).text);
}

static void fill(GtkWidget *card, BroteDocument *document) {
  const BroteScenario *s = brote_document_get(document);
  gtk_widget_set_visible(card, brote_drift_has_curve(&s->drift));
  if (!brote_drift_has_curve(&s->drift))
    return;
  const char *glyph = s->model->symbols[s->drift.symbol].glyph;
  g_autofree char *title = g_strdup_printf(_("%s changes with time"), glyph);
  g_autofree char *hint =
      g_strdup_printf(_("The slider of %s gives its value at the start. Shift the curve to the "
                        "left to make every change come earlier."),
                      glyph);
  GtkWidget *top = brote_add(card, brote_box(GTK_ORIENTATION_HORIZONTAL, 0));
  gtk_widget_set_hexpand(brote_add(top, brote_paragraph(title, "heading")), TRUE);
  brote_add(top, brote_on_click(
                     document,
                     brote_icon_button("user-trash-symbolic", _("Remove the smooth change"), NULL),
                     remove_curve, 0));
  brote_add(card,
            brote_slider_new(document, (BroteSliderSpec){BROTE_NUMBER(drift.shift), _("Shift"),
                                                         brote_phrase_units(s->unit), FALSE,
                                                         -reach_of(s), reach_of(s)}));
  brote_add(card, brote_paragraph(hint, "hint"));
}

GtkWidget *brote_smooth_change_new(BroteDocument *document) {
  GtkWidget *card = brote_box(GTK_ORIENTATION_VERTICAL, 4);
  gtk_widget_add_css_class(card, "card");
  gtk_widget_add_css_class(card, "measure");
  return brote_section(document, card, describe, fill);
}
