#include "app/pages/tool-row.h"

#include "app/pages/data-controls.h"
#include "app/pages/vary-controls.h"
#include "app/widgets/dropdown.h"
#include "app/widgets/wrap-box.h"
#include "scenario/phrases.h"
#include "views/view.h"

#define MAX_VIEWS 32
#define INLINE_SERIES 5

static guint list_views(const BroteScenario *s, const BroteView **views) {
  guint count = 0;
  for (const BroteView *view = brote_views; view->id; view++)
    if (view->page == brote_view_of(s)->page)
      views[count++] = view;
  return count;
}

static void sync_views(GtkWidget *dropdown, const BroteScenario *s, gpointer data G_GNUC_UNUSED) {
  const BroteView *views[MAX_VIEWS];
  const char *titles[MAX_VIEWS + 1] = {NULL};
  const guint count = list_views(s, views);
  guint selected = 0;
  for (guint i = 0; i < count; i++) {
    titles[i] = _(views[i]->title);
    if (views[i] == brote_view_of(s))
      selected = i;
  }
  brote_dropdown_set_items(dropdown, titles, selected);
  gtk_widget_set_visible(dropdown, count > 1);
}

static void on_view(GtkDropDown *dropdown, GParamSpec *property G_GNUC_UNUSED,
                    BroteDocument *document) {
  const BroteView *views[MAX_VIEWS];
  const guint position = gtk_drop_down_get_selected(dropdown);
  if (!brote_is_syncing() && position < list_views(brote_document_get(document), views))
    brote_document_show_view(document, views[position]->id);
}

static GtkWidget *new_series(BroteDocument *document) {
  const BroteModel *model = brote_document_get(document)->model;
  const gboolean few = model->n_compartments <= INLINE_SERIES;
  GtkWidget *box = brote_box(few ? GTK_ORIENTATION_HORIZONTAL : GTK_ORIENTATION_VERTICAL, 0);
  for (guint i = 0; i < model->n_compartments; i++) {
    const char *label = brote_phrase_compartment(brote_document_get(document), i);
    gtk_widget_set_tooltip_text(
        brote_named(brote_add(box, brote_check(document, BROTE_OF(SHOWN, i),
                                               few ? model->symbols[i].glyph : label)),
                    label),
        label);
  }
  return few ? box : brote_popover_button(_("Series"), box);
}

static GtkWidget *new_methods(BroteDocument *document, GtkOrientation orientation) {
  GtkWidget *box = brote_box(orientation, 0);
  for (BroteMethod m = 0; m < BROTE_REFERENCE; m++)
    brote_add(box, brote_check(document, BROTE_OF(OVERLAID, m), brote_phrase_method(m)));
  return box;
}

static GtkWidget *new_overlays(BroteDocument *document) {
  GtkWidget *box = brote_box(GTK_ORIENTATION_VERTICAL, 2);
  if (brote_document_get(document)->measures->len)
    brote_add(box, brote_check(document, BROTE_INT(display.baseline),
                               _("Show the run without measures")));
  GtkWidget *overlay =
      brote_add(box, brote_check(document, BROTE_INT(display.overlay), _("Overlay other methods")));
  GtkWidget *methods = brote_add(box, new_methods(document, GTK_ORIENTATION_VERTICAL));
  gtk_widget_set_margin_start(methods, 20);
  g_object_bind_property(overlay, "active", methods, "sensitive", G_BINDING_SYNC_CREATE);
  return brote_popover_button(_("Overlay"), box);
}

static void on_step(GObject *button, BroteDocument *document) {
  const BroteScenario *s = brote_document_get(document);
  const double last = (double)brote_scenario_count_steps(s) - 1,
               index = MIN(s->display.step_index, last) +
                       GPOINTER_TO_INT(g_object_get_data(button, "way"));
  brote_document_set(document, BROTE_INT(display.step_index), CLAMP(index, 0, last));
}

static GtkWidget *new_step_button(BroteDocument *document, const char *icon, const char *name,
                                  int way) {
  GtkWidget *button = brote_icon_button(icon, name, NULL);
  g_object_set_data(G_OBJECT(button), "way", GINT_TO_POINTER(way));
  g_signal_connect_object(button, "clicked", G_CALLBACK(on_step), document, 0);
  return button;
}

static void add_step_controls(GtkWidget *bar, BroteDocument *document) {
  brote_add(bar, brote_method_choice(document));
  GtkWidget *box = brote_add(bar, brote_box(GTK_ORIENTATION_HORIZONTAL, 0));
  brote_add(box, new_step_button(document, "go-previous-symbolic", _("Previous step"), -1));
  g_object_set(
      brote_add(box, brote_field(document, BROTE_INT(display.step_index), _("Number of the step"))),
      "width-chars", 4, "max-width-chars", 4, NULL);
  brote_add(box, new_step_button(document, "go-next-symbolic", _("Next step"), 1));
}

static gboolean roll_again(BroteScenario *draft, guint index G_GNUC_UNUSED,
                           GError **error G_GNUC_UNUSED) {
  draft->seed = (draft->seed % 100000 + g_random_int_range(1, 100000)) % 100000;
  return TRUE;
}

