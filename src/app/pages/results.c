#include "app/pages/results.h"

#include "app/pages/tool-row.h"
#include "app/pages/vary-controls.h"
#include "app/widgets/table-view.h"
#include "app/widgets/wrap-box.h"
#include "base/text.h"
#include "scenario/phrases.h"

#define MAX_NOTICES 3
#define TABLE_ROW_HEIGHT 22

struct _BroteResults {
  GtkBox parent;
  GtkWidget *headline_slot, *stack, *plot, *table_slot, *obstacle, *note, *tools_slot, *notices,
      *aside, *reset_zoom, *frozen_badge;
  GtkWidget *headline, *table;
  BroteDocument *document;
  BroteWorker *worker;
  BroteScenario *requested;
  BroteSheet *sheet;
  char *notices_shown;
  gboolean frozen;
};

G_DEFINE_FINAL_TYPE(BroteResults, brote_results, GTK_TYPE_BOX)

static GtkWidget *new_tile(void) {
  GtkWidget *tile = brote_box(GTK_ORIENTATION_VERTICAL, 0);
  brote_add(tile, brote_label("", "hint"));
  brote_add(tile, brote_label("", "key-figure"));
  return tile;
}

static void show_value(GtkWidget *label, const BroteKeyFigure *figure) {
  g_autofree char *markup = g_markup_printf_escaped(
      *figure->detail.text ? "%s <span size='77%%' weight='normal'>%s</span>" : "%s%s",
      figure->value.text, figure->detail.text);
  gtk_label_set_markup(GTK_LABEL(label), markup);
}

static void show_headline(BroteResults *self) {
  gtk_widget_set_visible(self->headline_slot, self->sheet->n_headline > 0);
  GtkWidget *tile = gtk_widget_get_first_child(self->headline);
  for (guint i = 0; i < BROTE_MAX_KEY_FIGURES; i++, tile = gtk_widget_get_next_sibling(tile)) {
    const BroteKeyFigure *figure = &self->sheet->headline[i];

    gtk_widget_set_visible(tile, i < self->sheet->n_headline);
    if (i >= self->sheet->n_headline)
      continue;
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_first_child(tile)), figure->label);
    show_value(gtk_widget_get_last_child(tile), figure);
    /* In a drag a tile only grows, so that its neighbours do not tremble. */
    gtk_widget_set_size_request(
        tile, brote_document_is_dragging(self->document) ? gtk_widget_get_width(tile) : -1, -1);
  }
}

static void on_remedy(GObject *button, BroteDocument *document) {
  const BroteNotice *notice = g_object_get_data(button, "notice");
  g_autoptr(BroteScenario) draft = brote_document_draft(document);
  if (notice->remedy == BROTE_REMEDY_STEP)
    draft->step = notice->value;
  if (notice->remedy == BROTE_REMEDY_DURATION)
    draft->end = notice->value;
  if (notice->remedy == BROTE_REMEDY_CONVENTION)
    draft->per_pair = !draft->per_pair;
  if (notice->remedy == BROTE_REMEDY_REFERENCE) {
    draft->method = BROTE_REFERENCE;
    draft->display.overlay = FALSE;
    draft->display.methods =
        brote_view_of(draft)->uses & BROTE_USES_METHODS ? 0 : draft->display.methods;
  }
  const gboolean refits = notice->remedy == BROTE_REMEDY_DIFFERENCES;
  draft->differences |= refits;
  if (brote_document_commit(document, draft, 0) && refits)
    gtk_widget_activate_action(GTK_WIDGET(button), "win.fit", NULL);
}

static char *dup_remedy_label(const BroteScenario *s, const BroteNotice *notice) {
  switch (notice->remedy) {
  case BROTE_REMEDY_STEP:
    return g_strdup_printf(_("Use Step %s"), brote_show(notice->value, 3).text);
  case BROTE_REMEDY_DURATION:
    return g_strdup_printf(s->unit == BROTE_DAY    ? _("Run to Day %s")
                           : s->unit == BROTE_WEEK ? _("Run to Week %s")
                                                   : _("Run to Month %s"),
                           brote_show(notice->value, 3).text);
  case BROTE_REMEDY_REFERENCE:
    return g_strdup(_("Use the Reference"));
  case BROTE_REMEDY_DIFFERENCES:
    return g_strdup(_("Fit New Cases"));
  default:
    return g_strdup(s->per_pair ? _("Read It per Person") : _("Read It per Pair"));
  }
}

