#include "app/pages/reporting-controls.h"

#include "analysis/observation.h"
#include "base/text.h"
#include "scenario/phrases.h"

#define OF_SERIES(quantity, member, series) of_series(quantity(reporting[0].member), series)

static BroteQuantity of_series(BroteQuantity first, guint series) {
  first.offset += series * sizeof(BroteReporting);
  return first;
}

static GtkWidget *attach(GtkWidget *grid, GtkWidget *child, int column, int row) {
  gtk_grid_attach(GTK_GRID(grid), child, column, row, 1, 1);
  return child;
}

static void add_value(GtkWidget *grid, int row, BroteDocument *document, BroteQuantity quantity,
                      const char *title) {
  gtk_widget_set_hexpand(attach(grid, brote_label(title, NULL), 0, row), TRUE);
  attach(grid, brote_field(document, quantity, title), 1, row);
}

/* The pattern goes with its tick, or it would stay where nothing shows it. */
static void on_weekdays(GtkCheckButton *check, BroteDocument *document) {
  if (brote_is_syncing())
    return;
  g_autoptr(BroteScenario) draft = brote_document_draft(document);
  BroteReporting *r =
      &draft->reporting[GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(check), "series"))];
  r->estimate_weekdays = gtk_check_button_get_active(check);
  for (guint day = 0; day < BROTE_WEEKDAYS; day++)
    r->weekdays[day] = 1;
  brote_document_commit(document, draft, 0);
}

static void sync_weekdays(GtkWidget *check, const BroteScenario *s, gpointer series) {
  const BroteReporting *r = &s->reporting[GPOINTER_TO_UINT(series)];
  gtk_check_button_set_active(GTK_CHECK_BUTTON(check),
                              r->estimate_weekdays || brote_reporting_has_weekdays(r));
}

static void sync_pattern(GtkWidget *label, const BroteScenario *s, gpointer series) {
  const BroteReporting *r = &s->reporting[GPOINTER_TO_UINT(series)];
  g_autoptr(GString) factors = g_string_new(NULL);
  for (guint day = 0; day < BROTE_WEEKDAYS; day++)
    brote_text_join(factors, " · ", brote_show(r->weekdays[day], 2).text);
  g_autofree char *text = g_strdup_printf(
      s->data && s->data->origin ? _("From Monday: %s") : _("From day 1: %s"), factors->str);
  gtk_label_set_text(GTK_LABEL(label), text);
  gtk_widget_set_visible(label, brote_reporting_has_weekdays(r));
}

static void add_weekdays(GtkWidget *box, BroteDocument *document, guint series) {
  const char *title = _("Estimate a weekday pattern");
  GtkWidget *check = brote_add(box, brote_named(gtk_check_button_new_with_label(title), title));
  g_object_set_data(G_OBJECT(check), "series", GUINT_TO_POINTER(series));
  g_signal_connect_object(check, "toggled", G_CALLBACK(on_weekdays), document, 0);
  brote_watch(document, check, sync_weekdays, GUINT_TO_POINTER(series));
  brote_add(box, brote_watch(document, brote_paragraph("", "hint"), sync_pattern,
                             GUINT_TO_POINTER(series)));
}

static void add_series(GtkWidget *box, BroteDocument *document, const BroteTrack *track) {
  const guint k = (guint)track->series;
  const char *units = brote_phrase_units(brote_document_get(document)->unit);
  g_autofree char *delay = g_strdup_printf(_("Mean delay (%s)"), units);
  brote_add(box, brote_paragraph(track->name, "heading"));
  GtkWidget *grid =
      brote_add(box, g_object_new(GTK_TYPE_GRID, "row-spacing", 4, "column-spacing", 8, NULL));
  add_value(grid, 0, document, OF_SERIES(BROTE_SHARE, share, k), _("Reported (%)"));
  add_value(grid, 1, document, OF_SERIES(BROTE_NUMBER, delay, k), delay);
  add_value(grid, 2, document, OF_SERIES(BROTE_NUMBER, spread, k), _("Its standard deviation"));
  brote_named(attach(grid,
                     brote_check(document, OF_SERIES(BROTE_INT, estimate_share, k), _("Estimate")),
                     2, 0),
              _("Estimate the reported share"));
  brote_named(attach(grid,
                     brote_check(document, OF_SERIES(BROTE_INT, estimate_delay, k), _("Estimate")),
                     2, 1),
              _("Estimate the delay"));
  if (track->daily)
    add_weekdays(box, document, k);
}

static void describe(const BroteScenario *s, GString *shape) {
  g_string_printf(shape, "%d", s->differences);
}

static void fill(GtkWidget *box, BroteDocument *document) {
  g_autoptr(BroteScenario) s = brote_scenario_ref(brote_document_get(document));
  g_autoptr(BroteObservation) o = brote_observation_new(s);
  for (guint k = 0; k < o->n_tracks && !o->tracks[k].derived; k++)
    add_series(box, document, &o->tracks[k]);
  brote_add(box, brote_check(document, BROTE_INT(display.unreported),
                             _("Show the true infections behind the reports")));
  brote_add(box, brote_paragraph(_("Reports of what happened before the model starts are left out "
                                   "of the fit. Raise the time offset to keep them."),
                                 "hint"));
}

GtkWidget *brote_reporting_controls_new(BroteDocument *document) {
  return brote_popover_button(
      _("Reporting"),
      brote_section(document, brote_box(GTK_ORIENTATION_VERTICAL, 6), describe, fill));
}
