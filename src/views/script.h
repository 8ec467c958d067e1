/* The scenario as a program that prints its reference solution as CSV. */
#pragma once

#include "scenario/scenario.h"

typedef enum { BROTE_PYTHON, BROTE_R } BroteLanguage;

char *brote_script_write(const BroteScenario *scenario, BroteLanguage language);
