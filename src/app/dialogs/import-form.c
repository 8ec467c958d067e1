#include "app/dialogs/import-form.h"

#include <string.h>

#include "app/dialogs/import.h"
#include "app/state/job.h"
#include "app/widgets/basics.h"
#include "app/widgets/dropdown.h"
#include "base/text.h"
#include "cases/words.h"
#include "scenario/options.h"

#define FILTERS 3
#define MAX_LISTED 120
#define SUBTRACT "-" /* from the infected: confirmed − recovered − dead */

typedef struct {
  BroteImportForm *form;
  GtkWidget *row, *column, *value;
  BroteJob *job;
  char *wanted; /* the value to select once the list is there */
} Filter;

struct BroteImportForm {
  BroteLayout *layout;
  void (*changed)(gpointer);
  gpointer data;
  GtkWidget *time, *count, *order, *year, *from, *to, *rest, *columns;
  Filter filters[FILTERS];
  GPtrArray *series;   /* dropdowns, each with its "column"; that is NULL for all the rows */
  GPtrArray *meanings; /* of their items */
  gboolean quiet, guessing;
};

const char *brote_import_describe_meaning(const BroteModel *model, const char *meaning) {
  const int symbol = brote_model_find(model, meaning);
  if (symbol >= 0 && symbol < (int)model->n_compartments)
    return g_str_equal(meaning, "I") ? _("Infected (active cases)")
                                     : brote_model_get_label(model, (guint)symbol);
  return !*meaning                                      ? _("Not used")
         : g_str_equal(meaning, BROTE_MEANS_NEW)        ? _("New cases")
         : g_str_equal(meaning, BROTE_MEANS_CUMULATIVE) ? _("Cumulative cases")
         : g_str_equal(meaning, SUBTRACT)               ? _("Subtract from infected")
                                                        : _("Infected (active cases)");
}

