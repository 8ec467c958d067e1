/* Getting about: pages, views, zoom and help. */
#pragma once

#include "app/pages/results.h"
#include "app/window/part.h"

void brote_navigation_attach(const BroteHost *host, BroteResults *results);
