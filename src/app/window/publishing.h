/* The scenario as a whole: reports, scripts, and its model as text. */
#pragma once

#include "app/window/part.h"

void brote_publishing_attach(const BroteHost *host);
