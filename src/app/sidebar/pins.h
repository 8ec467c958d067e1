/* The list of pinned runs. */
#pragma once

#include "app/controls/binding.h"

void brote_pins_show(GtkWidget *box,
                     BroteDocument *document); /* hides `box` while there are none */
