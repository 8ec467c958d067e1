#include "app/widgets.h"

#define LINE_SPACING 4

GtkWidget *brote_box(GtkOrientation orientation, int spacing) {
  return gtk_box_new(orientation, spacing);
}

GtkWidget *brote_add(GtkWidget *box, GtkWidget *child) {
  gtk_box_append(GTK_BOX(box), child);
  return child;
}

void brote_empty(GtkWidget *box) {
  for (GtkWidget *child; (child = gtk_widget_get_first_child(box));)
    gtk_box_remove(GTK_BOX(box), child);
}

GtkWidget *brote_label(const char *text, const char *style) {
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, NULL);
  if (style)
    gtk_widget_add_css_class(label, style);
  return label;
}

GtkWidget *brote_paragraph(const char *text, const char *style) {
  GtkWidget *label = brote_label(text, style);
  g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 30,
               "hexpand", TRUE, NULL);
  return label;
}

GtkWidget *brote_named(GtkWidget *widget, const char *name) {
  gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
  /* The focus goes to the button inside these. */
  if (GTK_IS_DROP_DOWN(widget) || GTK_IS_MENU_BUTTON(widget))
    brote_named(gtk_widget_get_first_child(widget), name);
  return widget;
}

GtkWidget *brote_row(const char *title, GtkWidget *control) {
  GtkWidget *row = brote_box(GTK_ORIENTATION_HORIZONTAL, 8);
  brote_add(row, brote_paragraph(title, NULL));
  gtk_widget_set_valign(brote_add(row, brote_named(control, title)), GTK_ALIGN_CENTER);
  gtk_widget_set_hexpand(row, FALSE);
  return row;
}

static GtkWidget *with_action(GtkWidget *button, const char *action) {
  if (action)
    gtk_actionable_set_detailed_action_name(GTK_ACTIONABLE(button), action);
  gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
  return button;
}

GtkWidget *brote_button(const char *label, const char *action) {
  return with_action(brote_named(gtk_button_new_with_label(label), label), action);
}

static GtkWidget *with_icon(GtkWidget *button, const char *icon, const char *name,
                            const char *action) {
  gtk_button_set_icon_name(GTK_BUTTON(button), icon);
  brote_named(button, name);
  gtk_widget_set_tooltip_text(button, name);
  gtk_widget_add_css_class(button, "flat");
  return with_action(button, action);
}

GtkWidget *brote_icon_button(const char *icon, const char *name, const char *action) {
  return with_icon(gtk_button_new(), icon, name, action);
}

GtkWidget *brote_icon_toggle(const char *icon, const char *name, const char *action) {
  return with_icon(gtk_toggle_button_new(), icon, name, action);
}

GtkWidget *brote_popover_button(const char *label, GtkWidget *content) {
  GtkWidget *scroller =
      g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", content, "hscrollbar-policy",
                   GTK_POLICY_NEVER, "propagate-natural-height", TRUE, "propagate-natural-width",
                   TRUE, "max-content-height", 480, NULL);
  gtk_widget_add_css_class(content, "padded");
  return brote_named(g_object_new(GTK_TYPE_MENU_BUTTON, "label", label, "direction", GTK_ARROW_UP,
                                  "popover",
                                  g_object_new(GTK_TYPE_POPOVER, "child", scroller, NULL), NULL),
                     label);
}

static void set_up_choice(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item) {
  gtk_list_item_set_child(item, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize",
                                             PANGO_ELLIPSIZE_END, "max-width-chars", 30, NULL));
}

static void bind_choice(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item) {
  gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)),
                     gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

GtkWidget *brote_dropdown(const char *name, const char *const *items) {
  GtkWidget *dropdown =
      gtk_drop_down_new(G_LIST_MODEL(gtk_string_list_new(items)),
                        gtk_property_expression_new(GTK_TYPE_STRING_OBJECT, NULL, "string"));
  /* A long name from a file is cut short on the button, not allowed to widen the window. */
  g_autoptr(GtkListItemFactory) brief = gtk_signal_list_item_factory_new();
  g_signal_connect(brief, "setup", G_CALLBACK(set_up_choice), NULL);
  g_signal_connect(brief, "bind", G_CALLBACK(bind_choice), NULL);
  gtk_drop_down_set_list_factory(GTK_DROP_DOWN(dropdown),
                                 gtk_drop_down_get_factory(GTK_DROP_DOWN(dropdown)));
  gtk_drop_down_set_factory(GTK_DROP_DOWN(dropdown), brief);
  return brote_named(dropdown, name);
}

static GtkWidget *find_search(GtkWidget *widget) {
  GtkWidget *found = GTK_IS_SEARCH_ENTRY(widget) ? widget : NULL;
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
       child = gtk_widget_get_next_sibling(child))
    found = find_search(child);
  return found;
}

void brote_dropdown_make_searchable(GtkWidget *dropdown) {
  gtk_drop_down_set_enable_search(GTK_DROP_DOWN(dropdown), TRUE);
  /* GTK 4.8 opens the list with the focus on a row, where typing does nothing. */
  GtkWidget *search = find_search(dropdown);
  if (search)
    gtk_search_entry_set_key_capture_widget(GTK_SEARCH_ENTRY(search),
                                            gtk_widget_get_ancestor(search, GTK_TYPE_POPOVER));
}

