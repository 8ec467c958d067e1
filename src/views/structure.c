/* The model itself: its flow diagram and equations. */
#include "views/builders.h"
#include "views/parts.h"
#include "views/typeset.h"

gboolean brote_build_diagram(BroteStudy *study, BroteSheet *sheet, GError **error G_GNUC_UNUSED) {
  const BroteModel *model = study->scenario->model;
  sheet->figure->diagram = brote_typeset_diagram(study->scenario, FALSE);
  if (model->about && *model->about)
    brote_note(sheet, "%s", _(model->about));
  if (study->scenario->measures->len)
    brote_note(sheet, _("Measures act on top of these equations."));
  if (sheet->request.table)
    brote_tabulate_values(sheet->table, study->scenario);
  return TRUE;
}
