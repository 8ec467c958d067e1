#include "app/dialogs/import-rows.h"

#include "app/state/job.h"
#include "app/widgets/basics.h"
#include "app/widgets/dropdown.h"
#include "base/text.h"

#define FILTERS 8
#define MOST_SERIES_AS_ROWS 20

typedef struct {
  BroteImportRows *rows;
  GtkWidget *row, *column, *value;
  BroteJob *job;
  char *wanted; /* the value to select once the list is there */
} Filter;

struct BroteImportRows {
  BroteLayout *layout;
  void (*changed)(gpointer);
  gpointer data;
  GtkWidget *section;
  GtkWidget *sums; /* a check button for each column to add up over, with its "column" */
  Filter filters[FILTERS];
};

gboolean brote_import_rows_are_series(const BroteLayout *layout) {
  return layout->wide && !layout->across_series && layout->time < 0 && layout->region >= 0 &&
         layout->columns[layout->region].word != BROTE_WORD_PLACE &&
         layout->sample->len <= MOST_SERIES_AS_ROWS;
}

static const char *get_column(const Filter *filter) {
  return gtk_drop_down_get_selected(GTK_DROP_DOWN(filter->column))
             ? brote_dropdown_get_text(filter->column)
             : NULL;
}

static void on_answer(BroteImportRows *rows) {
  for (guint i = 1; i < FILTERS; i++)
    gtk_widget_set_visible(rows->filters[i].row,
                           get_column(&rows->filters[i - 1]) || get_column(&rows->filters[i]));
  rows->changed(rows->data);
}

typedef struct {
  Filter *filter;
  BroteLayout *layout;
  guint column;
  GStrv values;
} Listing;

static gboolean listing_run(gpointer data, BroteProgress *progress, GError **error) {
  Listing *l = data;
  return (l->values = brote_layout_list_values(l->layout, l->column, progress, error)) != NULL;
}

static void listing_finish(gpointer data, const GError *error) {
  const Listing *l = data;
  g_autofree char *wanted = g_steal_pointer(&l->filter->wanted);
  brote_dropdown_set_items(l->filter->value,
                           error ? (const char *const[]){NULL} : (const char *const *)l->values, 0);
  if (wanted)
    brote_dropdown_select_text(l->filter->value, wanted);
  on_answer(l->filter->rows);
}

static void listing_free(gpointer data) {
  Listing *l = data;
  brote_layout_unref(l->layout);
  g_strfreev(l->values);
  g_free(l);
}

static void on_column(Filter *filter) {
  static const BroteJobClass class = {listing_run, listing_finish, listing_free};
  BroteLayout *layout = filter->rows->layout;
  const int column = get_column(filter) ? brote_layout_find(layout, get_column(filter), NULL) : -1;
  gtk_widget_set_visible(filter->value, column >= 0);
  brote_job_abandon(&filter->job);
  if (column >= 0)
    brote_job_start(&filter->job, &class,
                    g_memdup2(&(Listing){filter, brote_layout_ref(layout), (guint)column, NULL},
                              sizeof(Listing)));
  on_answer(filter->rows);
}

static GtkWidget *find_sum(const BroteImportRows *rows, const char *column) {
  GtkWidget *check = gtk_widget_get_first_child(rows->sums);
  while (check && !g_str_equal(g_object_get_data(G_OBJECT(check), "column"), column))
    check = gtk_widget_get_next_sibling(check);
  return check;
}

void brote_import_rows_keep(BroteImportRows *rows, const char *column, const char *value) {
  Filter *filter = NULL;
  for (guint i = FILTERS; i-- > 0;)
    filter = get_column(&rows->filters[i]) ? filter : &rows->filters[i];
  for (guint i = 0; i < FILTERS; i++)
    filter = g_strcmp0(get_column(&rows->filters[i]), column) == 0 ? &rows->filters[i] : filter;
  filter = filter ? filter : &rows->filters[FILTERS - 1];
  if (find_sum(rows, column))
    gtk_check_button_set_active(GTK_CHECK_BUTTON(find_sum(rows, column)), FALSE);
  gtk_widget_set_visible(rows->section, TRUE);
  brote_dropdown_select_text(filter->column, column);
  if (filter->job)
    brote_text_set(&filter->wanted, value);
  else if (value)
    brote_dropdown_select_text(filter->value, value);
}

void brote_import_rows_release(BroteImportRows *rows, const char *column) {
  for (guint i = 0; i < FILTERS; i++)
    if (g_strcmp0(get_column(&rows->filters[i]), column) == 0)
      gtk_drop_down_set_selected(GTK_DROP_DOWN(rows->filters[i].column), 0);
  if (find_sum(rows, column))
    gtk_check_button_set_active(GTK_CHECK_BUTTON(find_sum(rows, column)), FALSE);
}