void brote_dropdown_set_items(GtkWidget *dropdown, const char *const *items, guint selected) {
  GListModel *list = gtk_drop_down_get_model(GTK_DROP_DOWN(dropdown));
  guint same = 0;
  while (items[same] &&
         g_strcmp0(items[same], gtk_string_list_get_string(GTK_STRING_LIST(list), same)) == 0)
    same++;
  if (items[same] || same != g_list_model_get_n_items(list))
    gtk_string_list_splice(GTK_STRING_LIST(list), same, g_list_model_get_n_items(list) - same,
                           items + same);
  gtk_drop_down_set_selected(GTK_DROP_DOWN(dropdown), selected);
}

const char *brote_dropdown_get_text(GtkWidget *dropdown) {
  GtkStringObject *item = gtk_drop_down_get_selected_item(GTK_DROP_DOWN(dropdown));
  return item ? gtk_string_object_get_string(item) : NULL;
}

static int natural(GtkWidget *child, GtkOrientation orientation, int limit) {
  int least = 0, size = 0;
  gtk_widget_measure(child, orientation, -1, &least, &size, NULL, NULL);
  return MAX(least, MIN(size, limit));
}

static GtkWidget *next_shown(GtkWidget *child) {
  while (child && !gtk_widget_should_layout(child))
    child = gtk_widget_get_next_sibling(child);
  return child;
}

/* Returns the height. */
static int flow(GtkWidget *box, int width, gboolean allocating) {
  const int spacing = GPOINTER_TO_INT(g_object_get_data(G_OBJECT(box), "spacing"));
  int y = 0;
  for (GtkWidget *first = next_shown(gtk_widget_get_first_child(box)), *stop = first; first;
       first = stop) {
    int used = -spacing, height = 0, x = 0;
    for (; stop && (stop == first ||
                    used + spacing + natural(stop, GTK_ORIENTATION_HORIZONTAL, width) <= width);
         stop = next_shown(gtk_widget_get_next_sibling(stop))) {
      used += spacing + natural(stop, GTK_ORIENTATION_HORIZONTAL, width);
      height = MAX(height, natural(stop, GTK_ORIENTATION_VERTICAL, G_MAXINT));
    }
    for (GtkWidget *child = first; allocating && child != stop;
         child = next_shown(gtk_widget_get_next_sibling(child))) {
      const int slack = gtk_widget_get_hexpand(child) ? MAX(width - used, 0) : 0,
                own = natural(child, GTK_ORIENTATION_HORIZONTAL, width) + slack;
      gtk_widget_size_allocate(child, &(GtkAllocation){x, y, own, height}, -1);
      x += own + spacing;
      used += slack;
    }
    y += height + (stop ? LINE_SPACING : 0);
  }
  return y;
}

static GtkSizeRequestMode wrap_mode(GtkWidget *box G_GNUC_UNUSED) {
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void wrap_measure(GtkWidget *box, GtkOrientation orientation, int for_size, int *least,
                         int *size, int *least_baseline, int *baseline) {
  *least = orientation == GTK_ORIENTATION_VERTICAL
               ? flow(box, for_size < 0 ? G_MAXINT / 2 : for_size, FALSE)
               : 0;
  for (GtkWidget *child = gtk_widget_get_first_child(box);
       child && orientation == GTK_ORIENTATION_HORIZONTAL;
       child = gtk_widget_get_next_sibling(child))
    *least = MAX(*least, natural(child, orientation, 0));
  *size = *least;
  *least_baseline = *baseline = -1;
}

static void wrap_allocate(GtkWidget *box, int width, int height G_GNUC_UNUSED,
                          int baseline G_GNUC_UNUSED) {
  flow(box, width, TRUE);
}

GtkWidget *brote_wrap_box(int spacing) {
  GtkWidget *box = brote_box(GTK_ORIENTATION_HORIZONTAL, 0);
  g_object_set_data(G_OBJECT(box), "spacing", GINT_TO_POINTER(spacing));
  gtk_widget_set_layout_manager(box, gtk_custom_layout_new(wrap_mode, wrap_measure, wrap_allocate));
  return box;
}

void brote_add_shortcut(GtkWidget *widget, const char *keys, GtkShortcutAction *action) {
  GtkEventController *controller = gtk_shortcut_controller_new();
  gtk_shortcut_controller_add_shortcut(
      GTK_SHORTCUT_CONTROLLER(controller),
      gtk_shortcut_new(gtk_shortcut_trigger_parse_string(keys), action));
  gtk_widget_add_controller(widget, controller);
}

GtkWindow *brote_dialog_load(GtkBuilder **builder, const char *resource, GtkWidget *parent) {
  *builder = gtk_builder_new_from_resource(resource);
  GtkWindow *dialog = GTK_WINDOW(gtk_builder_get_object(*builder, "dialog"));
  brote_add_shortcut(GTK_WIDGET(dialog), "Escape|<Control>w", gtk_named_action_new("window.close"));
  g_signal_connect_data(dialog, "unrealize", G_CALLBACK(g_object_unref), *builder, NULL,
                        G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_object_set(dialog, "transient-for", gtk_widget_get_root(parent), "destroy-with-parent", TRUE,
               NULL);
  return dialog;
}
