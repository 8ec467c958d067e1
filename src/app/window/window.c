
#include "app/dialogs/help.h"
#include "app/sidebar/sidebar.h"
#include "app/state/settings.h"
#include "app/window/window-private.h"

#define BUSY_TICK_MS 100
#define TICKS_BEFORE_BUSY 4

G_DEFINE_FINAL_TYPE(BroteWindow, brote_window, ADW_TYPE_APPLICATION_WINDOW)

BroteDocument *brote_window_get_document(BroteWindow *self) {
  return self->document;
}

void brote_window_offer(BroteWindow *self, const char *text, const char *button,
                        const char *action) {
  brote_toast_show(self->toast, text, button, action);
}

void brote_window_say(BroteWindow *self, const char *text) {
  brote_window_offer(self, text, NULL, NULL);
}

void brote_window_settle(BroteWindow *self) {
  brote_field_settle(gtk_window_get_focus(GTK_WINDOW(self))); /* a shortcut moves no focus */
  brote_document_settle(self->document);
}

static void on_action(GSimpleAction *action, GVariant *parameter, BroteWindow *self) {
  const BroteAction *entry = g_object_get_data(G_OBJECT(action), "entry");
  brote_window_settle(self);
  if (entry->toggles)
    g_simple_action_set_state(action, parameter);
  entry->activate(self, parameter);
}

void brote_window_add_actions(BroteWindow *self, const BroteAction *actions, gsize count) {
  for (const BroteAction *entry = actions; entry < actions + count; entry++) {
    const GVariantType *type = entry->type ? G_VARIANT_TYPE(entry->type) : NULL;
    g_autoptr(GSimpleAction) action =
        !entry->toggles
            ? g_simple_action_new(entry->name, type)
            : g_simple_action_new_stateful(entry->name, type,
                                           !type                 ? g_variant_new_boolean(FALSE)
                                           : *entry->type == 'i' ? g_variant_new_int32(0)
                                                                 : g_variant_new_string(""));
    g_object_set_data(G_OBJECT(action), "entry", (gpointer)entry);
    g_signal_connect(action, entry->toggles ? "change-state" : "activate", G_CALLBACK(on_action),
                     self);
    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(action));
  }
}

GSimpleAction *brote_window_get_action(BroteWindow *self, const char *name) {
  return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), name));
}

/* Quick work shows nothing; slow work gets a bar and a Stop button. */
static gboolean on_busy_tick(gpointer data) {
  BroteWindow *self = data;
  const double progress = self->job
                              ? brote_progress_get(brote_job_get_progress(self->job))
                              : brote_worker_get_progress(brote_results_get_worker(self->results));
  self->busy_ticks++;
  gtk_widget_set_visible(self->busy, progress >= 0 && self->busy_ticks > TICKS_BEFORE_BUSY);
  gtk_label_set_text(GTK_LABEL(self->busy_label), self->job ? self->job_name : _("Computing…"));
  if (progress > 0)
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(self->busy_bar), progress);
  else
    gtk_progress_bar_pulse(GTK_PROGRESS_BAR(self->busy_bar));
  if (progress < 0)
    self->busy_timer = 0;
  return progress >= 0;
}

static void watch_work(BroteWindow *self) {
  if (!self->job)
    self->busy_ticks = 0;
  if (!self->busy_timer)
    self->busy_timer = g_timeout_add(BUSY_TICK_MS, on_busy_tick, self);
}

void brote_window_start_job(BroteWindow *self, const char *name, const BroteJobClass *class,
                            gpointer data) {
  if (self->job) {
    class->free(data);
    brote_window_say(self, _("Another task is still running. Wait for it, or stop it"));
    return;
  }
  watch_work(self);
  self->job_name = name;
  brote_job_start(&self->job, class, data);
}

static void stop(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  if (self->job)
    brote_progress_stop(brote_job_get_progress(self->job));
  else
    brote_worker_stop(brote_results_get_worker(self->results));
}

static void show_page(BroteWindow *self, GVariant *page) {
  const BroteView *view = brote_views;
  while (view->id && (int)view->page != g_variant_get_int32(page))
    view++;
  if (view->id)
    brote_document_show_view(self->document,
                             *self->last_view[view->page] ? self->last_view[view->page] : view->id);
}

static void show_view(BroteWindow *self, GVariant *id) {
  brote_document_show_view(self->document, g_variant_get_string(id, NULL));
}

