/* A question before work is lost. AdwMessageDialog makes GTK 4.18 log warnings, and its successor
 * is too new for Debian 12. */
#pragma once

#include <gtk/gtk.h>

typedef enum { BROTE_CANCELLED, BROTE_GO_AHEAD, BROTE_TAKE_ADVICE } BroteAnswer;

typedef struct {
  const char *heading, *body;
  const char *destructive, *advised; /* the two buttons beside Cancel, with their mnemonics */
  void (*answered)(BroteAnswer answer, gpointer data);
} BroteQuestion;

/* `answered` is called once, after the dialog has gone, and so may destroy `parent`. */
void brote_question_ask(GtkWidget *parent, const BroteQuestion *question, gpointer data);