static void on_answer(BroteImportForm *form) {
  if (form->quiet)
    return;
  for (guint i = 1; i < FILTERS; i++)
    gtk_widget_set_visible(
        form->filters[i].row,
        gtk_drop_down_get_selected(GTK_DROP_DOWN(form->filters[i - 1].column)) > 0 ||
            gtk_drop_down_get_selected(GTK_DROP_DOWN(form->filters[i].column)) > 0);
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

static void select_text(GtkWidget *dropdown, const char *text) {
  GListModel *list = gtk_drop_down_get_model(GTK_DROP_DOWN(dropdown));
  for (guint i = 0; text && i < g_list_model_get_n_items(list); i++)
    if (g_ascii_strcasecmp(gtk_string_list_get_string(GTK_STRING_LIST(list), i), text) == 0)
      gtk_drop_down_set_selected(GTK_DROP_DOWN(dropdown), i);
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
  l->filter->form->quiet = TRUE;
  if (!error)
    brote_dropdown_set_items(l->filter->value, (const char *const *)l->values, 0);
  select_text(l->filter->value, l->filter->wanted);
  l->filter->form->quiet = FALSE;
  on_answer(l->filter->form);
}

static void listing_free(gpointer data) {
  Listing *l = data;
  brote_layout_unref(l->layout);
  g_strfreev(l->values);
  g_free(l);
}

static void on_filter_column(Filter *filter) {
  static const BroteJobClass class = {listing_run, listing_finish, listing_free};
  BroteLayout *layout = filter->form->layout;
  const int column = gtk_drop_down_get_selected(GTK_DROP_DOWN(filter->column))
                         ? brote_layout_find(layout, brote_dropdown_get_text(filter->column), NULL)
                         : -1;
  gtk_widget_set_visible(filter->value, column >= 0);
  brote_job_abandon(&filter->job);
  if (column >= 0)
    brote_job_start(&filter->job, &class,
                    g_memdup2(&(Listing){filter, brote_layout_ref(layout), (guint)column, NULL},
                              sizeof(Listing)));
  on_answer(filter->form);
}

static GtkWidget *new_column_choice(const BroteLayout *layout, const char *name, const char *first,
                                    gboolean times) {
  g_autofree const char **items = g_new0(const char *, layout->n_columns + 2);
  guint count = 0;
  items[count++] = first;
  for (guint c = 0; c < layout->n_columns; c++) {
    const BroteColumn *column = &layout->columns[c];
    if (times ? column->kind != BROTE_COLUMN_TEXT && !layout->wide
              : column->kind != BROTE_COLUMN_DATE && !column->series)
      items[count++] = column->name;
  }
  return brote_dropdown(name, items);
}

/* In a transposed file the rows are series, unless they are places. */
static gboolean has_series_as_rows(const BroteLayout *layout) {
  return layout->wide && layout->region >= 0 &&
         layout->columns[layout->region].word != BROTE_WORD_PLACE && layout->sample->len <= 20;
}

static void add_filters(BroteImportForm *form, GtkWidget *box, const BroteQuery *earlier) {
  const BroteLayout *layout = form->layout;
  GtkWidget *heading = brote_add(box, brote_label(_("Region"), "heading"));
  for (guint i = 0; i < FILTERS; i++) {
    Filter *filter = &form->filters[i];
    filter->form = form;
    filter->row =
        brote_add(box, g_object_new(GTK_TYPE_BOX, "spacing", 6, "homogeneous", TRUE, NULL));
    filter->column = brote_add(
        filter->row, new_column_choice(layout, _("Column to filter by"),
                                       i ? _("No further condition") : _("All rows"), FALSE));
    filter->value = brote_add(filter->row, asking(form, brote_dropdown(_("Region"), NULL)));
    gtk_widget_set_visible(filter->value, FALSE);
    brote_dropdown_make_searchable(filter->value);
    g_signal_connect_swapped(filter->column, "notify::selected", G_CALLBACK(on_filter_column),
                             filter);
    if (earlier && earlier->where && i < g_strv_length(earlier->where)) {
      g_auto(GStrv) parts = g_strsplit(earlier->where[i], "=", 2);
      filter->wanted = g_strdup(parts[0] ? parts[1] : NULL);
      select_text(filter->column, parts[0]);
    } else if (!earlier && i == 0 && layout->region >= 0 && !layout->is_list &&
               !has_series_as_rows(layout)) {
      select_text(filter->column, layout->columns[layout->region].name);
    }
  }
  const gboolean any =
      g_list_model_get_n_items(gtk_drop_down_get_model(GTK_DROP_DOWN(form->filters[0].column))) > 1;
  gtk_widget_set_visible(heading, any);
  gtk_widget_set_visible(form->filters[0].row, any);
}

static void set_meaning(const BroteImportForm *form, GtkWidget *dropdown, const char *meaning) {
  guint position = 0;
  if (meaning && g_ptr_array_find_with_equal_func(form->meanings, meaning, g_str_equal, &position))
    gtk_drop_down_set_selected(GTK_DROP_DOWN(dropdown), position);
}

static const char *meaning_in(const BroteQuery *query, const char *name) {
  for (guint i = 0; i < query->n_recipes; i++) {
    const BroteRecipe *recipe = &query->recipes[i];
    if (recipe->plus ? name && g_strv_contains((const char *const *)recipe->plus, name) : !name)
      return recipe->meaning;
    if (name && recipe->minus && g_strv_contains((const char *const *)recipe->minus, name))
      return SUBTRACT;
  }
  return NULL;
}

static gboolean is_mostly_empty(const BroteLayout *layout, const char *name) {
  const int column = name && !layout->wide ? brote_layout_find(layout, name, NULL) : -1;
  guint filled = 0;
  for (guint i = 0; column >= 0 && i < layout->sample->len; i++)
    filled += *((GStrv)layout->sample->pdata[i])[column] != '\0';
  return column >= 0 && filled * 4 < layout->sample->len;
}

/* Starts from the series whose name says most: active cases, else any kind of cases. */
static void guess_series(BroteImportForm *form) {
  GtkWidget *best = NULL;
  int best_rank = -1;
  for (guint i = 0; i < form->series->len; i++) {
    const char *name = g_object_get_data(form->series->pdata[i], "column"),
               *meaning = name ? brote_word_guess_meaning(name) : NULL;
    const int rank = is_mostly_empty(form->layout, name) ? 0
                     : !meaning                          ? 2
                     : g_str_equal(meaning, "I")         ? 4
                     : strlen(meaning) > 1               ? 3
                                                         : 1;
    if (gtk_drop_down_get_selected(form->series->pdata[i]) > 0)
      return;
    best = rank > best_rank ? form->series->pdata[i] : best;
    best_rank = MAX(rank, best_rank);
  }
  if (best)
    set_meaning(form, best, "I");
  form->guessing = TRUE;
}

static void add_series(BroteImportForm *form, const BroteModel *model, const BroteQuery *earlier) {
  const BroteLayout *layout = form->layout;
  const char *const general[] = {"", "I", BROTE_MEANS_NEW, BROTE_MEANS_CUMULATIVE, SUBTRACT};
  const char *titles[BROTE_MAX_COMPARTMENTS + G_N_ELEMENTS(general) + 1] = {NULL};
  for (gsize i = 0; i < G_N_ELEMENTS(general); i++)
    g_ptr_array_add(form->meanings, g_strdup(general[i]));
  for (guint i = 0; i < model->n_compartments; i++)
    if (!g_str_equal(model->symbols[i].name, "I"))
      g_ptr_array_add(form->meanings, g_strdup(model->symbols[i].name));
  for (guint i = 0; i < form->meanings->len; i++)
    titles[i] = brote_import_describe_meaning(model, form->meanings->pdata[i]);

  brote_add(form->columns, brote_label(_("What each series counts"), "heading"));
  const guint count = !layout->wide                ? layout->n_columns
                      : has_series_as_rows(layout) ? layout->sample->len
                                                   : 1;
  for (guint i = 0; i < count && form->series->len < MAX_LISTED; i++) {
    if (!layout->wide && !layout->columns[i].series)
      continue;
    const char *name = !layout->wide ? layout->columns[i].name
                       : has_series_as_rows(layout)
                           ? ((GStrv)layout->sample->pdata[i])[layout->region]
                           : NULL;
    GtkWidget *dropdown = brote_dropdown("", titles);
    g_object_set_data(G_OBJECT(dropdown), "column", (gpointer)name);
    gtk_widget_set_size_request(dropdown, 200, -1);
    if (earlier)
      set_meaning(form, dropdown, meaning_in(earlier, name));
    g_ptr_array_add(form->series, asking(form, dropdown));
    brote_add(form->columns, brote_row(name ? name : _("Values"), dropdown));
  }
  if (form->series->len > 1)
    brote_add(form->columns,
              brote_paragraph(_("Series with the same meaning are added up."), "hint"));
  guess_series(form);
}

static GtkWidget *add_entry(BroteImportForm *form, GtkWidget *box, const char *title,
                            const char *text) {
  GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "text", text ? text : "", "width-chars", 11,
                                  "max-width-chars", 11, NULL);
  brote_add(box, brote_row(title, asking(form, entry)));
  return entry;
}

