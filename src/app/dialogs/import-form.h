/* The questions of the import sheet, and the query that their answers make. */
#pragma once

#include <gtk/gtk.h>

#include "scenario/scenario.h"

typedef struct BroteImportForm BroteImportForm;

/* What the user can say by pointing at a cell, or in answer to a question. */
typedef enum {
  BROTE_POINT_TIME,
  BROTE_POINT_YEAR,
  BROTE_POINT_MONTH,
  BROTE_POINT_WEEK,
  BROTE_POINT_COUNTS,     /* the series called `text` */
  BROTE_POINT_KEEP,       /* only the rows with `text` in the column; NULL for its first value */
  BROTE_POINT_ADD,        /* the rows that differ in the column are parts of one whole */
  BROTE_POINT_COUNT_ROWS, /* each is one case */
  /* These change the layout, and so call for a new form. */
  BROTE_POINT_HEADER,
  BROTE_POINT_TIMES_ACROSS,
  BROTE_POINT_NO_HEADER,
} BrotePointing;

/* Fills `box`. `changed` is called with `data` after every answer. */
BroteImportForm *brote_import_form_new(GtkWidget *box, const BroteScenario *scenario,
                                       BroteLayout *layout, const BroteQuery *earlier,
                                       void (*changed)(gpointer), gpointer data);
void brote_import_form_free(BroteImportForm *form);
/* Sets the controls to say so. `column` is one of the layout's, where one is meant. */
void brote_import_form_point(BroteImportForm *form, BrotePointing what, int column,
                             const char *text);
/* NULL without an error if it is too early to tell. The layout's own choices are left unset. */
BroteQuery *brote_import_form_build(const BroteImportForm *form, GError **error);
gboolean brote_import_form_get_rest(const BroteImportForm *form);
/* Tells the form what was read, so that it shows its guess at the meaning and the dates. */
void brote_import_form_learn(BroteImportForm *form, const BroteCases *cases);
