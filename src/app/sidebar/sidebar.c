#include "app/sidebar/sidebar.h"

#include "app/controls/mistake-bar.h"
#include "app/controls/slider.h"
#include "app/sidebar/measures.h"
#include "app/widgets/dropdown.h"
#include "app/widgets/plot.h"
#include "model/catalogue.h"
#include "scenario/campaigns.h"
#include "scenario/disease.h"
#include "scenario/doubts.h"
#include "scenario/phrases.h"
#include "views/typeset.h"
#include "views/view.h"

/* The models that come with Brote, simplest first. They live as long as the program. */
static int by_size(gconstpointer a, gconstpointer b) {
  const BroteModel *x = *(const BroteModel *const *)a, *y = *(const BroteModel *const *)b;
  return (int)(x->n_symbols * 16 + x->n_flows) - (int)(y->n_symbols * 16 + y->n_flows);
}

static const GPtrArray *get_models(void) {
  static GPtrArray *models;
  if (models)
    return models;
  g_auto(GStrv) names = brote_model_list();
  models = g_ptr_array_new();
  for (guint i = 0; names[i]; i++)
    g_ptr_array_add(models, brote_model_load(names[i], NULL));
  g_ptr_array_sort(models, by_size);
  return models;
}

static void sync_model(GtkWidget *dropdown, const BroteScenario *s, gpointer data G_GNUC_UNUSED) {
  const GPtrArray *models = get_models();
  g_autofree const char **titles = g_new0(const char *, models->len + 2);
  guint selected = models->len;
  for (guint i = 0; i < models->len; i++) {
    const BroteModel *model = models->pdata[i];
    titles[i] = brote_model_get_title(model);
    if (g_str_equal(model->text, s->model->text))
      selected = i;
  }
  g_autofree char *own =
      g_strdup_printf(s->model->title ? _("%s (own)") : "%s", brote_model_get_title(s->model));
  if (selected == models->len)
    titles[selected] = own;
  brote_dropdown_set_items(dropdown, titles, selected);
  gtk_widget_set_tooltip_text(dropdown,
                              s->model->about && *s->model->about ? _(s->model->about) : NULL);
}

static void on_model(GtkDropDown *dropdown, GParamSpec *property G_GNUC_UNUSED,
                     BroteDocument *document) {
  const guint position = gtk_drop_down_get_selected(dropdown);
  if (brote_is_syncing() || position >= get_models()->len)
    return;
  g_autoptr(BroteScenario) draft = brote_document_draft(document);
  const guint measures = draft->measures->len;
  brote_scenario_set_model(draft, get_models()->pdata[position], FALSE);
  if (brote_document_commit(document, draft, 0) && draft->measures->len < measures)
    brote_document_refuse(
        document,
        _("Measures that do not apply to this model were removed. Undo brings them back"));
}

static void draw_diagram(GtkDrawingArea *area, cairo_t *cr, int width, int height,
                         gpointer diagram) {
  BroteStyle style = brote_style_for(GTK_WIDGET(area));
  style.scale *= 0.56;
  g_auto(BroteCanvas) canvas = brote_canvas_begin(cr, &style);
  brote_diagram_paint(diagram, &canvas, (BroteBox){0, 0, width, height});
}

static void describe_diagram(const BroteScenario *s, GString *shape) {
  g_string_printf(shape, "%d", brote_campaigns_exist(s));
}

static void fill_diagram(GtkWidget *box, BroteDocument *document) {
  const BroteScenario *s = brote_document_get(document);
  GtkWidget *area = brote_add(
      box, g_object_new(GTK_TYPE_DRAWING_AREA, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG,
                        "content-height",
                        (int)(brote_style_for(box).scale *
                              (s->model->n_flows < s->model->n_compartments &&
                                       s->model->n_compartments < 4 && !brote_campaigns_exist(s)
                                   ? 40
                                   : 96)),
                        NULL));
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw_diagram,
                                 brote_typeset_diagram(s, TRUE),
                                 (GDestroyNotify)brote_diagram_free);
  brote_style_follow(brote_named(area, _("Flow diagram")));
}

