#include "views/scenario-export.h"

#include <string.h>

#include "base/text.h"
#include "scenario/model-text.h"
#include "scenario/store.h"
#include "views/report.h"
#include "views/script.h"
#include "views/typeset.h"

enum { PDF, HTML, PYTHON, R, LATEX, MODEL };
const char *const brote_scenario_export_endings[] = {"pdf", "html",  "py",    "r",
                                                     "tex", "model", "brote", NULL};

GBytes *brote_scenario_export_build(BroteScenario *s, const char *ending, BroteProgress *progress,
                                    GError **error) {
  g_autofree char *lower = g_ascii_strdown(ending, -1);
  const int kind = brote_text_index(lower, brote_scenario_export_endings);
  if (kind == PDF || kind == HTML)
    return brote_report_build(s, kind == PDF ? BROTE_REPORT_PDF : BROTE_REPORT_HTML, progress,
                              error);
  char *text = kind == PYTHON || kind == R
                   ? brote_script_write(s, kind == R ? BROTE_R : BROTE_PYTHON)
               : kind == LATEX ? brote_typeset_latex(s)
               : kind == MODEL ? brote_scenario_dup_model_text(s)
                               : brote_scenario_to_text(s);
  return g_bytes_new_take(text, strlen(text));
}
