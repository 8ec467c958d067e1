#include "scenario/fields.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

#include "base/text.h"

#define FIELD(type, key, kind, member, choices)                                                    \
  { key, BROTE_FIELD_##kind, offsetof(type, member), sizeof(((type *)0)->member), choices }

const BroteField brote_scenario_fields[] = {
    FIELD(BroteScenario, "per-pair", FLAG, per_pair, NULL),
    FIELD(BroteScenario, "entry", CHOICE, entry, brote_entry_names),
    FIELD(BroteScenario, "unit", CHOICE, unit, brote_unit_names),
    FIELD(BroteScenario, "end", NUMBER, end, NULL),
    FIELD(BroteScenario, "step", NUMBER, step, NULL),
    FIELD(BroteScenario, "method", CHOICE, method, brote_method_names),
    FIELD(BroteScenario, "icu-share", NUMBER, icu_share, NULL),
    FIELD(BroteScenario, "icu-beds", NUMBER, icu_beds, NULL),
    FIELD(BroteScenario, "hospital", WORD, hospital, NULL),
    FIELD(BroteScenario, "chance", FLAG, chance, NULL),
    FIELD(BroteScenario, "runs", INT, runs, NULL),
    FIELD(BroteScenario, "samples", INT, samples, NULL),
    FIELD(BroteScenario, "seed", INT, seed, NULL),
    FIELD(BroteScenario, "offset", NUMBER, offset, NULL),
    FIELD(BroteScenario, "rest-observed", FLAG, rest_observed, NULL),
    FIELD(BroteScenario, "differences", FLAG, differences, NULL),
    FIELD(BroteScenario, "loss", CHOICE, loss, brote_loss_names),
    FIELD(BroteScenario, "fit-until", NUMBER, fit_until, NULL),
    FIELD(BroteScenario, "serial-mean", NUMBER, serial_mean, NULL),
    FIELD(BroteScenario, "serial-sd", NUMBER, serial_sd, NULL),
    FIELD(BroteScenario, "serial-window", INT, serial_window, NULL),
    FIELD(BroteScenario, "effective-population", NUMBER, effective_population, NULL),
    FIELD(BroteScenario, "fitted", WORD, fitted, NULL),
    {0}};

const char *const brote_doubt_names[] = {"none",     "undetermined", "on-bound",
                                         "poor-fit", "implausible",  NULL};

/* The hyphens keep these apart from the model's names, which share their group. */
const BroteField brote_doubt_fields[] = {
    FIELD(BroteScenario, "reproduction-number", CHOICE, r0_doubt, brote_doubt_names),
    FIELD(BroteScenario, "growth-rate", CHOICE, growth_doubt, brote_doubt_names),
    {0}};

const BroteField brote_display_fields[] = {
    FIELD(BroteDisplay, "view", WORD, view, NULL),
    FIELD(BroteDisplay, "log", FLAG, log, NULL),
    FIELD(BroteDisplay, "percent", FLAG, percent, NULL),
    FIELD(BroteDisplay, "overlay", FLAG, overlay, NULL),
    FIELD(BroteDisplay, "relative", FLAG, relative, NULL),
    FIELD(BroteDisplay, "against-data", FLAG, against_data, NULL),
    FIELD(BroteDisplay, "without-measures", FLAG, baseline, NULL),
    FIELD(BroteDisplay, "smooth", FLAG, smooth, NULL),
    FIELD(BroteDisplay, "unreported", FLAG, unreported, NULL),
    FIELD(BroteDisplay, "herd-immunity", FLAG, herd, NULL),
    FIELD(BroteDisplay, "all-digits", FLAG, all_digits, NULL),
    FIELD(BroteDisplay, "step-index", INT, step_index, NULL),
    FIELD(BroteDisplay, "x", SYMBOL, x, NULL),
    FIELD(BroteDisplay, "y", SYMBOL, y, NULL),
    FIELD(BroteDisplay, "output", CHOICE, output, brote_output_names),
    FIELD(BroteDisplay, "split", FLAG, split, NULL),
    FIELD(BroteDisplay, "outputs", WORD, plotted, NULL),
    FIELD(BroteDisplay, "result", WORD, probe, NULL),
    {0}};

const BroteField brote_measure_fields[] = {
    FIELD(BroteMeasure, "parameter", SYMBOL, symbol, NULL),
    FIELD(BroteMeasure, "from", NUMBER, from, NULL),
    FIELD(BroteMeasure, "to", NUMBER, to, NULL),
    FIELD(BroteMeasure, "amount", NUMBER, amount, NULL),
    FIELD(BroteMeasure, "by-coverage", FLAG, by_coverage, NULL),
    FIELD(BroteMeasure, "coverage", NUMBER, coverage, NULL),
    FIELD(BroteMeasure, "efficacy", NUMBER, efficacy, NULL),
    FIELD(BroteMeasure, "estimate", FLAG, estimate, NULL),
    FIELD(BroteMeasure, "estimate-from", FLAG, estimate_from, NULL),
    FIELD(BroteMeasure, "estimate-to", FLAG, estimate_to, NULL),
    FIELD(BroteMeasure, "sets", FLAG, sets, NULL),
    FIELD(BroteMeasure, "aim", WORD, aim, NULL),
    {0}};

const BroteField brote_drift_fields[] = {FIELD(BroteDrift, "on", FLAG, on, NULL),
                                         FIELD(BroteDrift, "parameter", SYMBOL, symbol, NULL),
                                         FIELD(BroteDrift, "start", NUMBER, start, NULL),
                                         FIELD(BroteDrift, "spacing", NUMBER, spacing, NULL),
                                         FIELD(BroteDrift, "shift", NUMBER, shift, NULL),
                                         FIELD(BroteDrift, "roughness", NUMBER, roughness, NULL),
                                         {0}};

const BroteField brote_reporting_fields[] = {
    FIELD(BroteReporting, "share", NUMBER, share, NULL),
    FIELD(BroteReporting, "delay", NUMBER, delay, NULL),
    FIELD(BroteReporting, "delay-sd", NUMBER, spread, NULL),
    FIELD(BroteReporting, "monday", NUMBER, weekdays[0], NULL),
    FIELD(BroteReporting, "tuesday", NUMBER, weekdays[1], NULL),
    FIELD(BroteReporting, "wednesday", NUMBER, weekdays[2], NULL),
    FIELD(BroteReporting, "thursday", NUMBER, weekdays[3], NULL),
    FIELD(BroteReporting, "friday", NUMBER, weekdays[4], NULL),
    FIELD(BroteReporting, "saturday", NUMBER, weekdays[5], NULL),
    FIELD(BroteReporting, "sunday", NUMBER, weekdays[6], NULL),
    FIELD(BroteReporting, "estimate-share", FLAG, estimate_share, NULL),
    FIELD(BroteReporting, "estimate-delay", FLAG, estimate_delay, NULL),
    FIELD(BroteReporting, "estimate-weekdays", FLAG, estimate_weekdays, NULL),
    {0}};

const BroteField brote_role_fields[] = {FIELD(BroteRole, "low", NUMBER, low, NULL),
                                        FIELD(BroteRole, "high", NUMBER, high, NULL),
                                        FIELD(BroteRole, "count", INT, count, NULL),
                                        FIELD(BroteRole, "ranked", FLAG, ranked, NULL),
                                        FIELD(BroteRole, "estimate", FLAG, estimate, NULL),
                                        {0}};

const BroteField brote_query_fields[] = {
    FIELD(BroteQuery, "sheet", TEXT, sheet, NULL),
    FIELD(BroteQuery, "header", INT, header_line, NULL),
    FIELD(BroteQuery, "no-header", FLAG, no_header, NULL),
    FIELD(BroteQuery, "direction", CHOICE, direction, brote_direction_names),
    FIELD(BroteQuery, "time", TEXT, time, NULL),
    FIELD(BroteQuery, "year-column", TEXT, year_column, NULL),
    FIELD(BroteQuery, "month-column", TEXT, month_column, NULL),
    FIELD(BroteQuery, "week-column", TEXT, week_column, NULL),
    FIELD(BroteQuery, "where", LIST, where, NULL),
    FIELD(BroteQuery, "add", LIST, add, NULL),
    FIELD(BroteQuery, "count", FLAG, count, NULL),
    FIELD(BroteQuery, "date-order", CHOICE, order, brote_order_names),
    FIELD(BroteQuery, "year", INT, year, NULL),
    FIELD(BroteQuery, "from", TEXT, from, NULL),
    FIELD(BroteQuery, "to", TEXT, to, NULL),
    {0}};

const BroteField brote_recipe_fields[] = {FIELD(BroteRecipe, "plus", LIST, plus, NULL),
                                          FIELD(BroteRecipe, "minus", LIST, minus, NULL),
                                          {0}};

static const char *text_of(const BroteField *field, const void *place, const BroteModel *model,
                           BroteNumber *room) {
  switch (field->kind) {
  case BROTE_FIELD_NUMBER:
    return (*room = brote_number_exact(*(const double *)place)), room->text;
  case BROTE_FIELD_INT:
    return (*room = brote_number_exact(*(const int *)place)), room->text;
  case BROTE_FIELD_FLAG:
    return *(const gboolean *)place ? "true" : "false";
  case BROTE_FIELD_CHOICE:
    return field->choices[*(const int *)place];
  case BROTE_FIELD_WORD:
    return place;
  case BROTE_FIELD_SYMBOL:
    return *(const int *)place >= 0 ? model->symbols[*(const int *)place].name : NULL;
  default:
    return *(const char *const *)place;
  }
}

void brote_fields_write(GKeyFile *file, const char *group, const BroteField *fields,
                        const void *record, const BroteModel *model) {
  g_assert(record);
  for (const BroteField *field = fields; field->key; field++) {
    const void *place = (const char *)record + field->offset;
    BroteNumber room;
    if (field->kind == BROTE_FIELD_LIST) {
      GStrv list = *(const GStrv *)place;
      if (list && *list)
        g_key_file_set_string_list(file, group, field->key, (const char *const *)list,
                                   g_strv_length(list));
      continue;
    }
    const char *text = text_of(field, place, model, &room);
    if (text)
      g_key_file_set_string(file, group, field->key, text);
  }
}

static const char *const flags[] = {"false", "true", NULL};

static gboolean parse(const BroteField *field, const char *text, void *place,
                      const BroteModel *model) {
  double number = 0;
  switch (field->kind) {
  case BROTE_FIELD_NUMBER:
    return brote_number_parse(text, place);
  case BROTE_FIELD_INT:
    if (!brote_number_parse(text, &number) || number != floor(number) || number < 0 ||
        number > G_MAXINT)
      return FALSE;
    *(int *)place = (int)number;
    return TRUE;
  case BROTE_FIELD_FLAG:
    return (*(int *)place = brote_text_index(text, flags)) >= 0;
  case BROTE_FIELD_CHOICE:
    return (*(int *)place = brote_text_index(text, field->choices)) >= 0;
  case BROTE_FIELD_WORD:
    return g_strlcpy(place, text, field->size) < field->size;
  case BROTE_FIELD_SYMBOL:
    return (*(int *)place = brote_model_find(model, text)) >= 0;
  default:
    brote_text_set(place, text);
    return TRUE;
  }
}

static gboolean refuse(const BroteField *field, guint line, const char *text,
                       const BroteModel *model, GError **error) {
  const char *names[BROTE_MAX_SYMBOLS + 1] = {NULL};
  switch (field->kind) {
  case BROTE_FIELD_NUMBER:
    return brote_keyfile_refuse_value(
        line, field->key, text,
        strchr(text, ',') ? _("a number with a decimal point") : _("a number"), error);
  case BROTE_FIELD_INT:
    return brote_keyfile_refuse_value(line, field->key, text,
                                      _("a whole number from 0 to 2147483647"), error);
  case BROTE_FIELD_FLAG:
    return brote_keyfile_refuse_choice(line, field->key, text, flags, error);
  case BROTE_FIELD_CHOICE:
    return brote_keyfile_refuse_choice(line, field->key, text, field->choices, error);
  case BROTE_FIELD_SYMBOL:
    for (guint i = 0; i < model->n_symbols; i++)
      names[i] = model->symbols[i].name;
    return brote_keyfile_refuse_choice(line, field->key, text, names, error);
  default:
    return brote_keyfile_refuse_value(line, field->key, text, _("a shorter word"), error);
  }
}

/* A number, flag or choice that a line has set. */
typedef struct {
  guint line;
  void *place;
  gsize size;
  char before[sizeof(double)];
} Change;

BroteReading brote_reading_new(BroteKeyFile *file, const BroteModel *model) {
  return (BroteReading){file, model, g_array_new(FALSE, FALSE, sizeof(Change))};
}

void brote_reading_clear(BroteReading *reading) {
  g_array_unref(reading->changes);
}

gboolean brote_fields_read(const BroteReading *r, const char *group, const BroteField *fields,
                           void *record, GError **error) {
  for (const BroteField *field = fields; field->key; field++) {
    Change change = {.line = brote_keyfile_find(r->file, group, field->key),
                     .place = (char *)record + field->offset,
                     .size = field->size};
    if (!change.line)
      continue;
    if (field->kind == BROTE_FIELD_LIST) {
      if (!brote_keyfile_read_list(r->file, group, field->key, change.place, error))
        return FALSE;
      continue;
    }
    if (field->kind != BROTE_FIELD_TEXT && field->kind != BROTE_FIELD_WORD) {
      memcpy(change.before, change.place, change.size);
      g_array_append_val(r->changes, change);
    }
    g_autofree char *text = brote_keyfile_dup_lenient(r->file, group, field->key);
    if (!parse(field, field->kind == BROTE_FIELD_TEXT ? text : g_strstrip(text), change.place,
               r->model))
      return refuse(field, change.line, text, r->model, error);
  }
  return TRUE;
}

/* Checks the scenario as it would be with another value in the place of one line's. */
static gboolean check_with(BroteScenario *s, const Change *change, const void *value,
                           GError **error) {
  char given[sizeof change->before];
  memcpy(given, change->place, change->size);
  memcpy(change->place, value, change->size);
  const gboolean well = brote_scenario_check(s, error);
  memcpy(change->place, given, change->size);
  return well;
}

/* The line at fault is the last that can be mended, by leaving it out or by a harmless number.
 * Where there are more faults, it is the last without which the complaint is another. */
static guint find_culprit(const BroteReading *r, BroteScenario *s, const char *complaint) {
  const double harmless = 1;
  guint suspect = 0;
  for (guint i = r->changes->len; i-- > 0;) {
    const Change *change = &g_array_index(r->changes, Change, i);
    g_autoptr(GError) other = NULL;
    if (check_with(s, change, change->before, &other) ||
        (change->size == sizeof harmless && check_with(s, change, &harmless, NULL)))
      return change->line;
    if (!suspect && !g_str_equal(other->message, complaint))
      suspect = change->line;
  }
  return suspect;
}

gboolean brote_reading_check(const BroteReading *r, BroteScenario *s, GError **error) {
  g_autoptr(GError) cause = NULL;
  return brote_scenario_check(s, &cause) ||
         brote_keyfile_refuse(find_culprit(r, s, cause->message), error, "%s", cause->message);
}

char *brote_fields_dup_key(const BroteModel *model, guint symbol) {
  const char *name = model->symbols[symbol].name;
  return g_strdelimit(g_strndup(name, strcspn(name, "]")), "[,", '.');
}