static void add_notice(BroteResults *self, const BroteNotice *notice) {
  GtkWidget *row =
      brote_add(self->notices, g_object_new(GTK_TYPE_BOX, "spacing", 10, "accessible-role",
                                            GTK_ACCESSIBLE_ROLE_ALERT, NULL));
  gtk_widget_add_css_class(brote_named(row, notice->text), "notice");
  /* In a box of its own the icon has no baseline. With one, GTK 4.8 finds two heights for the row.
   */
  GtkWidget *holder = brote_add(row, brote_box(GTK_ORIENTATION_VERTICAL, 0));
  gtk_widget_set_valign(holder, GTK_ALIGN_CENTER);
  brote_add(holder, g_object_new(GTK_TYPE_IMAGE, "icon-name", "dialog-warning-symbolic",
                                 "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL));
  brote_add(row, brote_paragraph(notice->text, NULL));
  if (notice->remedy == BROTE_REMEDY_NONE)
    return;
  g_autofree char *label = dup_remedy_label(self->sheet->scenario, notice);
  GtkWidget *button = brote_add(row, brote_button(label, NULL));
  g_object_set_data_full(G_OBJECT(button), "notice", g_memdup2(notice, sizeof *notice), g_free);
  g_signal_connect_object(button, "clicked", G_CALLBACK(on_remedy), self->document, 0);
}

static void show_notices(BroteResults *self) {
  const BroteNotice *shown[MAX_NOTICES];
  g_autoptr(GString) all = g_string_new(NULL);
  guint count = 0;
  for (guint i = 0; i < self->sheet->notices->len && count < MAX_NOTICES; i++) {
    const BroteNotice *notice = self->sheet->notices->pdata[i];
    /* One step cures them all, so one sentence is enough. */
    if (count > 0 && notice->remedy != BROTE_REMEDY_NONE &&
        notice->remedy == shown[count - 1]->remedy)
      continue;
    g_string_append_printf(all, "%s %g\n", notice->text, notice->value);
    shown[count++] = notice;
  }
  if (g_strcmp0(all->str, self->notices_shown) == 0)
    return;
  brote_text_set(&self->notices_shown, all->str);
  brote_empty(self->notices);
  for (guint i = 0; i < count; i++)
    add_notice(self, shown[i]);
}

static void show_sheet(BroteSheet *sheet, gpointer data) {
  BroteResults *self = data;
  G_GNUC_UNUSED g_autoptr(BroteSheet) old = self->frozen ? sheet : self->sheet;
  if (self->frozen)
    return;
  self->sheet = sheet;
  const BroteUses uses = sheet->view->uses;
  const gboolean table = uses & (BROTE_SHOWS_TABLE | BROTE_ONLY_TABLE) && !sheet->obstacle,
                 alone = table && uses & BROTE_ONLY_TABLE;
  const gboolean no_data = uses & BROTE_USES_DATA && !sheet->scenario->data;
  brote_plot_set_figure(BROTE_PLOT(self->plot), sheet->obstacle ? NULL : sheet->figure);
  g_autofree char *reason =
      sheet->obstacle ? g_markup_escape_text(sheet->obstacle->message, -1) : NULL;
  adw_status_page_set_description(ADW_STATUS_PAGE(self->obstacle), reason);
  gtk_stack_set_visible_child_name(GTK_STACK(self->stack), no_data           ? "no-data"
                                                           : sheet->obstacle ? "obstacle"
                                                                             : "figure");
  gtk_widget_set_visible(self->plot, !alone);
  gtk_widget_set_visible(self->table_slot, table);
  gtk_widget_set_vexpand(self->table, alone);
  g_autoptr(BroteTable) nothing = brote_table_new();
  brote_table_view_set(self->table, table ? sheet->table : nothing);
  gtk_scrolled_window_set_min_content_height(
      GTK_SCROLLED_WINDOW(self->table),
      (int)MIN(brote_table_count_rows(sheet->table) + 1, alone ? 3 : 10) *
              (int)(TABLE_ROW_HEIGHT * brote_text_scale_for(self->table)) +
          6);
  gtk_label_set_text(GTK_LABEL(self->note), sheet->note->str);
  gtk_widget_set_visible(self->note, sheet->note->len > 0 && !sheet->obstacle);
  show_headline(self);
  show_notices(self);
}

static void request(BroteResults *self) {
  if (!self->worker || self->frozen)
    return;
  g_clear_pointer(&self->requested, brote_scenario_unref);
  self->requested = brote_scenario_ref(brote_document_get(self->document));
  brote_worker_request(self->worker, self->requested,
                       (BroteRequest){.focus = brote_plot_get_viewport(BROTE_PLOT(self->plot)).x});
}

static void on_changed(BroteResults *self) {
  if (!self->worker)
    return;
  brote_plot_set_held(BROTE_PLOT(self->plot), brote_document_is_dragging(self->document));
  if (self->requested != brote_document_get(self->document))
    request(self);
}

static void on_zoomed(BroteResults *self) {
  gtk_widget_set_visible(self->reset_zoom, brote_plot_is_zoomed(BROTE_PLOT(self->plot)));
  if (self->sheet && self->sheet->view->uses & BROTE_USES_TIME)
    request(self); /* for the detail within the zoom */
}

static void on_picked(BroteResults *self, double x, double y) {
  if (!self->frozen && self->sheet &&
      self->sheet->view == brote_view_of(brote_document_get(self->document)))
    brote_pick(self->document, x, y);
}

void brote_results_set_frozen(BroteResults *self, gboolean frozen) {
  self->frozen = frozen;
  gtk_widget_set_visible(self->frozen_badge, frozen);
  request(self);
}

void brote_results_set_time(BroteResults *self, double until) {
  brote_plot_set_time(BROTE_PLOT(self->plot), until);
  /* These would give the ending away. */
  GtkWidget *const telling[] = {self->headline, self->note, self->table};
  for (gsize i = 0; i < G_N_ELEMENTS(telling); i++)
    gtk_widget_set_opacity(telling[i], isnan(until));
}

void brote_results_set_presenting(BroteResults *self, gboolean presenting) {
  brote_plot_set_large(BROTE_PLOT(self->plot), presenting);
  gtk_widget_set_visible(self->tools_slot, !presenting);
}

const BroteSheet *brote_results_get_sheet(BroteResults *self) {
  return self->sheet;
}
BrotePlot *brote_results_get_plot(BroteResults *self) {
  return BROTE_PLOT(self->plot);
}
GtkWidget *brote_results_get_table(BroteResults *self) {
  return self->table;
}
GtkWidget *brote_results_get_aside(BroteResults *self) {
  return self->aside;
}
BroteWorker *brote_results_get_worker(BroteResults *self) {
  return self->worker;
}

void brote_results_start(BroteResults *self, BroteDocument *document) {
  self->document = g_object_ref(document);
  self->worker = brote_worker_new(show_sheet, self);
  brote_add(self->tools_slot, brote_tool_row_new(document));
  g_signal_connect_object(document, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_swapped(self->plot, "zoomed", G_CALLBACK(on_zoomed), self);
  g_signal_connect_swapped(self->plot, "picked", G_CALLBACK(on_picked), self);
  request(self);
}

static void brote_results_dispose(GObject *object) {
  BroteResults *self = BROTE_RESULTS(object);
  g_clear_pointer(&self->worker, brote_worker_free);
  gtk_widget_dispose_template(GTK_WIDGET(self), BROTE_TYPE_RESULTS);
  G_OBJECT_CLASS(brote_results_parent_class)->dispose(object);
  g_clear_pointer(&self->sheet, brote_sheet_free);
  g_clear_pointer(&self->requested, brote_scenario_unref);
  g_clear_pointer(&self->notices_shown, g_free);
  g_clear_object(&self->document);
}

static void brote_results_class_init(BroteResultsClass *class) {
  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = brote_results_dispose;
  g_type_ensure(BROTE_TYPE_PLOT);
  gtk_widget_class_set_template_from_resource(widget, BROTE_UI("results.ui"));
  gtk_widget_class_bind_template_child(widget, BroteResults, headline_slot);
  gtk_widget_class_bind_template_child(widget, BroteResults, stack);
  gtk_widget_class_bind_template_child(widget, BroteResults, plot);
  gtk_widget_class_bind_template_child(widget, BroteResults, table_slot);
  gtk_widget_class_bind_template_child(widget, BroteResults, obstacle);
  gtk_widget_class_bind_template_child(widget, BroteResults, note);
  gtk_widget_class_bind_template_child(widget, BroteResults, tools_slot);
  gtk_widget_class_bind_template_child(widget, BroteResults, notices);
  gtk_widget_class_bind_template_child(widget, BroteResults, aside);
  gtk_widget_class_bind_template_child(widget, BroteResults, reset_zoom);
  gtk_widget_class_bind_template_child(widget, BroteResults, frozen_badge);
}

static void brote_results_init(BroteResults *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  self->headline = brote_add(self->headline_slot, brote_wrap_box(20));
  self->table = brote_add(self->table_slot, brote_table_view_new());
  for (guint i = 0; i < BROTE_MAX_KEY_FIGURES; i++)
    brote_add(self->headline, new_tile());
}
