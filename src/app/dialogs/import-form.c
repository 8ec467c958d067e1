#include "app/dialogs/import-form.h"

#include "app/dialogs/import-rows.h"
#include "app/dialogs/import-series.h"
#include "app/widgets/basics.h"
#include "app/widgets/dropdown.h"
#include "scenario/options.h"

#define N_TIME_PARTS (BROTE_POINT_WEEK + 1)

struct BroteImportForm {
  BroteLayout *layout;
  void (*changed)(gpointer);
  gpointer data;
  BroteImportRows *rows;
  BroteImportSeries *series;
  GtkWidget
      *times[N_TIME_PARTS]; /* the column for each, by BrotePointing; the first item guesses */
  GtkWidget *count, *order, *year, *from, *to, *rest, *columns;
  gboolean building;
};

static void on_answer(gpointer data) {
  BroteImportForm *form = data;
  if (form->building)
    return;
  gtk_widget_set_visible(form->columns,
                         !gtk_check_button_get_active(GTK_CHECK_BUTTON(form->count)));
  form->changed(form->data);
}

static GtkWidget *asking(BroteImportForm *form, GtkWidget *control) {
  g_signal_connect_swapped(control,
                           GTK_IS_DROP_DOWN(control) ? "notify::selected"
                           : GTK_IS_ENTRY(control)   ? "changed"
                                                     : "toggled",
                           G_CALLBACK(on_answer), form);
  return control;
}

static void show_row(GtkWidget *control, gboolean visible) {
  gtk_widget_set_visible(gtk_widget_get_parent(control), visible);
}

static const char *get_time_column(const BroteImportForm *form, BrotePointing part) {
  return gtk_drop_down_get_selected(GTK_DROP_DOWN(form->times[part]))
             ? brote_dropdown_get_text(form->times[part])
             : NULL;
}

/* The year, month and week stay out of sight until they are guessed or pointed at. */
static void add_time_part(BroteImportForm *form, GtkWidget *box, BrotePointing part,
                          const char *title, int guessed, const char *earlier) {
  const BroteLayout *layout = form->layout;
  g_autofree const char **items = g_new0(const char *, layout->n_columns + 2);
  g_autofree char *automatic =
      guessed < 0 ? g_strdup(_("Automatic"))
                  : g_strdup_printf(_("%s (guessed)"), layout->columns[guessed].name);
  guint count = 0;
  items[count++] = automatic;
  for (guint c = 0; c < layout->n_columns; c++)
    if (!brote_layout_is_time_across(layout, c))
      items[count++] = layout->columns[c].name;
  form->times[part] = asking(form, brote_dropdown("", items));
  brote_add(box, brote_row(title, form->times[part]));
  const gboolean kept = earlier && brote_layout_find(layout, earlier, NULL) >= 0;
  if (kept)
    brote_dropdown_select_text(form->times[part], earlier);
  show_row(form->times[part], kept || guessed >= 0 || (part == BROTE_POINT_TIME && !layout->wide));
}

static GtkWidget *add_entry(BroteImportForm *form, GtkWidget *box, const char *title,
                            const char *text) {
  GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "text", text ? text : "", "width-chars", 11,
                                  "max-width-chars", 11, NULL);
  brote_add(box, brote_row(title, asking(form, entry)));
  return entry;
}

static GtkWidget *add_check(BroteImportForm *form, GtkWidget *box, const char *title,
                            gboolean active) {
  GtkWidget *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", title, "active", active, NULL);
  return brote_add(box, asking(form, brote_named(check, title)));
}

static void add_time(BroteImportForm *form, GtkWidget *box, const BroteQuery *earlier) {
  const char *const orders[] = {_("Automatic"), _("Day first"), _("Month first"), _("Year first"),
                                NULL};
  const BroteLayout *layout = form->layout;
  brote_add(box, brote_label(_("Time"), "heading"));
  add_time_part(form, box, BROTE_POINT_TIME, _("Column"), layout->time, earlier->time);
  add_time_part(form, box, BROTE_POINT_YEAR, _("Years"), layout->year, earlier->year_column);
  add_time_part(form, box, BROTE_POINT_MONTH, _("Months"), layout->month, earlier->month_column);
  add_time_part(form, box, BROTE_POINT_WEEK, _("Weeks"), -1, earlier->week_column);
  form->order = asking(form, brote_dropdown("", orders));
  brote_add(box, brote_row(_("Order in dates"), form->order));
  gtk_drop_down_set_selected(GTK_DROP_DOWN(form->order), earlier->order);
  form->year = add_entry(form, box, _("Year of the first date"),
                         earlier->year ? brote_number_plain(earlier->year).text : NULL);
  show_row(form->year, earlier->year != 0);
  form->from = add_entry(form, box, _("From"), earlier->from);
  form->to = add_entry(form, box, _("Until"), earlier->to);
}

