/* What each part of a model means for the epidemic, worked out from its flows. */
#pragma once

#include "model/model.h"

/* Fills in whatever the text left unsaid: who is infected, which flows infect, usual labels. */
void brote_roles_assign(BroteModel *model);
