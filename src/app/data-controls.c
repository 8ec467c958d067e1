#include "app/data-controls.h"

#include "app/slider.h"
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
  brote_add(box, brote_check(document, BROTE_INT(display.differences),
                             _("Show cumulative cases as new cases")));
  GtkWidget *buttons =
      brote_add(box, g_object_new(GTK_TYPE_BOX, "spacing", 6, "homogeneous", TRUE, NULL));
  brote_add(buttons, brote_button(_("Change Columns…"), "win.reimport"));
  brote_add(buttons,
            brote_on_click(document, brote_button(_("Remove Data"), NULL), remove_data, 0));
  return brote_popover_button(_("Data"), box);
}

void brote_data_controls_fill(GtkWidget *bar, BroteDocument *document) {
  brote_add(bar, new_data_menu(document));
}