BroteImportForm *brote_import_form_new(GtkWidget *box, const BroteScenario *scenario,
                                       BroteLayout *layout, const BroteQuery *earlier,
                                       void (*changed)(gpointer), gpointer data) {
  BroteImportForm *form = g_new(BroteImportForm, 1);
  *form = (BroteImportForm){
      .layout = brote_layout_ref(layout), .changed = changed, .data = data, .building = TRUE};
  form->rows = brote_import_rows_new(box, layout, earlier, on_answer, form);
  add_time(form, box, earlier ? earlier : &(BroteQuery){0});
  form->count = add_check(form, box, _("One row per case"),
                          !layout->wide && (earlier ? earlier->count : layout->is_list));
  gtk_widget_set_visible(form->count, !layout->wide);
  form->columns = brote_add(box, brote_box(GTK_ORIENTATION_VERTICAL, 6));
  form->series =
      brote_import_series_new(form->columns, scenario->model, layout, earlier, on_answer, form);
  form->rest =
      add_check(form, form->columns, _("Susceptible are the rest of N"), scenario->rest_observed);
  form->building = FALSE;
  on_answer(form);
  return form;
}

void brote_import_form_free(BroteImportForm *form) {
  for (guint part = 0; part < N_TIME_PARTS; part++)
    g_signal_handlers_disconnect_by_data(form->times[part], form);
  g_signal_handlers_disconnect_by_data(form->order, form);
  brote_import_rows_free(form->rows);
  brote_import_series_free(form->series);
  brote_layout_unref(form->layout);
  g_free(form);
}

/* A column has one use, so it gives up the one that it had. */
static void release_from_time(BroteImportForm *form, const char *name) {
  for (BrotePointing part = 0; part < N_TIME_PARTS; part++)
    if (g_strcmp0(get_time_column(form, part), name) == 0)
      gtk_drop_down_set_selected(GTK_DROP_DOWN(form->times[part]), 0);
}

static void point_at_time(BroteImportForm *form, BrotePointing part, const char *name) {
  release_from_time(form, name);
  if (part != BROTE_POINT_YEAR && part != BROTE_POINT_WEEK) /* it would overrule the others */
    gtk_drop_down_set_selected(GTK_DROP_DOWN(form->times[BROTE_POINT_WEEK]), 0);
  brote_import_rows_release(form->rows, name);
  brote_import_series_release(form->series, name);
  brote_dropdown_select_text(form->times[part], name);
  show_row(form->times[part], TRUE);
}

void brote_import_form_point(BroteImportForm *form, BrotePointing what, int column,
                             const char *text) {
  const char *name = column >= 0 ? form->layout->columns[column].name : NULL;
  if (what < N_TIME_PARTS) {
    point_at_time(form, what, name);
  } else if (what == BROTE_POINT_COUNTS) {
    release_from_time(form, text);
    brote_import_rows_release(form->rows, text);
    brote_import_series_choose(form->series, text);
  } else if (what == BROTE_POINT_KEEP) {
    brote_import_rows_keep(form->rows, name, text);
  } else if (what == BROTE_POINT_ADD) {
    brote_import_rows_add_up(form->rows, name);
  }
  if (what == BROTE_POINT_COUNTS || what == BROTE_POINT_COUNT_ROWS)
    gtk_check_button_set_active(GTK_CHECK_BUTTON(form->count), what == BROTE_POINT_COUNT_ROWS);
}

static char *dup_typed(GtkWidget *entry) {
  g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(entry))));
  return *text ? g_steal_pointer(&text) : NULL;
}

BroteQuery *brote_import_form_build(const BroteImportForm *form, GError **error) {
  g_autoptr(BroteQuery) query = brote_query_new();
  g_autofree char *year = dup_typed(form->year);
  *query = (BroteQuery){.time = g_strdup(get_time_column(form, BROTE_POINT_TIME)),
                        .year_column = g_strdup(get_time_column(form, BROTE_POINT_YEAR)),
                        .month_column = g_strdup(get_time_column(form, BROTE_POINT_MONTH)),
                        .week_column = g_strdup(get_time_column(form, BROTE_POINT_WEEK)),
                        .count = gtk_check_button_get_active(GTK_CHECK_BUTTON(form->count)),
                        .order = gtk_drop_down_get_selected(GTK_DROP_DOWN(form->order)),
                        .from = dup_typed(form->from),
                        .to = dup_typed(form->to)};
  return brote_import_rows_fill(form->rows, query) &&
                 brote_option_int(_("Year of the first date"), year, 1000, 2999, &query->year,
                                  error) &&
                 (query->count ? brote_query_add(query, NULL, NULL, BROTE_MEANS_NEW)
                               : brote_import_series_fill(form->series, query, error))
             ? g_steal_pointer(&query)
             : NULL;
}

gboolean brote_import_form_get_rest(const BroteImportForm *form) {
  return gtk_check_button_get_active(GTK_CHECK_BUTTON(form->rest));
}

void brote_import_form_learn(BroteImportForm *form, const BroteCases *cases) {
  const GArray *points = cases->series[0];
  for (guint end = 0; end < 2; end++) {
    const double time = g_array_index(points, BrotePoint, end ? points->len - 1 : 0).time;
    gtk_entry_set_placeholder_text(
        GTK_ENTRY(end ? form->to : form->from),
        (cases->dated ? brote_day_format((guint32)time) : brote_show_exact(time)).text);
  }
  show_row(form->order, cases->dated);
  if (brote_notices_find(cases->notices, "year"))
    show_row(form->year, TRUE);
  brote_import_series_learn(form->series, cases);
}
