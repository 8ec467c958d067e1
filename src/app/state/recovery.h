/* Keeps a copy of unsaved work, so that it survives a crash or a kill. */
#pragma once

#include "app/state/document.h"

typedef struct BroteRecovery BroteRecovery;

BroteRecovery *brote_recovery_new(BroteDocument *document);
void brote_recovery_free(BroteRecovery *recovery); /* an orderly end: the copy goes */
/* Whether a Brote that is no longer running left work behind. */
gboolean brote_recovery_is_waiting(void);
/* Loads the newest such work into the document. */
gboolean brote_recovery_restore(BroteRecovery *recovery, GError **error);
