/* The lines that start with `at` or `when`. */
#pragma once

#include "model/reader.h"

/* Needs the definitions settled and the flows. Gives the model its events, and their moves. */
gboolean brote_events_lower(BroteReader *reader);
