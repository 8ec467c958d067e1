#include "app/sidebar/time-and-method.h"

#include "app/controls/slider.h"
#include "app/widgets/dropdown.h"
#include "scenario/phrases.h"

void brote_time_and_method_add_step(GtkWidget *box, BroteDocument *document) {
  brote_add(box,
            brote_slider_new(
                document, (BroteSliderSpec){BROTE_NUMBER(step), _("Step"),
                                            brote_phrase_units(brote_document_get(document)->unit),
                                            TRUE, 0.001, 10}));
}

static void fill_time(GtkWidget *box, BroteDocument *document) {
  const BroteScenario *s = brote_document_get(document);
  brote_add(box, brote_slider_new(
                     document, (BroteSliderSpec){BROTE_NUMBER(end), _("Duration"),
                                                 brote_phrase_units(s->unit), FALSE, 1,
                                                 s->unit == BROTE_DAY || s->unit == BROTE_HOUR ? 400
                                                 : s->unit == BROTE_WEEK                       ? 104
                                                                         : 24}));
  brote_time_and_method_add_step(box, document);
}

static void describe_unit(const BroteScenario *s, GString *shape) {
  g_string_printf(shape, "%d", s->unit);
}

/* A new unit first only renames: someone typing in a weekly study wants no conversion. */
static void on_unit(GtkDropDown *dropdown, GParamSpec *property G_GNUC_UNUSED,
                    BroteDocument *document) {
  const BroteScenario *s = brote_document_get(document);
  const int from = (int)s->unit;
  const gboolean convertible = brote_scenario_can_convert_unit(s);
  if (!brote_is_syncing() &&
      brote_document_set(document, BROTE_INT(unit), gtk_drop_down_get_selected(dropdown)) &&
      convertible)
    gtk_widget_activate_action(GTK_WIDGET(dropdown), "win.offer-conversion", "i", from);
}

static void sync_unit(GtkWidget *dropdown, const BroteScenario *s, gpointer data G_GNUC_UNUSED) {
  gtk_drop_down_set_selected(GTK_DROP_DOWN(dropdown), s->unit);
}

void brote_time_and_method_fill(GtkWidget *box, BroteDocument *document) {
  const char *const units[] = {brote_phrase_units(BROTE_DAY),   brote_phrase_units(BROTE_WEEK),
                               brote_phrase_units(BROTE_MONTH), brote_phrase_units(BROTE_YEAR),
                               brote_phrase_units(BROTE_HOUR),  NULL};
  GtkWidget *unit = brote_dropdown(_("Time unit"), units);
  brote_add(box, brote_section(document, brote_box(GTK_ORIENTATION_VERTICAL, 6), describe_unit,
                               fill_time));
  brote_add(box, brote_row(_("Method"), brote_method_choice(document)));
  brote_add(box, brote_row(_("Time unit"), brote_watch(document, unit, sync_unit, NULL)));
  g_signal_connect_object(unit, "notify::selected", G_CALLBACK(on_unit), document, 0);
}