BroteImportForm *brote_import_form_new(GtkWidget *box, const BroteScenario *scenario,
                                       BroteLayout *layout, const BroteQuery *earlier,
                                       void (*changed)(gpointer), gpointer data) {
  const char *const orders[] = {_("Automatic"), _("Day first"), _("Month first"), _("Year first"),
                                NULL};
  BroteImportForm *form = g_new(BroteImportForm, 1);
  *form = (BroteImportForm){.layout = brote_layout_ref(layout),
                            .changed = changed,
                            .data = data,
                            .series = g_ptr_array_new(),
                            .meanings = g_ptr_array_new_with_free_func(g_free),
                            .quiet = TRUE};
  add_filters(form, box, earlier);

  brote_add(box, brote_label(_("Time"), "heading"));
  form->time = asking(form, new_column_choice(layout, "", _("Automatic"), TRUE));
  gtk_widget_set_visible(brote_add(box, brote_row(_("Column"), form->time)), !layout->wide);
  select_text(form->time, earlier && earlier->time ? earlier->time
                          : layout->time >= 0      ? layout->columns[layout->time].name
                                                   : NULL);
  brote_add(box,
            brote_row(_("Order in dates"), form->order = asking(form, brote_dropdown("", orders))));
  gtk_drop_down_set_selected(GTK_DROP_DOWN(form->order), earlier ? earlier->order : 0);
  form->year = add_entry(form, box, _("Year of the first date"),
                         earlier && earlier->year ? brote_number_plain(earlier->year).text : NULL);
  gtk_widget_set_visible(gtk_widget_get_parent(form->year), earlier && earlier->year);
  form->from = add_entry(form, box, _("From"), earlier ? earlier->from : NULL);
  form->to = add_entry(form, box, _("Until"), earlier ? earlier->to : NULL);
  form->count = brote_add(
      box, asking(form, brote_named(gtk_check_button_new_with_label(_("One row per case")),
                                    _("One row per case"))));
  g_object_set(form->count, "active", earlier ? earlier->count : layout->is_list, "visible",
               !layout->wide, NULL);

  form->columns = brote_add(box, brote_box(GTK_ORIENTATION_VERTICAL, 6));
  add_series(form, scenario->model, earlier);
  form->rest =
      brote_add(form->columns,
                brote_named(gtk_check_button_new_with_label(_("Susceptible are the rest of N")),
                            _("Susceptible are the rest of N")));
  gtk_check_button_set_active(GTK_CHECK_BUTTON(form->rest), scenario->rest_observed);
  form->quiet = FALSE;
  on_answer(form);
  return form;
}