static void add_chance_controls(GtkWidget *bar, BroteDocument *document, gboolean optional) {
  GtkWidget *chance =
      optional ? brote_add(bar, brote_check(document, BROTE_INT(chance), _("Chance"))) : NULL;
  GtkWidget *box = brote_add(bar, brote_box(GTK_ORIENTATION_HORIZONTAL, 8)),
            *settings = brote_box(GTK_ORIENTATION_VERTICAL, 4);
  brote_add(settings, brote_field_row(document, BROTE_INT(runs), _("Runs")));
  brote_add(settings, brote_field_row(document, BROTE_INT(seed), _("Seed")));
  brote_add(box, brote_on_click(document, brote_button(_("Roll Again"), NULL), roll_again, 0));
  brote_add(box, brote_popover_button(_("Runs"), settings));
  if (chance)
    g_object_bind_property(chance, "active", box, "visible", G_BINDING_SYNC_CREATE);
}

static void describe(const BroteScenario *s, GString *shape) {
  g_string_printf(shape, "%s %p %d %u", brote_view_of(s)->id, (void *)s->data, s->unit,
                  s->measures->len);
}

/* The choice of view outlives the rest, so that its list is not destroyed while in use. */
static void fill(GtkWidget *bar, BroteDocument *document) {
  const BroteScenario *s = brote_document_get(document);
  const BroteUses uses = brote_view_of(s)->uses;
  if (uses & BROTE_USES_TIME && brote_view_of(s)->page == BROTE_PAGE_EPIDEMIC) {
    GtkWidget *class = brote_add(bar, brote_box(GTK_ORIENTATION_HORIZONTAL, 0));
    brote_add(class, brote_icon_toggle("media-playback-start-symbolic", _("Play time forward"),
                                       "win.play"));
    brote_add(class,
              brote_icon_toggle("changes-prevent-symbolic", _("Freeze the plot"), "win.freeze"));
  }
  if (brote_view_of(s) == brote_view_find("diagram")) {
    brote_add(bar, brote_button(_("Edit Model"), "win.edit-model"));
    brote_add(bar, brote_button(_("Copy as LaTeX"), "win.copy-latex"));
  }
  if (uses & BROTE_ONLY_TABLE)
    brote_add(bar, brote_button(_("Copy"), "win.copy"));
  if (uses & BROTE_USES_SERIES)
    brote_add(bar, new_series(document));
  if (uses & BROTE_USES_METHODS)
    brote_add(bar, new_methods(document, GTK_ORIENTATION_HORIZONTAL));
  if (uses & BROTE_USES_OVERLAY)
    brote_add(bar, new_overlays(document));
  if (uses & BROTE_USES_CHANCE)
    add_chance_controls(bar, document, (uses & BROTE_USES_SERIES) != 0);
  if (uses & BROTE_USES_ERROR)
    brote_add(bar,
              brote_either(document, BROTE_INT(display.relative), _("Absolute"), _("Relative")));
  if (uses & BROTE_USES_ERROR && s->data)
    brote_add(bar, brote_either(document, BROTE_INT(display.against_data), _("To reference"),
                                _("To data")));
  if (uses & BROTE_USES_STEP)
    add_step_controls(bar, document);
  if (uses & (BROTE_USES_X | BROTE_USES_RANKED))
    brote_vary_controls_fill(bar, document);
  if (uses & BROTE_USES_DATA && s->data)
    brote_data_controls_fill(bar, document);

  GtkWidget *axis = brote_add(bar, g_object_new(GTK_TYPE_BOX, "spacing", 8, "hexpand", TRUE,
                                                "halign", GTK_ALIGN_END, NULL));
  if (uses & BROTE_USES_PERCENT)
    brote_add(axis, brote_either(document, BROTE_INT(display.percent), _("People"), "%"));
  if (uses & BROTE_USES_LOG && (s->data || !(uses & BROTE_USES_DATA)))
    brote_add(axis, brote_either(document, BROTE_INT(display.log), _("Linear"), _("Log")));
}

GtkWidget *brote_tool_row_new(BroteDocument *document) {
  /* A grid, because a box misjudges the height of a child that wraps. */
  GtkWidget *bar = g_object_new(GTK_TYPE_GRID, "column-spacing", 8, NULL),
            *views = brote_watch(document, brote_dropdown(_("View"), NULL), sync_views, NULL),
            *tools = brote_section(document, brote_wrap_box(8), describe, fill);
  gtk_widget_set_valign(views, GTK_ALIGN_START);
  g_signal_connect_object(views, "notify::selected", G_CALLBACK(on_view), document, 0);
  gtk_widget_set_hexpand(tools, TRUE);
  gtk_grid_attach(GTK_GRID(bar), views, 0, 0, 1, 1);
  gtk_grid_attach(GTK_GRID(bar), tools, 1, 0, 1, 1);
  gtk_widget_add_css_class(bar, "view-tools");
  return bar;
}
