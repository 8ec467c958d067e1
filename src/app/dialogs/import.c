#include "app/dialogs/import.h"

#include "app/dialogs/import-form.h"
#include "app/state/job.h"
#include "app/widgets/basics.h"
#include "app/widgets/plot.h"
#include "base/text.h"

#define TICK_MS 120 /* also how long typing must pause before the file is read again */

typedef struct {
  GtkBuilder *builder;
  BroteImportForm *form;
  BroteLayout *layout;
  BroteImportDone done;
  gpointer data;
  BroteJob *job;
  guint timer;
  gboolean stale;
  BroteQuery *query;
  BroteCases *cases;
  BroteFigure *figure;
} Sheet;

typedef struct {
  Sheet *sheet;
  BroteLayout *layout;
  BroteQuery *query;
  BroteCases *cases;
} Preview;

static gpointer part(const Sheet *sheet, const char *id) {
  return gtk_builder_get_object(sheet->builder, id);
}

static BroteFigure *new_figure(const BroteCases *cases) {
  BroteFigure *figure = brote_figure_new();
  BrotePanel *panel =
      brote_figure_add_panel(figure, cases->dated ? _("Date") : _("Time"), _("People"));
  panel->timed = TRUE;
  panel->y.include.low = 0;
  panel->x.first_day = cases->dated ? g_array_index(cases->series[0], BrotePoint, 0).time : 0;
  panel->x.days_per_unit = 1;
  for (guint i = 0; i < cases->n_series; i++) {
    const BrotePen pen = {.shape = BROTE_POINTS,
                          .colour = i == 0   ? BROTE_VERMILLION
                                    : i == 1 ? BROTE_GREEN
                                             : brote_colour_nth(i),
                          .filled = TRUE,
                          .weight = 0.8};
    BroteSeries *series = brote_panel_add_series(panel, pen, cases->names[i]);
    brote_figure_add_key(figure, pen, cases->names[i]);
    for (guint k = 0; k < cases->series[i]->len; k++) {
      const BrotePoint *point = &g_array_index(cases->series[i], BrotePoint, k);
      brote_series_add(series, point->time - panel->x.first_day, point->value);
    }
  }
  figure->description = g_strdup(_("Preview of the data"));
  return figure;
}

