/* The table that compares the scenario's fit with the pinned ones. */
#pragma once

#include "views/sheet.h"

gboolean brote_tabulate_fits(BroteSheet *sheet, GError **error);
