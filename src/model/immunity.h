/* Who is susceptible, who is protected, and which group each belongs to. */
#pragma once

#include "model/links.h"

/* Needs the infection read. Sets `susceptible`, `immune`, `gone`, `homes`, `waiting` and
 * `vaccinated`. */
void brote_immunity_read(BroteModel *model, const BroteLink *links);
