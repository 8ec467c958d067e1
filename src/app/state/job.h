/* A long job (an import, a fit, an export) on a thread of its own, beside the live worker. */
#pragma once

#include "base/work.h"

typedef struct BroteJob BroteJob;

typedef struct {
  gboolean (*run)(gpointer data, BroteProgress *progress, GError **error); /* on the thread */
  void (*finish)(gpointer data, const GError *error); /* in the main loop, also after a stop */
  GDestroyNotify free;
} BroteJobClass;

/* `*slot` holds the job while it runs. A job that was there is abandoned. */
void brote_job_start(BroteJob **slot, const BroteJobClass *class, gpointer data);
void brote_job_abandon(BroteJob **slot);              /* stops it, and it never finishes */
BroteProgress *brote_job_get_progress(BroteJob *job); /* NULL for NULL */
