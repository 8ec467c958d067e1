/* What the parts of a window have in common. A part owns its state and its actions, and knows of
 * the window only what it is handed here. */
#pragma once

#include "app/state/document.h"
#include "app/window/busy-bar.h"

typedef struct {
  GtkWindow *window;
  BroteDocument *document;
  GtkWidget *toast;
  BroteBusyBar *busy;
} BroteHost;

/* The first member of every part. */
typedef struct {
  BroteHost host;
  GSimpleActionGroup *actions;
} BrotePart;

typedef struct {
  const char *name;
  GCallback activate; /* void (Part *, GVariant *). Of a toggle, it gets the new state. */
  const char *type;   /* of its parameter, or NULL */
  gboolean toggles;
} BroteAction;

/* A zeroed part of `size` bytes, whose `actions` (up to one without a name) appear as “win.…”.
 * `close`, if any, is called when the window closes; the memory lasts as long as the window's. */
gpointer brote_part_new(const BroteHost *host, gsize size, const BroteAction *actions,
                        GCallback close);
GSimpleAction *brote_part_get_action(const BrotePart *part, const char *name);
void brote_part_toggle(const BrotePart *part, const char *name, gboolean on);

void brote_part_say(const BrotePart *part, const char *text);
void brote_part_offer(const BrotePart *part, const char *text, const char *button,
                      const char *action);
void brote_part_say_written(const BrotePart *part, const char *path, const GError *error);
/* Takes in what is still being typed, in a field or in the model editor. */
void brote_part_settle(const BrotePart *part);
/* Takes `data`. One job runs at a time; a second is refused with a message. */
void brote_part_start_job(const BrotePart *part, const char *name, const BroteJobClass *class,
                          gpointer data);
