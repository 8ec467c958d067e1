#include "scenario/keyfile.h"

#include <string.h>

#include "base/text.h"

#define LONGEST_QUOTE 40

/* A group, or a key in one. */
typedef struct {
  char *group, *key; /* `key` is NULL for the group itself */
  guint line;        /* 0 if it was asked for, and the file does not have it */
  gboolean known;
} Name;

struct BroteKeyFile {
  GKeyFile *values;
  GPtrArray *names;  /* the file's in its order, then the absent ones */
  GHashTable *index; /* a set of the same */
};

static guint name_hash(gconstpointer pointer) {
  const Name *name = pointer;
  return 31 * g_str_hash(name->group) + (name->key ? g_str_hash(name->key) : 0);
}

static gboolean name_equal(gconstpointer one, gconstpointer other) {
  const Name *a = one, *b = other;
  return g_str_equal(a->group, b->group) && g_strcmp0(a->key, b->key) == 0;
}

static void name_free(gpointer pointer) {
  Name *name = pointer;
  g_free(name->group);
  g_free(name->key);
  g_free(name);
}

/* Adds the name if it is new. */
static Name *get_name(BroteKeyFile *file, const char *group, const char *key) {
  Name *name =
      g_hash_table_lookup(file->index, &(Name){.group = (char *)group, .key = (char *)key});
  if (name)
    return name;
  name = g_new(Name, 1);
  *name = (Name){.group = g_strdup(group), .key = g_strdup(key)};
  g_ptr_array_add(file->names, name);
  g_hash_table_add(file->index, name);
  return name;
}

static char *dup_start(const char *text) {
  if (g_utf8_strlen(text, -1) <= LONGEST_QUOTE)
    return g_strdup(text);
  g_autofree char *start = g_utf8_substring(text, 0, LONGEST_QUOTE);
  return g_strconcat(start, "…", NULL);
}

gboolean brote_keyfile_refuse(guint line, GError **error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *cause = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  return line ? brote_fail(error, _("Line %u: %s"), line, cause) : brote_fail(error, "%s", cause);
}

gboolean brote_keyfile_refuse_value(guint line, const char *key, const char *value,
                                    const char *expected, GError **error) {
  g_autofree char *start = dup_start(value);
  return brote_keyfile_refuse(line, error, _("“%s” needs %s, not “%s”"), key, expected, start);
}

gboolean brote_keyfile_refuse_choice(guint line, const char *key, const char *value,
                                     const char *const *choices, GError **error) {
  g_autofree char *start = dup_start(value);
  g_autofree char *list = g_strjoinv(", ", (GStrv)choices);
  return brote_keyfile_refuse(line, error, _("“%s” cannot be “%s”. Choose from: %s"), key, start,
                              list);
}

static gboolean load(GKeyFile *values, const char *text) {
  return g_key_file_load_from_data(values, text, (gsize)-1, G_KEY_FILE_KEEP_TRANSLATIONS, NULL);
}

/* GKeyFile does not say which line it could not read, so it is given them one by one. */
static gboolean check_syntax(const char *text, guint line, gboolean in_group, GError **error) {
  g_autoptr(GKeyFile) trial = g_key_file_new();
  g_autofree char *whole = g_strconcat(in_group ? "[first]\n[group]\n" : "", text, NULL);
  if (load(trial, whole))
    return TRUE;
  g_autofree char *start = dup_start(text);
  return in_group ? brote_keyfile_refuse(line, error,
                                         _("“%s” is neither key=value, a [group] nor a # comment. "
                                           "A text stays on one line, with %s for each break"),
                                         start, "\\n")
                  : brote_keyfile_refuse(line, error,
                                         _("This is not a Brote scenario, or it is damaged: it "
                                           "starts with “%s” instead of [brote]"),
                                         start);
}

/* A group may go on further down, but a key has one value. */
static gboolean add_key(BroteKeyFile *file, const Name *group, guint group_line, const char *key,
                        guint line, GError **error) {
  Name *name = get_name(file, group->group, key);
  if (name->line && name->line < group_line)
    return brote_keyfile_refuse(group_line, error,
                                _("[%s] is already on line %u, and both give “%s” (lines %u and "
                                  "%u). Remove or renumber one"),
                                group->group, group->line, key, name->line, line);
  if (name->line)
    return brote_keyfile_refuse(line, error, _("“%s” is already given on line %u. Keep only one"),
                                key, name->line);
  name->line = line;
  return TRUE;
}

