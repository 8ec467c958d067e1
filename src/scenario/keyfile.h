/* A key file as someone may have typed it. GKeyFile reads the values; this knows the line of each,
 * and which were never asked for, so that a refusal can name the line and the cause. */
#pragma once

#include "base/error.h"

typedef struct BroteKeyFile BroteKeyFile;

BroteKeyFile *brote_keyfile_new(const char *text, GError **error);
void brote_keyfile_free(BroteKeyFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteKeyFile, brote_keyfile_free)

/* The line of a key, or of the group itself if `key` is NULL. 0 if there is none. Asking makes the
 * name a known one: it is not left over, and may be suggested for a misspelt one. */
guint brote_keyfile_find(BroteKeyFile *file, const char *group, const char *key);
gboolean brote_keyfile_has_keys(const BroteKeyFile *file, const char *group);
GStrv brote_keyfile_list_keys(BroteKeyFile *file, const char *group); /* NULL without the group */

/* Each replaces what its owner holds, and leaves that alone if the key is absent. A text keeps the
 * spaces at its end, and a word does not. */
gboolean brote_keyfile_read_text(BroteKeyFile *file, const char *group, const char *key,
                                 char **owner, GError **error);
gboolean brote_keyfile_read_word(BroteKeyFile *file, const char *group, const char *key,
                                 char **owner, GError **error);
gboolean brote_keyfile_read_list(BroteKeyFile *file, const char *group, const char *key,
                                 GStrv *owner, GError **error);
/* Like a text, but a backslash that starts no escape stands for itself. */
char *brote_keyfile_dup_lenient(BroteKeyFile *file, const char *group, const char *key);

/* Refuses the first key that nobody asked for, in `group` or, if that is NULL, anywhere. */
gboolean brote_keyfile_check_used(BroteKeyFile *file, const char *group, GError **error);

/* All set `error` and give FALSE. A `line` of 0 is left out. `expected` is a phrase such as "a
 * number". */
gboolean brote_keyfile_refuse(guint line, GError **error, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
gboolean brote_keyfile_refuse_value(guint line, const char *key, const char *value,
                                    const char *expected, GError **error);
gboolean brote_keyfile_refuse_choice(guint line, const char *key, const char *value,
                                     const char *const *choices, GError **error);
/* For a key, or a group, that must be there. Points at its misspelling, if there is one. */
gboolean brote_keyfile_refuse_absent(BroteKeyFile *file, const char *group, const char *key,
                                     GError **error);
