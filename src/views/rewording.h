/* Applies the scenario's own words and hidden entries to a figure that a view has built. */
#pragma once

#include "views/sheet.h"

void brote_sheet_reword(BroteSheet *sheet);