static gboolean index_lines(BroteKeyFile *file, const char *text, gboolean loaded, GError **error) {
  Name *group = NULL;
  guint group_line = 0;
  for (guint line = 1; *text; line++) {
    const gsize length = strcspn(text, "\n");
    g_autofree char *own = g_strchug(g_strndup(text, length));
    text += length + (text[length] != '\0');
    if (!*own || *own == '#')
      continue;
    if (!loaded && !check_syntax(own, line, group != NULL, error))
      return FALSE;
    const gboolean opens_group = *own == '[';
    own[strcspn(own, opens_group ? "]" : "=")] = '\0';
    if (opens_group) {
      group = get_name(file, own + 1, NULL);
      group->line = group->line ? group->line : line;
      group_line = line;
    } else if (group && !add_key(file, group, group_line, g_strchomp(own), line, error)) {
      return FALSE;
    }
  }
  return loaded || brote_fail(error, _("This is not a Brote scenario, or it is damaged"));
}

BroteKeyFile *brote_keyfile_new(const char *text, GError **error) {
  g_autoptr(BroteKeyFile) file = g_new(BroteKeyFile, 1);
  *file = (BroteKeyFile){g_key_file_new(), g_ptr_array_new_with_free_func(name_free),
                         g_hash_table_new(name_hash, name_equal)};
  const gboolean read =
      g_utf8_validate(text, -1, NULL)
          ? index_lines(file, text, load(file->values, text), error)
          : brote_fail(error, _("This is not a Brote scenario, or it is damaged"));
  return read ? g_steal_pointer(&file) : NULL;
}

void brote_keyfile_free(BroteKeyFile *file) {
  g_key_file_unref(file->values);
  g_hash_table_unref(file->index);
  g_ptr_array_unref(file->names);
  g_free(file);
}

guint brote_keyfile_find(BroteKeyFile *file, const char *group, const char *key) {
  get_name(file, group, NULL)->known = TRUE;
  Name *name = get_name(file, group, key);
  name->known = TRUE;
  return name->line;
}

gboolean brote_keyfile_has_keys(const BroteKeyFile *file, const char *group) {
  g_auto(GStrv) keys = g_key_file_get_keys(file->values, group, NULL, NULL);
  return keys && *keys;
}

GStrv brote_keyfile_list_keys(BroteKeyFile *file, const char *group) {
  return brote_keyfile_find(file, group, NULL)
             ? g_key_file_get_keys(file->values, group, NULL, NULL)
             : NULL;
}

static gboolean refuse_backslash(guint line, const char *key, GError **error) {
  return brote_keyfile_refuse(line, error,
                              _("“%s” has a single backslash. Write each one twice, as in "
                                "C:\\\\Users; %s starts a new line"),
                              key, "\\n");
}

gboolean brote_keyfile_read_text(BroteKeyFile *file, const char *group, const char *key,
                                 char **owner, GError **error) {
  const guint line = brote_keyfile_find(file, group, key);
  if (!line)
    return TRUE;
  g_autoptr(GError) cause = NULL;
  g_free(*owner);
  *owner = g_key_file_get_string(file->values, group, key, &cause);
  return !cause || refuse_backslash(line, key, error);
}

gboolean brote_keyfile_read_word(BroteKeyFile *file, const char *group, const char *key,
                                 char **owner, GError **error) {
  if (!brote_keyfile_read_text(file, group, key, owner, error))
    return FALSE;
  if (*owner)
    g_strstrip(*owner);
  return TRUE;
}

gboolean brote_keyfile_read_list(BroteKeyFile *file, const char *group, const char *key,
                                 GStrv *owner, GError **error) {
  const guint line = brote_keyfile_find(file, group, key);
  if (!line)
    return TRUE;
  g_autofree char *raw = g_key_file_get_value(file->values, group, key, NULL);
  /* Spaces after the last semicolon would count as one more item. */
  if (raw && g_str_has_suffix(g_strchomp(raw), ";"))
    g_key_file_set_value(file->values, group, key, raw);
  g_strfreev(*owner);
  *owner = g_key_file_get_string_list(file->values, group, key, NULL, NULL);
  return *owner || refuse_backslash(line, key, error);
}

char *brote_keyfile_dup_lenient(BroteKeyFile *file, const char *group, const char *key) {
  char *text = g_key_file_get_string(file->values, group, key, NULL);
  return text ? text : g_key_file_get_value(file->values, group, key, NULL);
}

/* The last number in a name such as "pin 1 measure 3", or 0. `stem` is the length before it. */
static guint64 find_number(const char *name, gsize *stem) {
  *stem = strlen(name);
  while (*stem > 0 && !g_ascii_isdigit(name[*stem - 1]))
    --*stem;
  while (*stem > 0 && g_ascii_isdigit(name[*stem - 1]))
    --*stem;
  return g_ascii_strtoull(name + *stem, NULL, 10);
}

