/* From statements to a model: groups are expanded, and equations become flows. */
#pragma once

#include "model/reader.h"

/* Needs the model's statements. Gives it all but its roles and its program. */
gboolean brote_lower(BroteReader *reader);
