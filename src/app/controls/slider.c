/* GtkScale has no log mode, and assistive technology reads and writes its adjustment. So the
 * adjustment spans the real range, and the thumb is put at the fraction that the value has on
 * this slider's own scale. The pointer and keys arrive in "change-value" as such fractions;
 * anything else that changes the adjustment gives a real value. */
#include "app/controls/slider.h"

#include <math.h>

#include "scenario/doubts.h"
#include "scenario/phrases.h"

#define ZERO_ZONE 0.04 /* the left end of a log slider for a count means nobody */
#define KEY_STEPS 100

typedef struct {
  BroteDocument *document;
  BroteSliderSpec spec;
  double low, high; /* the range of `spec`, widened to hold typed values */
  gboolean has_zero, counts;
  gboolean moving; /* the change on its way comes from this slider */
  double value;
  double placed; /* where the thumb was last put */
} Slider;

static void slider_free(gpointer data) {
  g_object_unref(((Slider *)data)->document);
  g_free(data);
}

static double fraction_of(const Slider *s, double value) {
  if (!s->spec.log)
    return (value - s->low) / (s->high - s->low);
  const double start = s->has_zero ? ZERO_ZONE : 0;
  return value < s->low ? 0 : start + (1 - start) * log(value / s->low) / log(s->high / s->low);
}

static double value_at(const Slider *s, double fraction) {
  if (!s->spec.log) {
    const double grain =
        MAX(brote_round_up_nicely((s->high - s->low) / 500), s->counts && s->high >= 10 ? 1 : 0);
    return brote_round_digits(grain * round((s->low + fraction * (s->high - s->low)) / grain), 12) +
           0.0;
  }
  const double start = s->has_zero ? ZERO_ZONE : 0;
  if (fraction < start / 2)
    return 0;
  const double value =
      brote_round_digits(s->low * pow(s->high / s->low, MAX(fraction - start, 0) / (1 - start)), 2);
  return s->low >= 1 ? round(value) : value;
}

/* A drag stops at what is possible; only a typed value is refused. */
static double confine(const Slider *s, const BroteScenario *scenario, double value) {
  const BroteModel *model = scenario->model;
  const guint symbol = s->spec.quantity.index;
  if (s->spec.quantity.kind != BROTE_Q_SYMBOL || symbol > model->n_compartments ||
      !model->first_takes_rest)
    return value;
  const double others = brote_model_sum(
      model, brote_set_without(brote_model_get_people(model), brote_set_of(0)), scenario->values);
  if (symbol == model->n_compartments)
    return MAX(value, others);
  return BROTE_HAS(model->apart, symbol) ? value
                                         : MIN(value, brote_scenario_get_population(scenario) -
                                                          others + scenario->values[symbol]);
}

static void update_range(Slider *s, const BroteScenario *scenario, double value) {
  double low = s->spec.low, high = s->spec.high;
  if (s->spec.quantity.kind == BROTE_Q_SYMBOL)
    brote_scenario_get_range(scenario, s->spec.quantity.index, &low, &high);
  s->counts = brote_quantity_is_count(s->spec.quantity, scenario);
  s->has_zero = s->spec.log && low <= 0;
  if (s->has_zero)
    low = high >= 10 ? 1 : high * 1e-6;
  /* A range that was widened for a typed or fitted value lasts only while this slider is in use. */
  if (low != s->spec.low || high != s->spec.high || s->low == s->high ||
      (!s->moving && value != s->value)) {
    s->low = s->spec.low = low;
    s->high = s->spec.high = high;
  }
  s->value = value;
  if (value > s->high)
    s->high = brote_round_up_nicely(1.5 * fabs(value));
  if (value < s->low && !s->has_zero)
    s->low = s->spec.log ? value : value >= 0 ? 0 : -brote_round_up_nicely(-1.5 * value);
}

static void sync_scale(GtkWidget *scale, const BroteScenario *scenario, gpointer data) {
  Slider *s = data;
  const double value = brote_quantity_get(s->spec.quantity, scenario);
  if (!isfinite(value))
    return;
  update_range(s, scenario, value);
  const double start = s->has_zero ? 0 : s->low, width = s->high - start;
  s->placed = start + width * CLAMP(fraction_of(s, value), 0, 1);
  gtk_adjustment_configure(gtk_range_get_adjustment(GTK_RANGE(scale)), s->placed, start, s->high,
                           width / KEY_STEPS, width / 10, 0);
  gtk_accessible_update_property(GTK_ACCESSIBLE(scale), GTK_ACCESSIBLE_PROPERTY_VALUE_NOW, value,
                                 GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT, brote_show(value, 6).text, -1);
}

static gboolean on_moved(GtkRange *range, GtkScrollType how, double position, Slider *s) {
  GtkAdjustment *adjustment = gtk_range_get_adjustment(range);
  const BroteScenario *scenario = brote_document_get(s->document);
  const double start = gtk_adjustment_get_lower(adjustment),
               now = brote_quantity_get(s->spec.quantity, scenario);
  const double nudge = (position > gtk_adjustment_get_value(adjustment) ? 1.0 : -1.0) / KEY_STEPS;
  double fraction = CLAMP((position - start) / (s->high - start), 0, 1);
  /* A key press always gets to the next value, however coarse the rounding. */
  while (how != GTK_SCROLL_JUMP && value_at(s, fraction) == now && fraction > 0 && fraction < 1)
    fraction = CLAMP(fraction + nudge, 0, 1);
  s->moving = TRUE;
  brote_document_set(s->document, s->spec.quantity, confine(s, scenario, value_at(s, fraction)));
  s->moving = FALSE;
  return TRUE;
}

