/* One window for one file. Each window is a process of its own, so it claims its file by holding a
 * name on the session bus. Without a bus nothing is claimed, and saving still notices a clash. */
#pragma once

#include "app/state/document.h"

/* Claims whichever file the document has, for as long as the document lives. */
void brote_claim_follow(BroteDocument *document);
/* Brings forward the window that has claimed `path`, if one has. Not for this window's own file. */
gboolean brote_claim_present_holder(const char *path);
