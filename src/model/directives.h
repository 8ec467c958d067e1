/* The lines that describe a model without changing its equations: titles, labels, ranges, roles. */
#pragma once

#include "model/reader.h"

gboolean brote_directive_apply(BroteReader *reader, const BroteStatement *statement);
