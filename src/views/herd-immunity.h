/* The threshold of herd immunity on the curves, and the infections that come after it. */
#pragma once

#include "views/sheet.h"

void brote_add_herd_immunity(BroteStudy *study, BroteSheet *sheet, BrotePanel *panel);
