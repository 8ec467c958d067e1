#include "app/dialogs/import-series.h"

#include <string.h>

#include "app/dialogs/import-rows.h"
#include "app/widgets/basics.h"
#include "app/widgets/dropdown.h"
#include "cases/words.h"
#include "scenario/meaning.h"

#define MAX_LISTED 120
#define SUBTRACT "-" /* from the infected: confirmed − recovered − dead */

struct BroteImportSeries {
  const BroteLayout *layout;
  void (*changed)(gpointer);
  gpointer data;
  GtkWidget *list;
  GPtrArray *choices;  /* dropdowns, each with its "column"; that is NULL for all the rows */
  GPtrArray *meanings; /* of their items */
  GStrv titles;        /* of the same */
  gboolean guessing;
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

static const char *name_of(gpointer choice) {
  return g_object_get_data(choice, "column");
}

static void set_meaning(const BroteImportSeries *series, GtkWidget *choice, const char *meaning) {
  guint position = 0;
  if (meaning &&
      g_ptr_array_find_with_equal_func(series->meanings, meaning, g_str_equal, &position))
    gtk_drop_down_set_selected(GTK_DROP_DOWN(choice), position);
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
static void guess(BroteImportSeries *series) {
  GtkWidget *best = NULL;
  int best_rank = -1;
  for (guint i = 0; i < series->choices->len; i++) {
    GtkWidget *choice = series->choices->pdata[i];
    const char *name = name_of(choice), *meaning = name ? brote_word_guess_meaning(name) : NULL;
    const int rank = !gtk_widget_get_visible(gtk_widget_get_parent(choice)) ? -1
                     : is_mostly_empty(series->layout, name)                ? 0
                     : !meaning                                             ? 2
                     : g_str_equal(meaning, "I")                            ? 4
                     : strlen(meaning) > 1                                  ? 3
                                                                            : 1;
    if (gtk_drop_down_get_selected(GTK_DROP_DOWN(choice)) > 0)
      return;
    best = rank > best_rank ? choice : best;
    best_rank = MAX(rank, best_rank);
  }
  if (best)
    set_meaning(series, best, "I");
  series->guessing = TRUE;
}

static GtkWidget *find_choice(const BroteImportSeries *series, const char *name) {
  for (guint i = 0; i < series->choices->len; i++)
    if (g_strcmp0(name_of(series->choices->pdata[i]), name) == 0)
      return series->choices->pdata[i];
  return NULL;
}

static GtkWidget *obtain_choice(BroteImportSeries *series, const char *name) {
  GtkWidget *choice = find_choice(series, name);
  if (choice)
    return choice;
  choice = brote_dropdown("", (const char *const *)series->titles);
  g_object_set_data_full(G_OBJECT(choice), "column", g_strdup(name), g_free);
  gtk_widget_set_size_request(choice, 200, -1);
  g_signal_connect_swapped(choice, "notify::selected", G_CALLBACK(series->changed), series->data);
  g_ptr_array_add(series->choices, choice);
  brote_add(series->list, brote_row(name ? name : _("Values"), choice));
  return choice;
}

static void offer(BroteImportSeries *series, const char *name) {
  if (series->choices->len < MAX_LISTED)
    obtain_choice(series, name);
}

static void offer_all(BroteImportSeries *series) {
  const BroteLayout *layout = series->layout;
  if (layout->across_series) {
    for (GStrv name = layout->across_series; *name; name++)
      offer(series, *name);
  } else if (brote_import_rows_are_series(layout)) {
    for (guint i = 0; i < layout->sample->len; i++)
      offer(series, brote_layout_get_cell(layout, i, (guint)layout->region));
  } else if (layout->wide) {
    offer(series, NULL);
  } else {
    for (guint c = 0; c < layout->n_columns; c++)
      if (layout->columns[c].series)
        offer(series, layout->columns[c].name);
  }
}

static void restore(BroteImportSeries *series, const BroteQuery *earlier) {
  for (guint i = 0; i < earlier->n_recipes; i++)
    for (guint side = 0; side < 2; side++)
      for (GStrv name = side ? earlier->recipes[i].minus : earlier->recipes[i].plus; name && *name;
           name++)
        if (series->layout->wide || brote_layout_find(series->layout, *name, NULL) >= 0)
          obtain_choice(series, *name);
  for (guint i = 0; i < series->choices->len; i++)
    set_meaning(series, series->choices->pdata[i],
                meaning_in(earlier, name_of(series->choices->pdata[i])));
}

BroteImportSeries *brote_import_series_new(GtkWidget *box, const BroteModel *model,
                                           const BroteLayout *layout, const BroteQuery *earlier,
                                           void (*changed)(gpointer), gpointer data) {
  const char *const general[] = {"", "I", BROTE_MEANS_NEW, BROTE_MEANS_CUMULATIVE, SUBTRACT};
  BroteImportSeries *series = g_new(BroteImportSeries, 1);
  *series = (BroteImportSeries){.layout = layout,
                                .changed = changed,
                                .data = data,
                                .choices = g_ptr_array_new(),
                                .meanings = g_ptr_array_new_with_free_func(g_free)};
  for (gsize i = 0; i < G_N_ELEMENTS(general); i++)
    g_ptr_array_add(series->meanings, g_strdup(general[i]));
  for (guint i = 0; i < model->n_compartments; i++)
    if (!g_str_equal(model->symbols[i].name, "I"))
      g_ptr_array_add(series->meanings, g_strdup(model->symbols[i].name));
  g_auto(GStrv) further = brote_meanings_list(model);
  for (guint i = 0; further[i]; i++)
    g_ptr_array_add(series->meanings, g_strdup(further[i]));
  series->titles = g_new0(char *, series->meanings->len + 1);
  for (guint i = 0; i < series->meanings->len; i++) {
    char *flow = brote_meaning_dup_label(model, series->meanings->pdata[i]);
    series->titles[i] =
        flow ? flow : g_strdup(brote_import_describe_meaning(model, series->meanings->pdata[i]));
  }

  brote_add(box, brote_label(_("What each series counts"), "heading"));
  series->list = brote_add(box, brote_box(GTK_ORIENTATION_VERTICAL, 6));
  offer_all(series);
  if (earlier)
    restore(series, earlier);
  if (series->choices->len > 1)
    brote_add(box, brote_paragraph(_("Series with the same meaning are added up."), "hint"));
  guess(series);
  return series;
}

void brote_import_series_free(BroteImportSeries *series) {
  for (guint i = 0; i < series->choices->len; i++)
    g_signal_handlers_disconnect_by_data(series->choices->pdata[i], series->data);
  g_ptr_array_unref(series->choices);
  g_ptr_array_unref(series->meanings);
  g_strfreev(series->titles);
  g_free(series);
}

void brote_import_series_choose(BroteImportSeries *series, const char *name) {
  GtkWidget *chosen = obtain_choice(series, name);
  gtk_widget_set_visible(gtk_widget_get_parent(chosen), TRUE);
  for (guint i = 0; i < series->choices->len; i++)
    set_meaning(series, series->choices->pdata[i], series->choices->pdata[i] == chosen ? "I" : "");
  series->guessing = TRUE;
  series->changed(series->data);
}

void brote_import_series_release(BroteImportSeries *series, const char *name) {
  GtkWidget *choice = series->layout->wide ? NULL : find_choice(series, name);
  if (!choice)
    return;
  set_meaning(series, choice, "");
  gtk_widget_set_visible(gtk_widget_get_parent(choice), FALSE);
  guess(series);
}

/* The names of the series with this meaning, ending with NULL; NULL if there is none. */
static GPtrArray *collect(const BroteImportSeries *series, const char *meaning) {
  g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
  for (guint i = 0; i < series->choices->len; i++)
    if (g_str_equal(series->meanings->pdata[gtk_drop_down_get_selected(series->choices->pdata[i])],
                    meaning))
      g_ptr_array_add(names, (gpointer)name_of(series->choices->pdata[i]));
  return names->len ? g_steal_pointer(&names) : NULL;
}

static const char *const *list_of(const GPtrArray *names) {
  return names ? (const char *const *)names->pdata : NULL;
}

gboolean brote_import_series_fill(const BroteImportSeries *series, BroteQuery *query,
                                  GError **error) {
  g_autoptr(GPtrArray) minus = collect(series, SUBTRACT);
  for (guint i = 1; i < series->meanings->len; i++) {
    const char *meaning = series->meanings->pdata[i];
    const gboolean infected = g_str_equal(meaning, "I");
    g_autoptr(GPtrArray) plus = g_str_equal(meaning, SUBTRACT) ? NULL : collect(series, meaning);
    if (infected && minus && !plus)
      return brote_fail(error, _("Choose the series of infected to subtract from"));
    if (plus && plus->len > 1 && g_ptr_array_find(plus, NULL, NULL))
      return brote_fail(error, _("“Values” already holds the other series. Use one or the others"));
    if (plus && !brote_query_add(query, list_of(plus), infected ? list_of(minus) : NULL, meaning))
      return brote_fail(error, _("At most %d series can be observed"), BROTE_MAX_SERIES);
  }
  /* With none to offer, the reading itself asks where the counts are. */
  return query->n_recipes > 0 || series->choices->len == 0 ||
         brote_fail(error, _("Say what at least one series counts"));
}

void brote_import_series_learn(BroteImportSeries *series, const BroteCases *cases) {
  for (guint i = 0; i < series->choices->len && series->guessing && cases->n_series == 1; i++)
    if (gtk_drop_down_get_selected(series->choices->pdata[i]) == 1)
      set_meaning(series, series->choices->pdata[i], brote_data_guess_meaning(cases, 0));
  series->guessing = FALSE;
}
