/* The key figures above the plot. */
#pragma once

#include "app/widgets/basics.h"
#include "views/sheet.h"

GtkWidget *brote_headline_new(void);
/* While `steady`, a tile only grows, so that its neighbours do not tremble in a drag. */
void brote_headline_show(GtkWidget *headline, const BroteSheet *sheet, gboolean steady);
