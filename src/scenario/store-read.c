/* Every key is removed as it is read. Whatever is left was not understood, and the file is
 * refused rather than opened in part. */
#include <math.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "scenario/fields.h"
#include "scenario/fingerprint.h"
#include "scenario/store.h"

static char *take(GKeyFile *file, const char *group, const char *key) {
  g_autoptr(GError) error = NULL;
  g_autofree char *text = g_key_file_get_string(file, group, key, &error);
  if (error)
    return NULL;
  g_key_file_remove_key(file, group, key, NULL);
  return g_steal_pointer(&text);
}

static char *read_lines(GKeyFile *file, const char *group) {
  GString *text = g_string_new(NULL);
  for (guint i = 1;; i++) {
    char key[16];
    g_snprintf(key, sizeof key, "%u", i);
    g_autofree char *line = take(file, group, key);
    if (!line)
      return g_string_free(text, FALSE);
    g_string_append_printf(text, i > 1 ? "\n%s" : "%s", line);
  }
}

static gboolean read_doubts(GKeyFile *file, const char *group, BroteScenario *s, GError **error) {
  for (guint i = 1; i < s->model->n_symbols; i++) {
    const BroteField doubt[] = {{.key = s->model->symbols[i].name,
                                 .kind = BROTE_FIELD_CHOICE,
                                 .choices = brote_doubt_names},
                                {0}};
    if (!brote_fields_read(file, group, doubt, &s->roles[i].doubt, s->model, error))
      return FALSE;
    s->roles[i].doubted = s->values[i];
  }
  return brote_fields_read(file, group, brote_doubt_fields, s, s->model, error);
}

/* Format 1 has no doubts, but a fit left no interval for what it could not determine. */
static void derive_doubts(BroteScenario *s) {
  if (s->n_intervals < 4 || !brote_fit_is_current(s))
    return;
  const guint r0 = s->n_intervals - 4, growth = s->n_intervals - 2;
  for (guint i = 1, next = 0; i < s->model->n_symbols && next < r0; i++) {
    if (!s->roles[i].estimate)
      continue;
    if (isnan(s->intervals[next]))
      s->roles[i].doubt = BROTE_DOUBT_UNDETERMINED;
    next += 2;
  }
  s->r0_doubt = isnan(s->intervals[r0]) ? BROTE_DOUBT_UNDETERMINED : BROTE_DOUBT_NONE;
  s->growth_doubt = isnan(s->intervals[growth]) ? BROTE_DOUBT_UNDETERMINED : BROTE_DOUBT_NONE;
}

static BroteModel *read_model(GKeyFile *file, const char *group, GError **error) {
  g_autofree char *builtin = take(file, group, "built-in");
  g_autofree char *text =
      builtin ? brote_bundle_dup_text("models", builtin, ".model") : read_lines(file, group);
  if (!text) {
    brote_fields_refuse(group, "built-in", builtin, error);
    return NULL;
  }
  BroteModel *model = brote_model_parse(text, NULL, error);
  if (!model)
    g_prefix_error(error, "[%s] ", group);
  return model;
}

static void read_texts(GKeyFile *file, const char *group, BroteScenario *s) {
  g_auto(GStrv) keys = g_key_file_get_keys(file, group, NULL, NULL);
  for (guint i = 0; keys && keys[i]; i++) {
    char *text = take(file, group, keys[i]);
    if (text)
      g_hash_table_insert(s->texts, g_strdup(keys[i]), text);
  }
}

static BroteScenario *read_run(GKeyFile *file, const char *prefix, GError **error) {
  g_autoptr(GString) group = g_string_new(NULL);
  g_string_printf(group, "%smodel", prefix);
  g_autoptr(BroteModel) model = read_model(file, group->str, error);
  if (!model)
    return NULL;
  g_autoptr(BroteScenario) s = brote_scenario_new(model);
  g_string_printf(group, "%stext", prefix);
  read_texts(file, group->str, s);
  g_string_printf(group, "%svalues", prefix);
  for (guint i = 1; i < model->n_symbols; i++) {
    const BroteField value[] = {{.key = model->symbols[i].name, .kind = BROTE_FIELD_NUMBER}, {0}};
    if (!brote_fields_read(file, group->str, value, &s->values[i], model, error))
      return NULL;
  }
  g_string_printf(group, "%sdoubts", prefix);
  if (!read_doubts(file, group->str, s, error))
    return NULL;
  g_string_printf(group, "%sscenario", prefix);
  if (!brote_fields_read(file, group->str, brote_scenario_fields, s, model, error))
    return NULL;
  for (guint i = 1; i <= BROTE_MAX_MEASURES + 1; i++) {
    BroteMeasure measure = {.symbol = BROTE_VACCINATION};
    g_string_printf(group, "%smeasure %u", prefix, i);
    if (!g_key_file_has_group(file, group->str))
      break;
    if (!brote_fields_read(file, group->str, brote_measure_fields, &measure, model, error))
      return NULL;
    g_array_append_val(s->measures, measure);
  }
  return brote_scenario_check(s, error) ? g_steal_pointer(&s) : NULL;
}

