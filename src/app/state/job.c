#include "app/state/job.h"

#include <gio/gio.h>

struct BroteJob {
  const BroteJobClass *class;
  gpointer data;
  BroteJob **slot; /* NULL once abandoned */
  BroteProgress progress;
  GError *error;
};

static void run(GTask *task, gpointer source G_GNUC_UNUSED, gpointer data,
                GCancellable *cancellable G_GNUC_UNUSED) {
  BroteJob *job = data;
  g_task_return_boolean(task, job->class->run(job->data, &job->progress, &job->error));
}

static void finish(GObject *source G_GNUC_UNUSED, GAsyncResult *result G_GNUC_UNUSED,
                   gpointer data) {
  BroteJob *job = data;
  if (job->slot) {
    *job->slot = NULL;
    job->class->finish(job->data, job->error);
  }
  job->class->free(job->data);
  g_clear_error(&job->error);
  g_free(job);
}

void brote_job_start(BroteJob **slot, const BroteJobClass *class, gpointer data) {
  brote_job_abandon(slot);
  *slot = g_new(BroteJob, 1);
  **slot = (BroteJob){.class = class, .data = data, .slot = slot};
  /* No GCancellable: it would drop the result, and a stopped fit still has one. */
  g_autoptr(GTask) task = g_task_new(NULL, NULL, finish, *slot);
  g_task_set_task_data(task, *slot, NULL);
  g_task_run_in_thread(task, run);
}

void brote_job_abandon(BroteJob **slot) {
  if (!*slot)
    return;
  brote_progress_stop(&(*slot)->progress);
  (*slot)->slot = NULL;
  *slot = NULL;
}

BroteProgress *brote_job_get_progress(BroteJob *job) {
  return job ? &job->progress : NULL;
}