static BroteEntry entry_of(const BroteScenario *s) {
  return brote_disease_allows(s->model, s->entry) ? s->entry : BROTE_ENTRY_RATES;
}

/* With quarantine or death beside recovery, the time infectious is less than 1/γ. */
static gboolean has_other_exits(const BroteModel *model) {
  BroteSet left = 0;
  for (guint f = 0; f < model->n_flows; f++) {
    const int from = model->flows[f].from;
    if (BROTE_HAS(left, from))
      return TRUE;
    left |= BROTE_HAS(model->prevalence, from) ? BROTE_BIT(from) : 0;
  }
  return FALSE;
}

static char *dup_with_doubt(BroteNumber number, BroteDoubt doubt) {
  return doubt ? g_strdup_printf("%s (%s)", number.text, brote_doubt_get_word(doubt))
               : g_strdup(number.text);
}

static void sync_held(GtkWidget *label, const BroteScenario *s, gpointer data G_GNUC_UNUSED) {
  if (s->model->beta < 0 || s->model->gamma < 0)
    return;
  g_autofree char *period =
      dup_with_doubt(brote_phrase_span(s->unit, 1 / s->values[s->model->gamma]),
                     brote_doubt_of(s, (guint)s->model->gamma));
  const BroteDoubt doubt = brote_doubt_of(s, (guint)s->model->beta);
  g_autofree char *beta = g_strconcat(brote_show(s->values[s->model->beta], 3).text,
                                      doubt ? ", " : "", brote_doubt_get_word(doubt), NULL);
  g_autofree char *text =
      entry_of(s) == BROTE_ENTRY_RATES
          ? g_strdup_printf(
                has_other_exits(s->model)
                    ? _("Recovery takes %s. β and γ stay as you set them, and R₀\u00a0follows.")
                    : _("%s infectious. β and γ stay as you set them, and R₀\u00a0follows."),
                period)
          : g_strdup_printf(entry_of(s) == BROTE_ENTRY_R0
                                ? _("R₀ stays fixed, so a longer illness lowers β (now %s).")
                                : _("The growth stays fixed, so β follows γ (now %s)."),
                            beta);
  gtk_label_set_text(GTK_LABEL(label), text);
}

static gboolean is_main_count(const BroteModel *model, guint i) {
  return BROTE_HAS(model->prevalence, i) || g_str_equal(model->symbols[i].name, "R");
}

static void describe_units(const BroteScenario *s, GString *shape) {
  g_string_printf(shape, "%d %d %d", s->unit, s->per_pair, s->entry);
}

static void fill_main(GtkWidget *box, BroteDocument *document) {
  const BroteScenario *s = brote_document_get(document);
  const BroteModel *model = s->model;
  const BroteEntry entry = entry_of(s);
  if (entry == BROTE_ENTRY_R0)
    brote_add(box, brote_slider_new(document,
                                    (BroteSliderSpec){BROTE_OF(R0, 0), _("Reproduction number R₀"),
                                                      "", FALSE, 0, 10}));
  else if (entry == BROTE_ENTRY_GROWTH)
    brote_add(box,
              brote_slider_new(document, (BroteSliderSpec){BROTE_OF(GROWTH, 0), _("Growth factor"),
                                                           brote_phrase_per(s->unit), FALSE, 1,
                                                           s->unit == BROTE_DAY ? 1.6 : 10}));
  else if (model->beta >= 0)
    brote_add(box, brote_slider_new_for_symbol(document, (guint)model->beta));
  if (entry == BROTE_ENTRY_R0)
    brote_add(
        box, brote_slider_new(document, (BroteSliderSpec){BROTE_OF(PERIOD, 0), _("Time infectious"),
                                                          brote_phrase_units(s->unit), FALSE,
                                                          s->unit == BROTE_DAY ? 1 : 0.1,
                                                          s->unit == BROTE_DAY ? 30 : 5}));
  else if (model->gamma >= 0)
    brote_add(box, brote_slider_new_for_symbol(document, (guint)model->gamma));
  if (model->beta >= 0 && model->gamma >= 0) {
    GtkWidget *held =
        brote_add(box, brote_watch(document, brote_paragraph("", "hint"), sync_held, NULL));
    gtk_widget_add_css_class(held, "two-lines");
    gtk_label_set_yalign(GTK_LABEL(held), 0);
  }
  for (guint i = model->n_compartments + 1; i < model->n_symbols; i++)
    if (model->beta < 0 && (int)i != model->gamma)
      brote_add(box, brote_slider_new_for_symbol(document, i));
  brote_add(box, brote_slider_new_for_symbol(document, model->n_compartments));
  for (guint i = 1; i < model->n_compartments; i++)
    if (is_main_count(model, i))
      brote_add(box, brote_slider_new_for_symbol(document, i));
  for (guint i = model->n_compartments + 1; i < model->n_symbols; i++)
    if (model->beta >= 0 && (int)i != model->beta && (int)i != model->gamma)
      brote_add(box, brote_slider_new_for_symbol(document, i));
}

