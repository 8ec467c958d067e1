/* Where the flows can take people. */
#pragma once

#include "model/model.h"

/* The compartments that one or more flows lead to from `start`, never going on from `stops`. */
BroteSet brote_downstream_of(const BroteModel *model, BroteSet start, BroteSet stops);
BroteSet brote_downstream_get_at_risk(const BroteModel *model); /* those that an infection leaves */
