/* What the window-*.c files share. Each adds the actions of one job. */
#pragma once

#include "app/state/file-watch.h"
#include "app/state/job.h"
#include "app/state/recovery.h"
#include "app/widgets/toast.h"
#include "app/window/window.h"

struct _BroteWindow {
  AdwApplicationWindow parent;
  GtkWidget *header, *toasts, *paned, *sidebar, *busy, *busy_label, *busy_bar;
  BroteResults *results;
  BroteDocument *document;
  GPtrArray *details;                /* widgets that presentation mode hides */
  char last_view[BROTE_N_PAGES][24]; /* each page comes back as it was left */
  GtkWidget *toast, *open;
  GtkFileChooserNative *chooser; /* held until it answers */
  BroteJob *job;
  const char *job_name;
  guint busy_timer, busy_ticks;
  GtkWidget *notes, *lectern, *clock_bar, *clock_label;
  GtkAdjustment *clock; /* the share of the duration that has been played */
  guint player;
  gint64 last_frame;
  GMenu *recent;
  gboolean restarts; /* once it has closed */
  GtkWindow *editor; /* weak */
  BroteRecovery *recovery;
  BroteFileWatch *watch; /* of the data file */
  BroteLayout *layout;   /* of the data last read, which may have been pasted */
};

typedef void (*BroteActivate)(BroteWindow *self, GVariant *parameter);

typedef struct {
  const char *name;
  BroteActivate activate; /* of a toggle, it gets the new state */
  const char *type;       /* of its parameter, or NULL */
  gboolean toggles;
} BroteAction;

void brote_window_add_actions(BroteWindow *self, const BroteAction *actions, gsize count);
GSimpleAction *brote_window_get_action(BroteWindow *self, const char *name);
void brote_window_offer(BroteWindow *self, const char *text, const char *button,
                        const char *action);
void brote_window_start_job(BroteWindow *self, const char *name, const BroteJobClass *class,
                            gpointer data);

/* Asks for a file: to save under `name`, or to open if that is NULL. `endings` is as "csv txt".
 * `data` is freed after the answer, and `chosen` not called if there is none. */
typedef void (*BroteChosen)(BroteWindow *self, const char *path, gpointer data);
void brote_window_choose(BroteWindow *self, const char *title, const char *name, const char *kind,
                         const char *endings, BroteChosen chosen, gpointer data,
                         GDestroyNotify free_data);

void brote_window_init_files(BroteWindow *self);
void brote_window_init_export(BroteWindow *self);
void brote_window_init_data(BroteWindow *self);
void brote_window_init_fit(BroteWindow *self);
void brote_window_init_class(BroteWindow *self);
void brote_window_init_whole(BroteWindow *self);
void brote_window_import(BroteWindow *self, const char *path);
void brote_window_import_text(BroteWindow *self, const char *text);
void brote_window_say_written(BroteWindow *self, const char *path, const GError *error);
/* So that the arrow keys move the first one at once. */
void brote_window_focus_sliders(BroteWindow *self);
/* Takes in what is still being typed, in a field or in the model editor. */
void brote_window_settle(BroteWindow *self);