void brote_import_rows_add_up(BroteImportRows *rows, const char *column) {
  brote_import_rows_release(rows, column);
  GtkWidget *check = find_sum(rows, column);
  if (!check) {
    g_autofree char *title = g_strdup_printf(_("Add up the rows over “%s”"), column);
    GtkWidget *label = brote_paragraph(title, NULL);
    check = brote_add(
        rows->sums, brote_named(g_object_new(GTK_TYPE_CHECK_BUTTON, "child", label, NULL), title));
    g_object_set_data_full(G_OBJECT(check), "column", g_strdup(column), g_free);
    g_signal_connect_swapped(check, "toggled", G_CALLBACK(on_answer), rows);
  }
  gtk_widget_set_visible(rows->section, TRUE);
  gtk_check_button_set_active(GTK_CHECK_BUTTON(check), TRUE);
}

static void add_filter(BroteImportRows *rows, Filter *filter, const char *const *columns) {
  filter->rows = rows;
  filter->row =
      brote_add(rows->section, g_object_new(GTK_TYPE_BOX, "spacing", 6, "homogeneous", TRUE,
                                            "visible", filter == rows->filters, NULL));
  filter->column = brote_add(filter->row, brote_dropdown(_("Column to filter by"), columns));
  filter->value = brote_add(filter->row, brote_dropdown(_("Region"), NULL));
  gtk_widget_set_visible(filter->value, FALSE);
  brote_dropdown_make_searchable(filter->value);
  g_signal_connect_swapped(filter->column, "notify::selected", G_CALLBACK(on_column), filter);
  g_signal_connect_swapped(filter->value, "notify::selected", G_CALLBACK(on_answer), rows);
}

static void restore(BroteImportRows *rows, const BroteQuery *earlier) {
  for (guint i = 0; earlier->where && earlier->where[i] && i < FILTERS; i++) {
    g_auto(GStrv) parts = g_strsplit(earlier->where[i], "=", 2);
    if (!parts[0] || brote_layout_find(rows->layout, parts[0], NULL) < 0)
      continue;
    rows->filters[i].wanted = g_strdup(parts[1]);
    brote_dropdown_select_text(rows->filters[i].column, parts[0]);
    gtk_widget_set_visible(rows->section, TRUE);
  }
  for (guint i = 0; earlier->add && earlier->add[i]; i++)
    brote_import_rows_add_up(rows, earlier->add[i]);
}

BroteImportRows *brote_import_rows_new(GtkWidget *box, BroteLayout *layout,
                                       const BroteQuery *earlier, void (*changed)(gpointer),
                                       gpointer data) {
  BroteImportRows *rows = g_new(BroteImportRows, 1);
  *rows = (BroteImportRows){.layout = brote_layout_ref(layout), .changed = changed, .data = data};
  g_autofree const char **columns = g_new0(const char *, layout->n_columns + 2);
  guint count = 1;
  for (guint c = 0; c < layout->n_columns; c++)
    if (layout->columns[c].kind != BROTE_COLUMN_DATE && !layout->columns[c].series &&
        (int)c != layout->time)
      columns[count++] = layout->columns[c].name;
  rows->section = brote_add(box, brote_box(GTK_ORIENTATION_VERTICAL, 6));
  gtk_widget_set_visible(rows->section, count > 1);
  brote_add(rows->section, brote_label(_("Region"), "heading"));
  for (guint i = 0; i < FILTERS; i++) {
    columns[0] = i ? _("No further condition") : _("All rows");
    add_filter(rows, &rows->filters[i], columns);
  }
  rows->sums = brote_add(rows->section, brote_box(GTK_ORIENTATION_VERTICAL, 0));
  if (earlier)
    restore(rows, earlier);
  else if (layout->region >= 0 && !layout->is_list && !brote_import_rows_are_series(layout))
    brote_import_rows_keep(rows, layout->columns[layout->region].name, NULL);
  return rows;
}

void brote_import_rows_free(BroteImportRows *rows) {
  for (Filter *filter = rows->filters; filter < rows->filters + FILTERS; filter++) {
    g_signal_handlers_disconnect_by_data(filter->column, filter);
    g_signal_handlers_disconnect_by_data(filter->value, rows);
    brote_job_abandon(&filter->job);
    g_free(filter->wanted);
  }
  brote_layout_unref(rows->layout);
  g_free(rows);
}

static GStrv end_list(GStrvBuilder *builder) {
  g_auto(GStrv) list = g_strv_builder_end(builder);
  return list && *list ? g_steal_pointer(&list) : NULL;
}

gboolean brote_import_rows_fill(const BroteImportRows *rows, BroteQuery *query) {
  g_autoptr(GStrvBuilder) where = g_strv_builder_new();
  g_autoptr(GStrvBuilder) add = g_strv_builder_new();
  for (const Filter *filter = rows->filters; filter < rows->filters + FILTERS; filter++) {
    if (filter->job)
      return FALSE;
    if (!get_column(filter) || !brote_dropdown_get_text(filter->value))
      continue;
    g_autofree char *condition =
        g_strconcat(get_column(filter), "=", brote_dropdown_get_text(filter->value), NULL);
    g_strv_builder_add(where, condition);
  }
  for (GtkWidget *check = gtk_widget_get_first_child(rows->sums); check;
       check = gtk_widget_get_next_sibling(check))
    if (gtk_check_button_get_active(GTK_CHECK_BUTTON(check)))
      g_strv_builder_add(add, g_object_get_data(G_OBJECT(check), "column"));
  query->where = end_list(where);
  query->add = end_list(add);
  return TRUE;
}
