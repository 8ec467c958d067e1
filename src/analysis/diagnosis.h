/* Why a result looks wrong, in a sentence, and what cures it. */
#pragma once

#include "analysis/study.h"

/* Looks for slips in the scenario, and at the methods that have a bit in `methods`. */
void brote_diagnose(BroteStudy *study, guint methods, GPtrArray *notices);
/* The same, but silent about a run that follows the reference's path and is only late or early. */
void brote_diagnose_path(BroteStudy *study, guint methods, GPtrArray *notices);
