/* The part of the import sheet that says what each series counts. */
#pragma once

#include <gtk/gtk.h>

#include "scenario/scenario.h"

typedef struct BroteImportSeries BroteImportSeries;

/* Adds to `box`. `earlier` may be NULL. `changed` is called with `data` after every answer. */
BroteImportSeries *brote_import_series_new(GtkWidget *box, const BroteModel *model,
                                           const BroteLayout *layout, const BroteQuery *earlier,
                                           void (*changed)(gpointer), gpointer data);
void brote_import_series_free(BroteImportSeries *series);
/* Uses this series and no other. It need not be among those listed. */
void brote_import_series_choose(BroteImportSeries *series, const char *name);
/* That column is something else. If it was in use, the next likeliest takes its place. */
void brote_import_series_release(BroteImportSeries *series, const char *name);
gboolean brote_import_series_fill(const BroteImportSeries *series, BroteQuery *query,
                                  GError **error);
/* Where the meaning is still a guess, takes the one that the numbers suggest. */
void brote_import_series_learn(BroteImportSeries *series, const BroteCases *cases);
const char *brote_import_describe_meaning(const BroteModel *model, const char *meaning);
