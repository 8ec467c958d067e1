/* Why a result looks wrong, in a sentence, and what cures it. */
#pragma once

#include "analysis/study.h"

/* Looks at β, and at the methods that have a bit in `methods`. */
void brote_diagnose(BroteStudy *study, guint methods, GPtrArray *notices);