static void fill_counts(GtkWidget *box, BroteDocument *document) {
  const BroteModel *model = brote_document_get(document)->model;
  for (guint i = 1; i < model->n_compartments; i++)
    if (!is_main_count(model, i))
      brote_add(box, brote_slider_new_for_symbol(document, i));
  gtk_widget_set_visible(g_object_get_data(G_OBJECT(box), "expander"),
                         gtk_widget_get_first_child(box) != NULL);
}

static void add_step(GtkWidget *box, BroteDocument *document) {
  brote_add(box,
            brote_slider_new(
                document, (BroteSliderSpec){BROTE_NUMBER(step), _("Step"),
                                            brote_phrase_units(brote_document_get(document)->unit),
                                            TRUE, 0.001, 10}));
}

static void fill_time(GtkWidget *box, BroteDocument *document) {
  const BroteScenario *s = brote_document_get(document);
  brote_add(box, brote_slider_new(document, (BroteSliderSpec){BROTE_NUMBER(end), _("Duration"),
                                                              brote_phrase_units(s->unit), FALSE, 1,
                                                              s->unit == BROTE_DAY    ? 400
                                                              : s->unit == BROTE_WEEK ? 104
                                                                                      : 24}));
  add_step(box, document);
}

static void describe_extras(const BroteScenario *s, GString *shape) {
  g_string_printf(shape, "%d %d ", brote_view_of(s)->page, s->data != NULL);
  brote_measures_describe(s, shape);
  for (guint i = 0; i < s->measures->len; i++)
    g_string_append_printf(shape, " %d %d", brote_scenario_measure(s, i)->symbol,
                           brote_scenario_measure(s, i)->by_coverage);
}

static void fill_extras(GtkWidget *box, BroteDocument *document) {
  const BroteScenario *s = brote_document_get(document);
  if (brote_view_of(s)->page == BROTE_PAGE_METHODS)
    add_step(box, document);
  else if (brote_view_of(s)->page == BROTE_PAGE_DATA && s->data)
    brote_add(box, brote_button(_("Fit"), "win.fit"));
  else
    brote_measures_add_strengths(box, document);
}

