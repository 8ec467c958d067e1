#include "views/rewording.h"

#include "base/text.h"
#include "plot/legend.h"
#include "scenario/wording.h"

static void reword(const BroteScenario *s, char **text) {
  const char *words = *text ? brote_wording_get(s, *text) : NULL;
  if (words)
    brote_text_set(text, words);
}

static void reword_axis(BroteSheet *sheet, char **title) {
  if (*title && !g_ptr_array_find_with_equal_func(sheet->axis_names, *title, g_str_equal, NULL))
    g_ptr_array_add(sheet->axis_names, g_strdup(*title));
  reword(sheet->scenario, title);
}

void brote_sheet_reword(BroteSheet *sheet) {
  const BroteScenario *s = sheet->scenario;
  BroteFigure *figure = sheet->figure;
  for (guint i = 0; i < figure->legend->len; i++) {
    BroteKey *key = &g_array_index(figure->legend, BroteKey, i);
    if (brote_wording_is_hidden(s, key->name))
      brote_legend_hide(figure, i);
    if (brote_wording_get(s, key->name))
      key->label = brote_figure_print(figure, "%s", brote_wording_get(s, key->name));
  }
  for (BrotePanel *panel = figure->panels; panel < figure->panels + figure->n_panels; panel++) {
    reword_axis(sheet, &panel->x.title);
    reword_axis(sheet, &panel->y.title);
    reword_axis(sheet, &panel->scale_title);
    for (guint i = 0; i < panel->series->len; i++)
      reword(s, &((BroteSeries *)panel->series->pdata[i])->label);
  }
  const char *title = brote_wording_get_title(s, sheet->view->id);
  if (title && (sheet->request.caption || sheet->request.exported))
    brote_text_set(&figure->title, title);
}
