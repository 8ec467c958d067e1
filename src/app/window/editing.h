/* Changes to the scenario that no control owns: undo, pins, and converting the unit of time. */
#pragma once

#include "app/window/part.h"

void brote_editing_attach(const BroteHost *host);
