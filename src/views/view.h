/* The list of views. The window and brote-cli show the same ones. */
#pragma once

#include "views/sheet.h"

extern const BroteView brote_views[];             /* ends with a NULL id */
const BroteView *brote_view_find(const char *id); /* NULL if there is none */
const BroteView *brote_view_of(const BroteScenario *scenario);

BroteSheet *brote_sheet_build(BroteScenario *scenario, const BroteView *view, BroteRequest request,
                              BroteProgress *progress);