void brote_import_form_free(BroteImportForm *form) {
  for (guint i = 0; i < FILTERS; i++) {
    brote_job_abandon(&form->filters[i].job);
    g_free(form->filters[i].wanted);
  }
  brote_layout_unref(form->layout);
  g_ptr_array_unref(form->series);
  g_ptr_array_unref(form->meanings);
  g_free(form);
}

static char *dup_typed(GtkWidget *entry) {
  g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(entry))));
  return *text ? g_steal_pointer(&text) : NULL;
}

/* Gives the names of the series with this meaning, and whether there is any. */
static gboolean collect(const BroteImportForm *form, const char *meaning, const char **names) {
  gboolean any = FALSE;
  for (guint i = 0; i < form->series->len; i++) {
    if (!g_str_equal(form->meanings->pdata[gtk_drop_down_get_selected(form->series->pdata[i])],
                     meaning))
      continue;
    *names++ = g_object_get_data(form->series->pdata[i], "column");
    any = TRUE;
  }
  *names = NULL;
  return any;
}

static gboolean add_recipes(const BroteImportForm *form, BroteQuery *query, GError **error) {
  const char *plus[MAX_LISTED + 1], *minus[MAX_LISTED + 1];
  if (query->count)
    return brote_query_add(query, NULL, NULL, BROTE_MEANS_NEW);
  if (collect(form, SUBTRACT, minus) && !collect(form, "I", plus))
    return brote_fail(error, _("Choose the series of infected to subtract from"));
  for (guint i = 1; i < form->meanings->len; i++) {
    const char *meaning = form->meanings->pdata[i];
    if (!g_str_equal(meaning, SUBTRACT) && collect(form, meaning, plus) &&
        !brote_query_add(query, plus, g_str_equal(meaning, "I") ? minus : NULL, meaning))
      return brote_fail(error, _("At most %d series can be observed"), BROTE_MAX_SERIES);
  }
  return query->n_recipes > 0 || brote_fail(error, _("Say what at least one series counts"));
}

BroteQuery *brote_import_form_build(const BroteImportForm *form, GError **error) {
  g_autoptr(BroteQuery) query = brote_query_new();
  g_autoptr(GStrvBuilder) where = g_strv_builder_new();
  g_autofree char *year = dup_typed(form->year);
  gboolean filtered = FALSE;
  for (const Filter *filter = form->filters; filter < form->filters + FILTERS; filter++) {
    if (filter->job)
      return NULL; /* its values are still being listed */
    if (!gtk_widget_get_visible(filter->value) || !brote_dropdown_get_text(filter->value))
      continue;
    g_autofree char *condition = g_strconcat(brote_dropdown_get_text(filter->column), "=",
                                             brote_dropdown_get_text(filter->value), NULL);
    g_strv_builder_add(where, condition);
    filtered = TRUE;
  }
  *query = (BroteQuery){.time = gtk_drop_down_get_selected(GTK_DROP_DOWN(form->time))
                                    ? g_strdup(brote_dropdown_get_text(form->time))
                                    : NULL,
                        .where = filtered ? g_strv_builder_end(where) : NULL,
                        .count = gtk_check_button_get_active(GTK_CHECK_BUTTON(form->count)),
                        .order = gtk_drop_down_get_selected(GTK_DROP_DOWN(form->order)),
                        .from = dup_typed(form->from),
                        .to = dup_typed(form->to)};
  return brote_option_int(_("Year of the first date"), year, 1000, 2999, &query->year, error) &&
                 add_recipes(form, query, error)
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
  gtk_widget_set_visible(gtk_widget_get_parent(form->order), cases->dated);
  if (brote_notices_find(cases->notices, "year"))
    gtk_widget_set_visible(gtk_widget_get_parent(form->year), TRUE);
  for (guint i = 0; i < form->series->len && form->guessing && cases->n_series == 1; i++)
    if (gtk_drop_down_get_selected(form->series->pdata[i]) == 1)
      set_meaning(form, form->series->pdata[i], brote_data_guess_meaning(cases, 0));
  form->guessing = FALSE;
}
