#include "app/pages/data-controls.h"

#include "analysis/problem.h"
#include "app/controls/named-choice.h"
#include "app/controls/slider.h"
#include "scenario/phrases.h"

static gboolean remove_data(BroteScenario *draft, guint index G_GNUC_UNUSED,
                            GError **error G_GNUC_UNUSED) {
  brote_scenario_set_data(draft, NULL);
  return TRUE;
}

static GtkWidget *new_data_menu(BroteDocument *document) {
  const BroteScenario *s = brote_document_get(document);
  GtkWidget *box = brote_box(GTK_ORIENTATION_VERTICAL, 6);
  const double reach = s->unit == BROTE_DAY ? 60 : 10;
  brote_add(box, brote_paragraph(s->data->name, "heading"));
  brote_add(box,
            brote_slider_new(document,
                             (BroteSliderSpec){BROTE_NUMBER(offset), _("Time offset"),
                                               brote_phrase_units(s->unit), FALSE, -reach, reach}));
  brote_add(box, brote_paragraph(_("Negative if reports lag behind the epidemic; positive if it "
                                   "began before the first report."),
                                 "hint"));
  brote_add(box,
            brote_check(document, BROTE_INT(rest_observed), _("Susceptible are the rest of N")));
  brote_add(box, brote_check(document, BROTE_INT(display.smooth), _("Show a 7-day mean")));
  brote_add(box, brote_check(document, BROTE_INT(differences),
                             _("Turn cumulative cases into new cases")));
  brote_add(box, brote_button(_("Take the Early Growth as the Scenario’s"), "win.take-growth"));
  GtkWidget *buttons =
      brote_add(box, g_object_new(GTK_TYPE_BOX, "spacing", 6, "halign", GTK_ALIGN_END, NULL));
  if (s->data->path)
    brote_add(buttons, brote_button(_("Reload"), "win.reload"));
  brote_add(buttons, brote_button(_("Change Columns…"), "win.reimport"));
  brote_add(buttons,
            brote_on_click(document, brote_button(_("Remove Data"), NULL), remove_data, 0));
  return box;
}

static void sync_until(GtkWidget *label, const BroteScenario *s, gpointer data G_GNUC_UNUSED) {
  const double day =
      s->data && s->data->origin && s->fit_until > 0
          ? s->data->origin + (s->fit_until - s->offset) * brote_unit_get_days(s->unit)
          : 0;
  g_autofree char *text =
      g_strdup_printf(_("Up to %s. The rest is a forecast."),
                      day >= 1 && day < 3e6 ? brote_day_format((guint32)(day + 1e-6)).text
                                            : brote_phrase_moment(s->unit, s->fit_until).text);
  gtk_label_set_text(GTK_LABEL(label), s->fit_until > 0 ? text : _("At 0, all the data are used."));
}

static GtkWidget *new_fit_menu(BroteDocument *document) {
  const BroteScenario *s = brote_document_get(document);
  const char *const losses[] = {brote_phrase_loss(BROTE_SQUARES), brote_phrase_loss(BROTE_POISSON),
                                brote_phrase_loss(BROTE_NEGBIN), NULL};
  GtkWidget *box = brote_box(GTK_ORIENTATION_VERTICAL, 2);
  for (guint k = 0; k < s->model->n_symbols; k++) {
    const guint symbol = brote_model_get_nth_symbol(s->model, k);
    g_autofree char *name = brote_model_dup_long_name(s->model, symbol);
    if (brote_is_offered(s, symbol))
      brote_add(box, brote_check(document, BROTE_OF(ESTIMATED, symbol), name));
  }
  for (guint i = 0; i < MIN(s->measures->len, BROTE_MAX_UNKNOWNS); i++) {
    g_autofree char *name = g_strdup_printf(_("Strength of measure %u"), i + 1);
    brote_add(box, brote_check(document, BROTE_MEASURE(INT, i, estimate, FALSE), name));
  }
  gtk_widget_set_margin_top(
      brote_add(box, brote_choice(document, BROTE_INT(loss), _("How the data scatter"), losses, 0)),
      6);
  gtk_widget_set_margin_top(
      brote_add(box,
                brote_slider_new(document,
                                 (BroteSliderSpec){BROTE_NUMBER(fit_until), _("Fit until"),
                                                   brote_phrase_units(s->unit), FALSE, 0, s->end})),
      6);
  brote_add(box, brote_watch(document, brote_paragraph("", "hint"), sync_until, NULL));
  return brote_popover_button(_("What to Estimate"), box);
}

void brote_data_controls_fill(GtkWidget *bar, GtkWidget *options, BroteDocument *document) {
  brote_add(options, new_data_menu(document));
  brote_add(bar, new_fit_menu(document));
  gtk_widget_add_css_class(brote_add(bar, brote_button(_("Fit"), "win.fit")), "suggested-action");
}