GtkWidget *brote_sidebar_new_extras(BroteDocument *document) {
  return brote_section(document, brote_box(GTK_ORIENTATION_VERTICAL, 6), describe_extras,
                       fill_extras);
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

static void fill_entry(GtkWidget *box, BroteDocument *document) {
  const BroteModel *model = brote_document_get(document)->model;
  const char *const entries[] = {_("Rates β and γ"), _("R₀ and time infectious"),
                                 _("Growth factor"), NULL};
  GtkWidget *entry = brote_add(
      box, brote_choice(document, BROTE_INT(entry), _("Enter the disease as"), entries, 0));
  GtkWidget *convention = brote_add(
      box, brote_either(document, BROTE_OF(PER_PAIR, 0), _("β per person"), _("β per pair")));
  gtk_box_set_homogeneous(GTK_BOX(convention), TRUE);
  gtk_widget_set_sensitive(entry, brote_disease_allows(model, BROTE_ENTRY_GROWTH));
  gtk_widget_set_sensitive(convention, model->beta_over_n);
  brote_add(box,
            brote_paragraph(model->beta < 0 ? _("These need a parameter called beta.")
                            : !model->beta_over_n
                                ? _("This model does not divide β by N, so β is per pair already.")
                                : _("Per person, infections are β·S·I/N; per pair, β·S·I. "
                                    "Switching converts the value."),
                            "hint"));
}

/* Returns the box for its content. */
static GtkWidget *add_fold(GtkWidget *parent, const char *title) {
  GtkWidget *expander = brote_add(parent, brote_named(gtk_expander_new(title), title)),
            *box = brote_box(GTK_ORIENTATION_VERTICAL, 6);
  gtk_widget_add_css_class(box, "fold");
  gtk_expander_set_child(GTK_EXPANDER(expander), box);
  g_object_set_data(G_OBJECT(box), "expander", expander); /* folded, it is not the box's parent */
  return box;
}

static void add_time_fold(GtkWidget *parent, BroteDocument *document) {
  const char *const units[] = {brote_phrase_units(BROTE_DAY), brote_phrase_units(BROTE_WEEK),
                               brote_phrase_units(BROTE_MONTH), NULL};
  GtkWidget *box = add_fold(parent, _("Time and method")),
            *unit = brote_dropdown(_("Time unit"), units);
  brote_add(box, brote_section(document, brote_box(GTK_ORIENTATION_VERTICAL, 6), describe_units,
                               fill_time));
  brote_add(box, brote_row(_("Method"), brote_method_choice(document)));
  brote_add(box, brote_row(_("Time unit"), brote_watch(document, unit, sync_unit, NULL)));
  g_signal_connect_object(unit, "notify::selected", G_CALLBACK(on_unit), document, 0);
}

void brote_sidebar_fill(GtkWidget *box, BroteDocument *document, GPtrArray *details) {
  GtkWidget *top = brote_add(box, brote_box(GTK_ORIENTATION_VERTICAL, 6)),
            *row = brote_add(top, brote_box(GTK_ORIENTATION_HORIZONTAL, 6));
  brote_add(row, brote_label(_("Model"), "heading"));
  GtkWidget *models =
      brote_add(row, brote_watch(document, brote_dropdown(_("Model"), NULL), sync_model, NULL));
  gtk_widget_set_hexpand(models, TRUE);
  brote_add(row, brote_icon_button("document-edit-symbolic", _("Edit Model"), "win.edit-model"));
  g_signal_connect_object(models, "notify::selected", G_CALLBACK(on_model), document, 0);
  brote_add(top, brote_mistake_bar_new(document));
  brote_add(top, brote_section(document, brote_box(GTK_ORIENTATION_VERTICAL, 0), describe_diagram,
                               fill_diagram));

  brote_add(box, brote_section(document, brote_box(GTK_ORIENTATION_VERTICAL, 6), describe_units,
                               fill_main));

  GtkWidget *folds = brote_add(box, brote_box(GTK_ORIENTATION_VERTICAL, 2));
  brote_section(document, add_fold(folds, _("Other initial counts")), NULL, fill_counts);
  add_time_fold(folds, document);
  brote_measures_fill(add_fold(folds, _("Measures")), document);
  brote_section(document, add_fold(folds, _("Pinned runs")), brote_pins_describe, brote_pins_fill);
  brote_section(document, add_fold(folds, _("Ways to enter the disease")), NULL, fill_entry);
  g_ptr_array_add(details, top);
  g_ptr_array_add(details, folds);
}