static void say(BroteWindow *self, GVariant *text) {
  brote_window_say(self, g_variant_get_string(text, NULL));
}
static void zoom(BroteWindow *self, GVariant *factor) {
  brote_plot_zoom(brote_results_get_plot(self->results), g_variant_get_double(factor));
}
static void undo(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  brote_document_travel(self->document, -1);
}
static void redo(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  brote_document_travel(self->document, 1);
}

static void help(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  brote_help_show(GTK_WIDGET(self));
}
static void focus_plot(BroteWindow *self, GVariant *parameter G_GNUC_UNUSED) {
  gtk_widget_grab_focus(GTK_WIDGET(brote_results_get_plot(self->results)));
}

static void on_language(BroteWindow *self) {
  brote_window_offer(self, _("The language changes when Brote starts again"), _("Restart"),
                     "win.restart");
}

static void offer_conversion(BroteWindow *self, GVariant *from) {
  g_autofree char *action = g_strdup_printf("win.convert-unit((%d, %d))", g_variant_get_int32(from),
                                            brote_document_get(self->document)->unit);
  brote_window_offer(self, _("The numbers are unchanged and now read in the new unit"),
                     _("Convert Them"), action);
}

static void convert_unit(BroteWindow *self, GVariant *units) {
  int from = 0, to = 0;
  g_variant_get(units, "(ii)", &from, &to);
  g_autoptr(BroteScenario) draft = brote_document_draft(self->document);
  if ((int)draft->unit != to || !brote_scenario_can_convert_unit(draft))
    return;
  brote_scenario_convert_unit(draft, (BroteUnit)from);
  brote_document_commit(self->document, draft, 0);
}

static void on_changed(BroteWindow *self) {
  const BroteScenario *s = brote_document_get(self->document);
  const BroteView *view = brote_view_of(s);
  const char *path = brote_document_get_path(self->document),
             *own = brote_scenario_get_text(s, "title");
  g_autofree char *name = path ? g_filename_display_basename(path) : g_strdup(own);
  g_autofree char *title =
      g_strconcat(brote_document_is_modified(self->document) && *name ? "• " : "", name,
                  *name ? " – " : "", "Brote", NULL);
  if (g_strcmp0(title, gtk_window_get_title(GTK_WINDOW(self))) != 0)
    gtk_window_set_title(GTK_WINDOW(self), title);
  g_strlcpy(self->last_view[view->page], view->id, sizeof self->last_view[0]);
  g_simple_action_set_state(brote_window_get_action(self, "page"),
                            g_variant_new_int32((int)view->page));
  g_simple_action_set_enabled(brote_window_get_action(self, "undo"),
                              brote_document_can_travel(self->document, -1));
  g_simple_action_set_enabled(brote_window_get_action(self, "redo"),
                              brote_document_can_travel(self->document, 1));
  watch_work(self);
}

static void brote_window_dispose(GObject *object) {
  BroteWindow *self = BROTE_WINDOW(object);
  if (self->document)
    g_signal_handlers_disconnect_by_data(self->document, self);
  brote_job_abandon(&self->job);
  g_clear_pointer(&self->recovery, brote_recovery_free);
  g_clear_handle_id(&self->busy_timer, g_source_remove);

  g_clear_weak_pointer(&self->editor);
  g_clear_object(&self->chooser);
  g_clear_pointer(&self->watch, brote_file_watch_free);
  g_clear_pointer(&self->layout, brote_layout_unref);
  g_clear_pointer(&self->details, g_ptr_array_unref);
  G_OBJECT_CLASS(brote_window_parent_class)->dispose(object);
  g_clear_object(&self->document);
}

static void brote_window_class_init(BroteWindowClass *class) {
  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = brote_window_dispose;
  g_type_ensure(BROTE_TYPE_RESULTS);
  gtk_widget_class_set_template_from_resource(widget, BROTE_UI("window.ui"));
  gtk_widget_class_bind_template_child(widget, BroteWindow, header);
  gtk_widget_class_bind_template_child(widget, BroteWindow, toasts);
  gtk_widget_class_bind_template_child(widget, BroteWindow, paned);
  gtk_widget_class_bind_template_child(widget, BroteWindow, sidebar);
  gtk_widget_class_bind_template_child(widget, BroteWindow, results);
  gtk_widget_class_bind_template_child(widget, BroteWindow, busy);
  gtk_widget_class_bind_template_child(widget, BroteWindow, busy_label);
  gtk_widget_class_bind_template_child(widget, BroteWindow, busy_bar);
  gtk_widget_class_bind_template_child(widget, BroteWindow, open);
  gtk_widget_class_bind_template_child(widget, BroteWindow, lectern);
  gtk_widget_class_bind_template_child(widget, BroteWindow, clock_bar);
  gtk_widget_class_bind_template_child(widget, BroteWindow, clock_label);
  gtk_widget_class_bind_template_child(widget, BroteWindow, clock);
  gtk_widget_class_bind_template_child(widget, BroteWindow, recent);
}

