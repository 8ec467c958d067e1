/* What headers mean, in English, Spanish, Portuguese, German, French and Italian. */
#pragma once

#include "cases/layout.h"

BroteWord brote_word_classify(const char *key); /* `key` is folded */
gboolean brote_word_is_total(const char *key);
/* What a series probably counts: "I", "R", "S", "new" or "cumulative". NULL if its name is silent.
 */
const char *brote_word_guess_meaning(const char *name);