/* The library's sentences name brote-cli's options, which mean nothing here. */
static void set_message(const Sheet *sheet, const char *text, gboolean failed) {
  g_autoptr(GRegex) option = g_regex_new(" \\(--[a-z-]+\\)", 0, 0, NULL);
  g_autofree char *plain = g_regex_replace_literal(option, text, -1, 0, "", 0, NULL);
  gtk_label_set_text(part(sheet, "message"), plain);
  (failed ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(part(sheet, "message"),
                                                                    "error");
}

static void show(Sheet *sheet, const GError *error) {
  G_GNUC_UNUSED g_autoptr(BroteFigure) old = sheet->figure;
  g_autoptr(GString) message = g_string_new(error ? error->message : NULL);
  g_autoptr(GString) skipped = g_string_new(NULL);
  const BroteCases *cases = error ? NULL : sheet->cases;
  sheet->figure = cases ? new_figure(cases) : NULL;
  brote_plot_set_figure(part(sheet, "plot"), sheet->figure);
  gtk_widget_set_sensitive(part(sheet, "accept"), cases != NULL);
  if (cases)
    g_string_printf(message, ngettext("%s point.", "%s points.", cases->series[0]->len),
                    brote_show(cases->series[0]->len, 1).text);
  for (guint i = 0; cases && i < cases->notices->len; i++) {
    const BroteNotice *notice = cases->notices->pdata[i];
    if (!g_str_equal(notice->code, "skipped-rows"))
      brote_text_join(message, " ", notice->text);
  }
  for (guint i = 0; cases && i < cases->skipped->len; i++)
    brote_text_join(skipped, "\n", cases->skipped->pdata[i]);
  g_autofree char *title = g_strdup_printf(
      _("Skipped rows: %s"), brote_show(cases ? (double)cases->n_skipped : 0, 1).text);
  g_object_set(part(sheet, "skipped"), "label", title, "visible", skipped->len > 0, NULL);
  gtk_label_set_text(part(sheet, "skipped_lines"), skipped->str);
  set_message(sheet, message->str, error != NULL);
  if (cases)
    brote_import_form_learn(sheet->form, cases);
}

static gboolean preview_run(gpointer data, BroteProgress *progress, GError **error) {
  Preview *p = data;
  return (p->cases = brote_cases_extract(p->layout, p->query, progress, error)) != NULL;
}

static void preview_finish(gpointer data, const GError *error) {
  Preview *p = data;
  g_clear_pointer(&p->sheet->cases, brote_cases_free);
  g_clear_pointer(&p->sheet->query, brote_query_free);
  p->sheet->cases = g_steal_pointer(&p->cases);
  p->sheet->query = g_steal_pointer(&p->query);
  show(p->sheet, error);
}

static void preview_free(gpointer data) {
  Preview *p = data;
  brote_layout_unref(p->layout);
  g_clear_pointer(&p->query, brote_query_free);
  g_clear_pointer(&p->cases, brote_cases_free);
  g_free(p);
}

static gboolean on_tick(gpointer data) {
  static const BroteJobClass class = {preview_run, preview_finish, preview_free};
  Sheet *sheet = data;
  g_autoptr(GError) error = NULL;
  BroteQuery *query = sheet->stale ? brote_import_form_build(sheet->form, &error) : NULL;
  g_object_set(part(sheet, "progress"), "fraction",
               brote_progress_get(brote_job_get_progress(sheet->job)), "opacity",
               sheet->job || (sheet->stale && !query && !error) ? 1.0 : 0.0, NULL);
  sheet->stale &= !query && !error;
  if (query)
    brote_job_start(&sheet->job, &class,
                    g_memdup2(&(Preview){sheet, brote_layout_ref(sheet->layout), query, NULL},
                              sizeof(Preview)));
  if (error)
    show(sheet, error);
  return G_SOURCE_CONTINUE;
}

static void on_changed(gpointer data) {
  Sheet *sheet = data;
  sheet->stale = TRUE;
  brote_job_abandon(&sheet->job);
  gtk_widget_set_sensitive(part(sheet, "accept"), FALSE);
  g_clear_handle_id(&sheet->timer, g_source_remove);
  sheet->timer = g_timeout_add(TICK_MS, on_tick, sheet);
}

static void on_accept(Sheet *sheet) {
  sheet->done(&(BroteImported){sheet->layout, sheet->query, sheet->cases,
                               brote_import_form_get_rest(sheet->form), TRUE},
              sheet->data);
  gtk_window_destroy(part(sheet, "dialog"));
}

static void on_unrealize(Sheet *sheet) {
  brote_job_abandon(&sheet->job);
  g_clear_handle_id(&sheet->timer, g_source_remove);
  brote_plot_set_figure(part(sheet, "plot"), NULL);
  brote_import_form_free(sheet->form);
  brote_layout_unref(sheet->layout);
  g_clear_pointer(&sheet->query, brote_query_free);
  g_clear_pointer(&sheet->cases, brote_cases_free);
  g_clear_pointer(&sheet->figure, brote_figure_free);
  g_free(sheet);
}

void brote_import_ask(GtkWidget *parent, const BroteScenario *scenario, BroteLayout *layout,
                      const BroteQuery *earlier, BroteImportDone done, gpointer data) {
  Sheet *sheet = g_new(Sheet, 1);
  *sheet = (Sheet){.layout = brote_layout_ref(layout), .done = done, .data = data};
  GtkWindow *dialog = brote_dialog_load(&sheet->builder, BROTE_UI("import.ui"), parent);
  gtk_window_set_title(dialog, layout->source->name);
  sheet->form =
      brote_import_form_new(part(sheet, "form"), scenario, layout, earlier, on_changed, sheet);
  g_signal_connect_swapped(part(sheet, "accept"), "clicked", G_CALLBACK(on_accept), sheet);
  g_signal_connect_swapped(dialog, "unrealize", G_CALLBACK(on_unrealize), sheet);
  gtk_window_present(dialog);
}
