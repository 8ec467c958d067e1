/* The import sheet: the guesses about a table, open to change, beside its cells and a live preview
 * of the result. */
#pragma once

#include <gtk/gtk.h>

#include "scenario/scenario.h"

typedef struct {
  BroteLayout *layout;
  const BroteQuery *query;
  const BroteCases *cases;
  gboolean rest, asked;
} BroteImported;

typedef void (*BroteImportDone)(const BroteImported *imported, gpointer data);

/* `earlier` is a query to start from, or NULL. */
void brote_import_ask(GtkWidget *parent, const BroteScenario *scenario, BroteLayout *layout,
                      const BroteQuery *earlier, BroteImportDone done, gpointer data);