/* A list of names as bits. Without the key, `set` stays. */
static gboolean read_set(GKeyFile *file, const char *key, const char *const *names, guint64 *set,
                         GError **error) {
  g_auto(GStrv) list = g_key_file_get_string_list(file, "display", key, NULL, NULL);
  if (!list)
    return TRUE;
  *set = 0;
  for (guint i = 0; list[i]; i++) {
    const int index = brote_text_index(list[i], names);
    if (index < 0)
      return brote_fields_refuse("display", key, list[i], error);
    *set |= BROTE_BIT(index);
  }
  return g_key_file_remove_key(file, "display", key, error);
}

static gboolean read_intervals(GKeyFile *file, BroteScenario *s, GError **error) {
  g_auto(GStrv) bounds = g_key_file_get_string_list(file, "fit", "intervals", NULL, NULL);
  for (guint i = 0; bounds && bounds[i]; i++) {
    double bound = NAN;
    if (i == G_N_ELEMENTS(s->intervals) ||
        (!g_str_equal(bounds[i], "none") && !brote_number_parse(bounds[i], &bound)))
      return brote_fields_refuse("fit", "intervals", bounds[i], error);
    s->intervals[s->n_intervals++] = bound;
  }
  return !bounds || g_key_file_remove_key(file, "fit", "intervals", error);
}

static gboolean read_analysis(GKeyFile *file, BroteScenario *s, GError **error) {
  const char *names[BROTE_MAX_COMPARTMENTS + 1] = {NULL};
  for (guint i = 0; i < s->model->n_compartments; i++)
    names[i] = s->model->symbols[i].name;
  guint64 methods = s->display.methods;
  if (!brote_fields_read(file, "display", brote_display_fields, &s->display, s->model, error) ||
      !read_set(file, "hidden", names, &s->display.hidden, error) ||
      !read_set(file, "methods", brote_method_names, &methods, error))
    return FALSE;
  s->display.methods = (guint)methods;
  for (guint i = 1; i < s->model->n_symbols; i++) {
    g_autofree char *group = g_strconcat("analysis ", s->model->symbols[i].name, NULL);
    if (!brote_fields_read(file, group, brote_role_fields, &s->roles[i], s->model, error))
      return FALSE;
  }
  return brote_scenario_check(s, error);
}

static gboolean read_points(GKeyFile *file, const char *group, GArray *points, GError **error) {
  g_autofree char *times = take(file, group, "times");
  g_autofree char *values = take(file, group, "values");
  g_auto(GStrv) time = g_strsplit(times ? times : "", ";", BROTE_MAX_POINTS + 1);
  g_auto(GStrv) value = g_strsplit(values ? values : "", ";", BROTE_MAX_POINTS + 1);
  guint i = 0;
  for (; time[i] && value[i] && (*time[i] || *value[i] || time[i + 1]); i++) {
    BrotePoint point;
    if (!brote_number_parse(g_strstrip(time[i]), &point.time) ||
        (i > 0 && point.time <= g_array_index(points, BrotePoint, i - 1).time))
      return brote_fields_refuse(group, "times", time[i], error);
    if (!brote_number_parse(g_strstrip(value[i]), &point.value))
      return brote_fields_refuse(group, "values", value[i], error);
    g_array_append_val(points, point);
  }
  const gboolean surplus = (time[i] && *time[i]) || (value[i] && (*value[i] || value[i + 1]));
  return (i > 0 && !surplus) || brote_fail(error, _("[%s] needs as many times as values"), group);
}

