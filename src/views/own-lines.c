#include "views/own-lines.h"

#include "scenario/gauge.h"
#include "views/time-panels.h"

#define MOST_MARKED 60 /* more lines would hide the curves */
#define MOST_OUTPUTS 8

/* "S → V", or "k = 0.2". */
static const char *name_event(BroteSheet *sheet, const BroteEvent *event) {
  const BroteModel *model = sheet->scenario->model;
  const BroteFlow *move = event->move;
  if (move)
    return brote_figure_print(sheet->figure, "%s → %s",
                              move->from >= 0 ? model->symbols[move->from].base : "",
                              move->to >= 0 ? model->symbols[move->to].base : "");
  const char *glyph = model->symbols[event->parameter].glyph;
  return event->value->op == BROTE_OP_NUMBER
             ? brote_figure_print(sheet->figure, "%s = %s", glyph,
                                  brote_show(event->value->number, 3).text)
             : brote_figure_print(sheet->figure, _("%s changes"), glyph);
}

void brote_add_events(BroteSheet *sheet, BrotePanel *panel, const BroteRun *run) {
  g_autoptr(GHashTable) named = g_hash_table_new(NULL, NULL);
  double last = NAN;
  guint marked = 0;
  for (guint i = 0; run->firings && i < run->firings->len; i++) {
    const BroteFiring *firing = &g_array_index(run->firings, BroteFiring, i);
    const BroteEvent *event = &sheet->scenario->model->events[firing->event];
    const gboolean first = g_hash_table_add(named, (gpointer)event->statement);
    if (firing->time == last && !first)
      continue;
    if (marked++ == MOST_MARKED) {
      brote_note(sheet, _("Only the first %d events are marked."), MOST_MARKED);
      return;
    }
    brote_panel_add_mark(panel, (BroteMark){.kind = BROTE_MOMENT,
                                            .x = last = firing->time,
                                            .colour = BROTE_GREY,
                                            .label = first ? name_event(sheet, event) : NULL});
  }
}

typedef struct {
  const BroteRun *run;
  const double *values;
} Trace;

static BroteXY sample(gsize row, gconstpointer data) {
  const Trace *trace = data;
  return (BroteXY){brote_run_time(trace->run, row), trace->values[row], 0};
}

static void add_output(BroteSheet *sheet, BrotePanel *panel, const BroteRun *run,
                       const BroteModelOutput *output) {
  static const BroteColour colours[] = {BROTE_INK, BROTE_OLIVE, BROTE_SKY, BROTE_PURPLE};
  const guint count = panel->series->len;
  const BrotePen pen = {.colour = colours[count % G_N_ELEMENTS(colours)],
                        .dash = count < G_N_ELEMENTS(colours) ? BROTE_SOLID : BROTE_DASHED,
                        .weight = 0.8};
  g_autofree char *label = brote_gauge_dup_label(sheet->scenario->model, output->name);
  g_autofree double *values = brote_run_trace(sheet->scenario, NULL, run, output->value);
  BroteSeries *series = brote_panel_add_series(panel, pen, label);
  brote_series_sample(series, run->n_rows, sample, &(Trace){run, values}, sheet->request.focus);
  brote_figure_add_key(sheet->figure, pen, series->label);
}

void brote_add_outputs(BroteSheet *sheet, const BroteRun *run) {
  const BroteScenario *s = sheet->scenario;
  const BroteModel *model = s->model;
  const int only = brote_model_find_output(model, s->display.plotted);
  if (model->n_outputs == 0 || g_str_equal(s->display.plotted, BROTE_NO_OUTPUTS))
    return;
  g_autofree char *title = only >= 0 || model->n_outputs == 1
                               ? brote_gauge_dup_label(model, model->outputs[MAX(only, 0)].name)
                               : g_strdup(_("Outputs"));
  BrotePanel *panel = brote_add_time_panel(sheet, title);
  for (guint i = 0; i < model->n_outputs; i++)
    if (only >= 0 ? (int)i == only : i < MOST_OUTPUTS)
      add_output(sheet, panel, run, &model->outputs[i]);
  if (only < 0 && model->n_outputs > MOST_OUTPUTS)
    brote_note(sheet, _("Only the first %d outputs are drawn. Choose another under Options."),
               MOST_OUTPUTS);
}
