/* Playing time forward, and freezing the plot while a class guesses. */
#pragma once

#include "app/pages/results.h"
#include "app/window/part.h"

/* Adds its time bar to `overlay`. */
void brote_playback_attach(const BroteHost *host, BroteResults *results, GtkOverlay *overlay);
