/* Fitting, and keeping the fit current when the data file changes. */
#pragma once

#include "app/window/part.h"

void brote_fitting_attach(const BroteHost *host);
