/* Exporting what is on screen. The sheet is built again, in full and off the main thread. */
#pragma once

#include "app/pages/results.h"
#include "app/window/part.h"

void brote_exporting_attach(const BroteHost *host, BroteResults *results);