/* Whether the reading stopped at `absent`, and so never came to `stray` of the same sequence. */
static gboolean is_gap_before(const char *absent, const char *stray) {
  gsize stem = 0, stray_stem = 0;
  const guint64 number = find_number(absent, &stem);
  return number > 0 && find_number(stray, &stray_stem) > number && stem == stray_stem &&
         strncmp(absent, stray, stem) == 0 && (stem == 0 || absent[stem - 1] == ' ');
}

static gboolean refuse_group(const BroteKeyFile *file, const Name *stray, GError **error) {
  g_autoptr(GPtrArray) known = g_ptr_array_new();
  const char *gap = NULL;
  for (guint i = 0; i < file->names->len; i++) {
    const Name *name = file->names->pdata[i];
    if (name->key || !name->known)
      continue;
    g_ptr_array_add(known, name->group);
    gap = !name->line && is_gap_before(name->group, stray->group) ? name->group : gap;
  }
  g_ptr_array_add(known, NULL);
  const char *nearest = brote_text_nearest(stray->group, (const char *const *)known->pdata);
  g_autofree char *start = dup_start(stray->group);
  if (gap)
    return brote_keyfile_refuse(
        stray->line, error, _("There is [%s] but no [%s]. Number them without gaps"), start, gap);
  return nearest ? brote_keyfile_refuse(stray->line, error,
                                        _("The group [%s] is unknown. Did you mean [%s]?"), start,
                                        nearest)
                 : brote_keyfile_refuse(stray->line, error, _("The group [%s] is unknown"), start);
}

static gboolean refuse_key(const BroteKeyFile *file, const Name *stray, GError **error) {
  g_autoptr(GPtrArray) known = g_ptr_array_new();
  g_autofree char *start = dup_start(stray->key);
  const char *home = NULL;
  for (guint i = 0; i < file->names->len; i++) {
    const Name *name = file->names->pdata[i];
    if (!name->key || !name->known)
      continue;
    if (!g_str_equal(name->group, stray->group))
      home = !home && g_str_equal(name->key, stray->key) ? name->group : home;
    else if (!name->line && is_gap_before(name->key, stray->key))
      return brote_keyfile_refuse(stray->line, error,
                                  _("[%s] has a line “%s” but no “%s”. Number them without gaps"),
                                  stray->group, start, name->key);
    else
      g_ptr_array_add(known, name->key);
  }
  g_ptr_array_add(known, NULL);
  const char *nearest = brote_text_nearest(stray->key, (const char *const *)known->pdata);
  if (home)
    return brote_keyfile_refuse(stray->line, error,
                                _("“%s” belongs in a group such as [%s], not in [%s]"), start, home,
                                stray->group);
  return nearest ? brote_keyfile_refuse(stray->line, error,
                                        _("“%s” is unknown in [%s]. Did you mean “%s”?"), start,
                                        stray->group, nearest)
                 : brote_keyfile_refuse(stray->line, error, _("“%s” is unknown in [%s]"), start,
                                        stray->group);
}

gboolean brote_keyfile_check_used(BroteKeyFile *file, const char *group, GError **error) {
  for (guint i = 0; i < file->names->len; i++) {
    const Name *name = file->names->pdata[i];
    if (!name->line)
      break;
    if (name->known || !name->key || (group && !g_str_equal(name->group, group)))
      continue;
    const Name *own_group = get_name(file, name->group, NULL);
    return own_group->known ? refuse_key(file, name, error) : refuse_group(file, own_group, error);
  }
  return TRUE;
}

gboolean brote_keyfile_refuse_absent(BroteKeyFile *file, const char *group, const char *key,
                                     GError **error) {
  g_autoptr(GPtrArray) strays = g_ptr_array_new();
  for (guint i = 0; i < file->names->len; i++) {
    const Name *name = file->names->pdata[i];
    const gboolean comparable = key ? name->key && g_str_equal(name->group, group) : !name->key;
    if (!name->known && comparable)
      g_ptr_array_add(strays, key ? name->key : name->group);
  }
  g_ptr_array_add(strays, NULL);
  const char *typed = brote_text_nearest(key ? key : group, (const char *const *)strays->pdata);
  if (typed)
    return key ? refuse_key(file, get_name(file, group, typed), error)
               : brote_keyfile_refuse(get_name(file, typed, NULL)->line, error,
                                      _("The group [%s] is missing. Is it misspelt as [%s]?"),
                                      group, typed);
  return key ? brote_keyfile_refuse(brote_keyfile_find(file, group, NULL), error,
                                    _("[%s] needs “%s”"), group, key)
             : brote_fail(error, _("The group [%s] is missing"), group);
}