/* On a projector or a small laptop there is no room to waste. */
static void fit_screen(BroteWindow *self) {
  g_autoptr(GdkMonitor) monitor =
      g_list_model_get_item(gdk_display_get_monitors(gdk_display_get_default()), 0);
  GdkRectangle screen = {0, 0, 1920, 1080};
  if (monitor)
    gdk_monitor_get_geometry(monitor, &screen);
  const double text = MAX(brote_text_scale_for(GTK_WIDGET(self)), 1);
  gtk_paned_set_position(GTK_PANED(self->paned), (int)(290 * (0.2 + 0.8 * text)));
  gtk_window_set_default_size(GTK_WINDOW(self), MIN(screen.width - 40, (int)(1280 * text)),
                              MIN(screen.height - 80, (int)(820 * text)));
  if (screen.height <= 800 * text)
    gtk_window_maximize(GTK_WINDOW(self));
}

static void brote_window_init(BroteWindow *self) {
  static const BroteAction actions[] = {{"page", show_page, "i", TRUE},
                                        {"say", say, "s", FALSE},
                                        {"help", help, NULL, FALSE},
                                        {"focus-plot", focus_plot, NULL, FALSE},
                                        {"view", show_view, "s", FALSE},
                                        {"stop", stop, NULL, FALSE},
                                        {"zoom", zoom, "d", FALSE},
                                        {"undo", undo, NULL, FALSE},
                                        {"redo", redo, NULL, FALSE},
                                        {"offer-conversion", offer_conversion, "i", FALSE},
                                        {"convert-unit", convert_unit, "(ii)", FALSE}};
  gtk_widget_init_template(GTK_WIDGET(self));
  self->document = brote_document_new();
  self->toast = brote_toast_new(self->toasts);
  brote_named(gtk_widget_get_last_child(self->open), _("Recent Scenarios"));
  self->details = g_ptr_array_new();
  brote_window_add_actions(self, actions, G_N_ELEMENTS(actions));
  g_autoptr(GAction) language = g_settings_create_action(brote_settings_get(), "language");
  g_action_map_add_action(G_ACTION_MAP(self), language);
  g_signal_connect_object(language, "notify::state", G_CALLBACK(on_language), self,
                          G_CONNECT_SWAPPED);
  brote_sidebar_fill(self->sidebar, self->document, self->details);
  g_object_bind_property(self->lectern, "visible",
                         brote_add(self->sidebar, brote_sidebar_new_extras(self->document)),
                         "visible", G_BINDING_SYNC_CREATE);
  brote_results_start(self->results, self->document);
  brote_window_init_files(self);
  brote_window_init_export(self);
  brote_window_init_data(self);
  brote_window_init_fit(self);
  brote_window_init_class(self);
  brote_window_init_whole(self);
  g_signal_connect_swapped(self->document, "changed", G_CALLBACK(on_changed), self);
  g_signal_connect_swapped(self->document, "refused", G_CALLBACK(brote_window_say), self);

  on_changed(self);
}

static gboolean focus_first_slider(GtkWidget *widget) {
  if (GTK_IS_SCALE(widget))
    return gtk_widget_grab_focus(widget);
  GtkWidget *child = gtk_widget_get_first_child(widget);
  while (child && !focus_first_slider(child))
    child = gtk_widget_get_next_sibling(child);
  return child != NULL;
}

void brote_window_focus_sliders(BroteWindow *self) {
  focus_first_slider(self->sidebar);
}

BroteWindow *brote_window_new(GtkApplication *application) {
  BroteWindow *self = g_object_new(BROTE_TYPE_WINDOW, "application", application, NULL);
  fit_screen(self);
  g_signal_connect_data(self, "show", G_CALLBACK(brote_window_focus_sliders), NULL, NULL,
                        G_CONNECT_AFTER);
  return self;
}
