/* The questions of the import sheet, and the query that their answers make. */
#pragma once

#include <gtk/gtk.h>

#include "scenario/scenario.h"

typedef struct BroteImportForm BroteImportForm;

/* Fills `box`. `changed` is called with `data` after every answer. */
BroteImportForm *brote_import_form_new(GtkWidget *box, const BroteScenario *scenario,
                                       BroteLayout *layout, const BroteQuery *earlier,
                                       void (*changed)(gpointer), gpointer data);
void brote_import_form_free(BroteImportForm *form);
BroteQuery *brote_import_form_build(const BroteImportForm *form, GError **error);
gboolean brote_import_form_get_rest(const BroteImportForm *form);
/* Tells the form what was read, so that it shows its guess at the meaning and the dates. */
void brote_import_form_learn(BroteImportForm *form, const BroteCases *cases);
