/* Small helpers for names that people type. */
#pragma once

#include <glib.h>

/* Lower case, without accents or repeated spaces: equal keys mean the same name. */
char *brote_text_fold(const char *text);
/* The name that `typed` most resembles, or NULL if none is close. `names` ends with NULL. */
const char *brote_text_nearest(const char *typed, const char *const *names);
int brote_text_index(const char *name, const char *const *names); /* −1 if absent */
/* Replaces the string that `owner` holds with a copy of `text`. */
void brote_text_set(char **owner, const char *text);
/* Appends `item`, after `separator` unless it is the first. */
void brote_text_join(GString *list, const char *separator, const char *item);