static gboolean read_data(GKeyFile *file, BroteScenario *s, GError **error) {
  if (!g_key_file_has_group(file, "series 1"))
    return TRUE;
  BroteData *data = s->data = brote_data_new();
  g_autofree char *first = take(file, "data", "first-date");
  if (first && !(data->origin = brote_day_parse(first)))
    return brote_fields_refuse("data", "first-date", first, error);
  if (!(data->name = take(file, "data", "name")))
    data->name = g_strdup(_("Data"));
  if ((data->path = take(file, "data", "path"))) {
    data->query = brote_query_new();
    if (!brote_fields_read(file, "data", brote_query_fields, data->query, NULL, error))
      return FALSE;
  }
  while (data->n_series < BROTE_MAX_SERIES) {
    const guint i = data->n_series;
    g_autofree char *group = g_strdup_printf("series %u", i + 1);
    if (!g_key_file_has_group(file, group))
      break;
    BroteObserved *series = &data->series[data->n_series++];
    series->points = g_array_new(FALSE, FALSE, sizeof(BrotePoint));
    if (!(series->meaning = take(file, group, "meaning")))
      return brote_fields_refuse(group, "meaning", NULL, error);
    if (!(series->name = take(file, group, "name")))
      series->name = g_strdup(series->meaning);
    if (data->query && brote_query_add(data->query, NULL, NULL, series->meaning) &&
        !brote_fields_read(file, group, brote_recipe_fields, &data->query->recipes[i], NULL, error))
      return FALSE;
    if (!read_points(file, group, series->points, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean read_version(GKeyFile *file, int *format, GError **error) {
  g_autofree char *version = take(file, "brote", "format");
  g_autofree char *has_end = take(file, "brote", "has-end");
  double number = 0;
  if (!version || !brote_number_parse(g_strstrip(version), &number) || number < 1)
    return brote_fail(error, _("This is not a Brote scenario: it has no format version"));
  if (number > BROTE_FORMAT_VERSION)
    return brote_fail(error,
                      _("This scenario has format version %s and needs a newer Brote; this one "
                        "reads up to version %d"),
                      version, BROTE_FORMAT_VERSION);
  *format = (int)number;
  return g_strcmp0(has_end, "true") != 0 || g_key_file_has_group(file, "end") ||
         brote_fail(error, _("The scenario is damaged: its end is missing"));
}

static gboolean check_nothing_left(GKeyFile *file, GError **error) {
  g_auto(GStrv) groups = g_key_file_get_groups(file, NULL);
  for (guint i = 0; groups[i]; i++) {
    g_auto(GStrv) keys = g_key_file_get_keys(file, groups[i], NULL, NULL);
    if (keys && *keys)
      return brote_fail(error, _("In [%s], “%s” is unknown or cannot be read"), groups[i], keys[0]);
  }
  return TRUE;
}

BroteScenario *brote_scenario_from_text(const char *text, GError **error) {
  g_autoptr(GKeyFile) file = g_key_file_new();
  g_autoptr(GError) cause = NULL;
  if (!g_utf8_validate(text, -1, NULL) ||
      !g_key_file_load_from_data(file, text, (gsize)-1, G_KEY_FILE_KEEP_TRANSLATIONS, &cause)) {
    g_autofree char *reason =
        cause ? g_utf8_substring(cause->message, 0, MIN(g_utf8_strlen(cause->message, -1), 160))
              : g_strdup("UTF-8");
    (void)brote_fail(error, _("This is not a Brote scenario, or it is damaged: %s"), reason);
    return NULL;
  }
  int format = 0;
  g_autoptr(BroteScenario) s =
      read_version(file, &format, error) ? read_run(file, "", error) : NULL;
  if (!s || !read_analysis(file, s, error) || !read_intervals(file, s, error) ||
      !read_data(file, s, error))
    return NULL;
  if (format == 1)
    derive_doubts(s);
  if (g_key_file_has_group(file, "draft"))
    s->mistaken_text = read_lines(file, "draft");
  for (guint i = 1; i <= BROTE_MAX_PINS; i++) {
    g_autofree char *prefix = g_strdup_printf("pin %u ", i);
    g_autofree char *group = g_strconcat(prefix, "model", NULL);
    if (!g_key_file_has_group(file, group))
      break;
    BroteScenario *pin = read_run(file, prefix, error);
    if (!pin)
      return NULL;
    g_ptr_array_add(s->pins, pin);
  }
  return check_nothing_left(file, error) ? g_steal_pointer(&s) : NULL;
}

BroteScenario *brote_scenario_load(const char *path, GError **error) {
  g_autofree char *text = brote_file_read_text(path, BROTE_MAX_SCENARIO_BYTES, error);
  g_autofree char *name = g_filename_display_basename(path);
  BroteScenario *s = text ? brote_scenario_from_text(text, error) : NULL;
  if (text && !s)
    g_prefix_error(error, "%s: ", name);
  return s;
}
