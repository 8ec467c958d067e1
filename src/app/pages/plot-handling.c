#include "app/pages/plot-handling.h"

#include "analysis/sweep.h"
#include "scenario/wording.h"
#include "views/view.h"

/* To the nearest round value that a pixel stands for. */
static void move_to(BroteScenario *draft, int symbol, double value) {
  const BroteVaried range = brote_sweep_get_range(draft, (guint)symbol, TRUE);
  const double grain = brote_round_up_nicely(fabs(range.high - range.low) / 500);
  draft->values[symbol] = brote_round_digits(grain * round(value / grain), 12) + 0.0;
}

void brote_pick(BroteDocument *document, double x, double y) {
  g_autoptr(BroteScenario) draft = brote_document_draft(document);
  const BroteUses uses = brote_view_of(draft)->uses;
  if (uses & BROTE_USES_ERROR) {
    draft->display.step_index = (int)CLAMP(floor(x / draft->step), 0, BROTE_MAX_STEPS);
    g_strlcpy(draft->display.view, "step", sizeof draft->display.view);
    brote_document_show(document, draft);
  } else if (uses & BROTE_USES_X && uses & BROTE_USES_OUTPUT) {
    move_to(draft, draft->display.x, x);
    if (uses & BROTE_USES_Y)
      move_to(draft, draft->display.y, y);
    brote_document_commit(document, draft, 0);
  }
}

static void on_span_moved(BroteDocument *document, int handle, BroteGripPart part, double time) {
  const BroteScenario *s = brote_document_get(document);
  const guint index = (guint)handle - 1;
  if (index >= s->measures->len)
    return;
  const BroteMeasure *m = brote_scenario_measure(s, index);
  const double grain = brote_round_up_nicely(s->end / 250),
               snapped = brote_round_digits(grain * round(time / grain), 12);
  g_autoptr(BroteScenario) draft = brote_document_draft(document);
  BroteMeasure *moved = brote_scenario_measure(draft, index);
  if (part == BROTE_GRIP_END)
    moved->to = MAX(snapped, m->from + grain);
  else
    moved->from = MAX(MIN(snapped, (part == BROTE_GRIP_WHOLE ? s->end : m->to) - grain), 0);
  if (part == BROTE_GRIP_WHOLE)
    moved->to = brote_round_digits(moved->from + (m->to - m->from), 12);
  if (moved->from != m->from || moved->to != m->to)
    brote_document_commit(document, draft, 0);
}

static void on_key_clicked(BroteDocument *document, const char *name) {
  g_autoptr(BroteScenario) draft = brote_document_draft(document);
  brote_wording_set_hidden(draft, name, !brote_wording_is_hidden(draft, name));
  brote_document_show(document, draft);
}

void brote_plot_handling_connect(BrotePlot *plot, BroteDocument *document) {
  g_signal_connect_object(plot, "span-moved", G_CALLBACK(on_span_moved), document,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(plot, "key-clicked", G_CALLBACK(on_key_clicked), document,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(plot, "grabbed", G_CALLBACK(brote_document_set_dragging), document,
                          G_CONNECT_SWAPPED);
}