/* A change made while this signal runs makes it run again afterwards, hence `placed`. */
static void on_value_changed(GtkRange *range) {
  Slider *s = g_object_get_data(G_OBJECT(range), "slider");
  if (brote_is_syncing())
    return;
  if (fabs(gtk_range_get_value(range) - s->placed) > 1e-15 * s->high)
    brote_document_set(s->document, s->spec.quantity, gtk_range_get_value(range));
  sync_scale(GTK_WIDGET(range), brote_document_get(s->document), s);
}

/* GtkRange claims its gestures, so the press and the release are watched from outside. */
static gboolean on_event(GtkEventController *controller G_GNUC_UNUSED, GdkEvent *event,
                         const Slider *s) {
  const GdkEventType type = gdk_event_get_event_type(event);
  if (type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN)
    brote_document_set_dragging(s->document, TRUE);
  if (type == GDK_BUTTON_RELEASE || type == GDK_TOUCH_END || type == GDK_TOUCH_CANCEL ||
      type == GDK_GRAB_BROKEN)
    brote_document_set_dragging(s->document, FALSE);
  return FALSE;
}

static GtkWidget *new_scale(BroteDocument *document, BroteSliderSpec spec) {
  GtkWidget *scale = brote_named(
      g_object_new(GTK_TYPE_SCALE, "hexpand", TRUE, "round-digits", -1, "width-request", 90, NULL),
      spec.name);
  Slider *s = g_new(Slider, 1);
  *s = (Slider){.document = g_object_ref(document), .spec = spec};
  g_object_set_data_full(G_OBJECT(scale), "slider", s, slider_free);

  g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(scale);
  for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
    g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
    /* The wheel scrolls the sidebar; and a pause in a drag must not switch to fine tuning. */
    if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller) || GTK_IS_GESTURE_LONG_PRESS(controller))
      gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(controller), GTK_PHASE_NONE);
  }
  GtkEventController *events = gtk_event_controller_legacy_new();
  gtk_event_controller_set_propagation_phase(events, GTK_PHASE_CAPTURE);
  g_signal_connect(events, "event", G_CALLBACK(on_event), s);
  gtk_widget_add_controller(scale, events);
  g_signal_connect(scale, "change-value", G_CALLBACK(on_moved), s);
  g_signal_connect_object(gtk_range_get_adjustment(GTK_RANGE(scale)), "value-changed",
                          G_CALLBACK(on_value_changed), scale, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  return brote_watch(document, scale, sync_scale, s);
}

static void sync_doubt(GtkWidget *label, const BroteScenario *scenario, gpointer quantity) {
  const BroteDoubt doubt = brote_quantity_get_doubt(*(const BroteQuantity *)quantity, scenario);
  gtk_widget_set_visible(label, doubt != BROTE_DOUBT_NONE);
  if (doubt)
    gtk_label_set_text(GTK_LABEL(label), brote_doubt_get_word(doubt));
}

static GtkWidget *new_doubt(BroteDocument *document, BroteQuantity quantity) {
  GtkWidget *label = brote_label("", "doubt");
  BroteQuantity *kept = g_memdup2(&quantity, sizeof quantity);
  g_object_set_data_full(G_OBJECT(label), "quantity", kept, g_free);
  gtk_widget_set_halign(label, GTK_ALIGN_END);
  return brote_watch(document, label, sync_doubt, kept);
}

GtkWidget *brote_slider_new(BroteDocument *document, BroteSliderSpec spec) {
  GtkWidget *box = brote_box(GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *heading = brote_add(box, brote_box(GTK_ORIENTATION_HORIZONTAL, 6)),
            *line = brote_add(box, brote_box(GTK_ORIENTATION_HORIZONTAL, 2));
  g_autofree char *exact = g_strdup_printf(_("%s, exact value"), spec.name);
  gtk_widget_add_css_class(box, "quantity");
  brote_add(heading, brote_paragraph(spec.name, NULL));
  gtk_widget_set_valign(brote_add(heading, brote_label(spec.unit, "hint")), GTK_ALIGN_END);
  brote_add(line, new_scale(document, spec));
  brote_named(brote_add(line, brote_field(document, spec.quantity, spec.name)), exact);
  brote_add(box, new_doubt(document, spec.quantity));
  return box;
}

GtkWidget *brote_slider_new_for_symbol(BroteDocument *document, guint symbol) {
  const BroteScenario *s = brote_document_get(document);
  g_autofree char *name = brote_symbol_dup_name(s, symbol);
  return brote_slider_new(document,
                          (BroteSliderSpec){.quantity = BROTE_OF(SYMBOL, symbol),
                                            .name = name,
                                            .unit = brote_phrase_symbol_unit(s, symbol),
                                            .log = symbol == s->model->n_compartments ||
                                                   BROTE_HAS(s->model->infected, symbol)});
}
