/* Says, while the model's text has a mistake, that the last good model is running. */
#pragma once

#include "app/controls/binding.h"

GtkWidget *brote_mistake_bar_new(BroteDocument *document);
