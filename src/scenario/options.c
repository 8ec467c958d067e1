#include "scenario/options.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "model/catalogue.h"
#include "scenario/aims.h"
#include "scenario/disease.h"
#include "scenario/meaning.h"
#include "scenario/store.h"

void brote_options_clear(BroteOptions *o) {
  char *const texts[] = {
      o->lesson,    o->model,       o->growth,       o->unit,        o->end,      o->step,
      o->method,    o->icu_share,   o->icu_beds,     o->data,        o->time,     o->date_order,
      o->year,      o->offset,      o->from,         o->to,          o->sheet,    o->header,
      o->direction, o->year_column, o->month_column, o->week_column, o->hospital, o->shift};
  const GStrv lists[] = {o->set, o->vaccinate, o->change, o->series,   o->minus, o->where,
                         o->add, o->observe,   o->hold,   o->reported, o->delay};
  for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
    g_free(texts[i]);
  for (gsize i = 0; i < G_N_ELEMENTS(lists); i++)
    g_strfreev(lists[i]);
}

void brote_options_add_scenario(BroteOptions *o, GOptionContext *context) {
  const GOptionEntry entries[] = {
      {"lesson", 0, 0, G_OPTION_ARG_STRING, &o->lesson, N_("Start from a lesson"), "ID"},
      {"model", 0, 0, G_OPTION_ARG_FILENAME, &o->model, N_("A built-in model or a model file"),
       "NAME|FILE"},
      {"set", 0, 0, G_OPTION_ARG_STRING_ARRAY, &o->set,
       N_("Set a parameter, N or an initial count"), "NAME=VALUE"},
      {"mass-action", 0, 0, G_OPTION_ARG_NONE, &o->mass_action, N_("beta is per pair of people"),
       NULL},
      {"growth", 0, 0, G_OPTION_ARG_STRING, &o->growth,
       N_("Set beta from the growth factor per time unit"), "A"},
      {"unit", 0, 0, G_OPTION_ARG_STRING, &o->unit, N_("The unit of time and of all rates"),
       "day|week|month|year|hour"},
      {"end", 0, 0, G_OPTION_ARG_STRING, &o->end, N_("Duration"), "T"},
      {"step", 0, 0, G_OPTION_ARG_STRING, &o->step, N_("Step"), "H"},
      {"method", 0, 0, G_OPTION_ARG_STRING, &o->method, "euler, heun, midpoint, rk4, reference",
       "NAME"},
      {"vaccinate", 0, 0, G_OPTION_ARG_STRING_ARRAY, &o->vaccinate,
       N_("Vaccinate RATE people per time unit"), "[S=]FROM:TO:RATE"},
      {"change", 0, 0, G_OPTION_ARG_STRING_ARRAY, &o->change,
       N_("Multiply a parameter for a while"), "NAME=FROM:TO:FACTOR"},
      {"hold", 0, 0, G_OPTION_ARG_STRING_ARRAY, &o->hold, N_("Set a parameter for a while"),
       "NAME=FROM:TO:VALUE"},
      {"hospital", 0, 0, G_OPTION_ARG_STRING, &o->hospital,
       N_("The compartment that needs the beds"), "NAME"},
      {"icu-share", 0, 0, G_OPTION_ARG_STRING, &o->icu_share,
       N_("Share of the infected in intensive care"), "0.05"},
      {"icu-beds", 0, 0, G_OPTION_ARG_STRING, &o->icu_beds, N_("Beds available"), "N"},
      {"data", 0, 0, G_OPTION_ARG_FILENAME, &o->data, N_("A file of case data"), "FILE"},
      {"observe", 0, 0, G_OPTION_ARG_STRING_ARRAY, &o->observe,
       N_("What the data count; repeat it, with columns, for several series"),
       "I|new|cumulative|I->D[=COLUMN]"},
      {"reported", 0, 0, G_OPTION_ARG_STRING_ARRAY, &o->reported,
       N_("The share that is reported; repeat it for further series"), "P"},
      {"delay", 0, 0, G_OPTION_ARG_STRING_ARRAY, &o->delay,
       N_("From the event to its report; repeat it for further series"), "MEAN[:SD]"},
      {"shift", 0, 0, G_OPTION_ARG_STRING, &o->shift,
       N_("Move a fitted smooth change later, or earlier if negative"), "T"},
      {"differences", 0, 0, G_OPTION_ARG_NONE, &o->differences,
       N_("Turn cumulative cases into new cases"), NULL},
      {"rest", 0, 0, G_OPTION_ARG_NONE, &o->rest, N_("Observe the susceptible as the rest of N"),
       NULL},
      {0}};
  g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
}

void brote_options_add_data(BroteOptions *o, GOptionContext *context) {
  const GOptionEntry entries[] = {
      {"sheet", 0, 0, G_OPTION_ARG_STRING, &o->sheet, N_("The sheet of a workbook"), "NAME"},
      {"header", 0, 0, G_OPTION_ARG_STRING, &o->header, N_("The line that names the columns"),
       "LINE|none"},
      {"direction", 0, 0, G_OPTION_ARG_STRING, &o->direction, N_("The way in which time runs"),
       "down|across"},
      {"time", 0, 0, G_OPTION_ARG_STRING, &o->time, N_("The column of dates or times"), "COLUMN"},
      {"year-column", 0, 0, G_OPTION_ARG_STRING, &o->year_column, N_("The column of years"),
       "COLUMN"},
      {"month-column", 0, 0, G_OPTION_ARG_STRING, &o->month_column, N_("The column of months"),
       "COLUMN"},
      {"week-column", 0, 0, G_OPTION_ARG_STRING, &o->week_column, N_("The column of weeks"),
       "COLUMN"},
      {"series", 0, 0, G_OPTION_ARG_STRING_ARRAY, &o->series, N_("A column to add"), "NAME"},
      {"minus", 0, 0, G_OPTION_ARG_STRING_ARRAY, &o->minus, N_("A column to subtract"), "NAME"},
      {"where", 0, 0, G_OPTION_ARG_STRING_ARRAY, &o->where, N_("Keep the matching rows"),
       "COLUMN=VALUE"},
      {"add", 0, 0, G_OPTION_ARG_STRING_ARRAY, &o->add,
       N_("Add up rows that differ in this column"), "COLUMN"},
      {"count", 0, 0, G_OPTION_ARG_NONE, &o->count, N_("One row per case"), NULL},
      {"date-order", 0, 0, G_OPTION_ARG_STRING, &o->date_order, N_("Day or month first"),
       "dmy|mdy|ymd"},
      {"year", 0, 0, G_OPTION_ARG_STRING, &o->year,
       N_("The year of the first date, where the file has none"), "Y"},
      {"offset", 0, 0, G_OPTION_ARG_STRING, &o->offset, N_("Added to the times of the data"), "T"},
      {"from", 0, 0, G_OPTION_ARG_STRING, &o->from, N_("The first date or time to keep"),
       "YYYY-MM-DD"},
      {"to", 0, 0, G_OPTION_ARG_STRING, &o->to, N_("The last date or time to keep"), "YYYY-MM-DD"},
      {0}};
  g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
}

gboolean brote_option_number(const char *option, const char *text, double *value, GError **error) {
  return !text || brote_formula_evaluate(text, value) ||
         brote_fail(error,
                    strchr(text, ',') ? _("%s needs a number with a decimal point, not “%s”")
                                      : _("%s needs a number, not “%s”"),
                    option, text);
}

gboolean brote_option_int(const char *option, const char *text, int least, int most, int *value,
                          GError **error) {
  double number = 0;
  if (!text)
    return TRUE;
  if (!brote_number_parse(text, &number) || number != floor(number) || number < least ||
      number > most)
    return brote_fail(error, _("%s needs a whole number from %d to %d, not “%s”"), option, least,
                      most, text);
  *value = (int)number;
  return TRUE;
}

gboolean brote_option_choice(const char *option, const char *text, const char *const *choices,
                             void *value, GError **error) {
  if (!text)
    return TRUE;
  g_autofree char *lower = g_ascii_strdown(text, -1);
  g_autofree char *list = g_strjoinv(", ", (GStrv)choices);
  const int index = brote_text_index(lower, choices);
  if (index < 0)
    return brote_fail_usage(error, _("%s cannot be “%s”. Choose from: %s"), option, text, list);
  *(int *)value = index;
  return TRUE;
}

guint brote_option_numbers(const BroteModel *model, const char *text, const char *form, int *symbol,
                           guint least, guint most, double *numbers, GError **error) {
  const char *equals = strchr(text, '=');
  g_autofree char *name = g_strstrip(g_strndup(text, equals ? (gsize)(equals - text) : 0));
  g_auto(GStrv) parts = g_strsplit(!equals ? text : equals[1] ? equals + 1 : " ", ":", -1);
  const guint count = g_strv_length(parts);
  if (symbol && equals && (*symbol = brote_model_require(model, name, error)) < 0)
    return 0;
  if (!symbol != !equals || count < least || count > most)
    return brote_fail_usage(error, _("“%s” should have the form %s"), text, form);
  for (guint i = 0; i < count; i++)
    if (!brote_option_number(symbol ? name : text, g_strstrip(parts[i]), &numbers[i], error))
      return 0;
  return count;
}

BroteQuery *brote_options_build_query(const BroteOptions *o, GError **error) {
  g_autoptr(BroteQuery) query = brote_query_new();
  *query = (BroteQuery){.sheet = g_strdup(o->sheet),
                        .no_header = g_strcmp0(o->header, "none") == 0,
                        .time = g_strdup(o->time),
                        .year_column = g_strdup(o->year_column),
                        .month_column = g_strdup(o->month_column),
                        .week_column = g_strdup(o->week_column),
                        .add = g_strdupv(o->add),
                        .where = g_strdupv(o->where),
                        .count = o->count,
                        .from = g_strdup(o->from),
                        .to = g_strdup(o->to)};
  if (!brote_option_choice("--date-order", o->date_order, brote_order_names, &query->order,
                           error) ||
      !brote_option_choice("--direction", o->direction, brote_direction_names, &query->direction,
                           error) ||
      !brote_option_int("--header", query->no_header ? NULL : o->header, 1, BROTE_MAX_HEADER_LINE,
                        &query->header_line, error) ||
      !brote_option_int("--year", o->year, 1000, 2999, &query->year, error))
    return NULL;
  const char *plain = NULL;
  gboolean room = TRUE;
  for (guint i = 0; o->observe && o->observe[i]; i++) {
    g_auto(GStrv) parts = g_strsplit(o->observe[i], "=", 2);
    if (!parts[0] || !parts[1]) {
      plain = o->observe[i];
      continue;
    }
    g_auto(GStrv) columns = g_strsplit(parts[1], ",", -1);
    room &= brote_query_add(query, (const char *const *)columns, NULL, parts[0]);
  }
  if (o->minus && !plain && !o->series && query->n_recipes > 0) {
    (void)brote_fail_usage(error, _("--minus subtracts from --series, and there is none"));
    return NULL;
  }
  /* Scripts get no guess at what a column means: it is I unless they say otherwise. */
  if (plain || o->series || query->n_recipes == 0)
    room &= brote_query_add(query, (const char *const *)o->series, (const char *const *)o->minus,
                            plain      ? plain
                            : o->count ? BROTE_MEANS_NEW
                                       : "I");
  if (!room)
    (void)brote_fail(error, _("At most %d series can be observed"), BROTE_MAX_SERIES);
  return room ? g_steal_pointer(&query) : NULL;
}

static BroteScenario *start(const BroteOptions *o, const char *file, GError **error) {
  if (file && o->lesson) {
    (void)brote_fail_usage(error, _("Give a scenario file or --lesson, not both"));
    return NULL;
  }
  g_autoptr(BroteModel) model = o->model ? brote_model_load(o->model, error) : NULL;
  if (o->model && !model)
    return NULL;
  if (!file && !o->lesson)
    return model ? brote_scenario_new(model) : brote_scenario_new_default();
  BroteScenario *s = file ? brote_scenario_load(file, error) : brote_lesson_load(o->lesson, error);
  if (s && model)
    brote_scenario_set_model(s, model, FALSE);
  return s;
}

static gboolean apply_values(const BroteOptions *o, BroteScenario *s, GError **error) {
  const BroteModel *model = s->model;
  gboolean given[BROTE_MAX_SYMBOLS] = {FALSE};
  for (guint i = 0; o->set && o->set[i]; i++) {
    int symbol = 0;
    double value = 0;
    if (!brote_option_numbers(model, o->set[i], "NAME=VALUE", &symbol, 1, 1, &value, error) ||
        !brote_scenario_check_free(s, (guint)symbol, error))
      return FALSE;
    s->values[symbol] = value;
    given[symbol] = symbol > 0 || model->first_takes_rest;
  }
  double *population = &s->values[model->n_compartments];
  double resolved[BROTE_MAX_SYMBOLS];
  brote_scenario_resolve(s, s->values, resolved);
  resolved[0] = s->values[0];
  const double total = brote_model_sum(model, brote_model_get_people(model), resolved);
  if (given[0] && !brote_scenario_check_value(s, 0, s->values[0], error))
    return FALSE;
  /* Formulas may follow N, and then it cannot follow them. */
  gboolean formulas = FALSE;
  for (guint i = 0; i <= model->n_compartments; i++)
    formulas |= model->symbols[i].formula != NULL;
  if (formulas)
    *population = resolved[model->n_compartments];
  else if (given[0] && !given[model->n_compartments])
    *population = total;
  if (given[0] && fabs(total - *population) > 1e-9 * *population)
    return brote_fail(
        error, _("%s takes the rest of the population N: the counts add up to %s, but N is %s"),
        model->symbols[0].name, brote_show(total, 12).text, brote_show(*population, 12).text);
  /* A model that never divides β by N has it per pair already. */
  if (o->mass_action && model->beta < 0)
    return brote_model_require(model, "beta", error) >= 0 &&
           brote_scenario_check_free(s, (guint)brote_model_find(model, "beta"), error);
  if (o->mass_action && model->beta_over_n && given[model->beta])
    s->per_pair = TRUE;
  else if (o->mass_action && model->beta_over_n && *population > 0)
    brote_scenario_convert_beta(s, TRUE);
  return TRUE;
}

/* `form` starts with the option, and `blank` tells the kind of measure. */
static gboolean add_measures(GStrv texts, const char *form, BroteMeasure blank, BroteScenario *s,
                             GError **error) {
  for (; texts && *texts; texts++) {
    BroteMeasure measure = blank;
    const char *equals = strchr(*texts, '=');
    g_autofree char *name = g_strstrip(g_strndup(*texts, equals ? (gsize)(equals - *texts) : 0));
    g_auto(GStrv) parts = g_strsplit(equals ? equals + 1 : *texts, ":", -1);
    double n[3] = {0};
    if (blank.symbol == BROTE_VACCINATION)
      g_strlcpy(measure.aim, name, sizeof measure.aim);
    else if (equals && !brote_measure_aim_at(s->model, &measure, name, error))
      return FALSE;
    if (g_strv_length(parts) != 3 || (!equals && blank.symbol != BROTE_VACCINATION))
      return brote_fail_usage(error, _("“%s” should have the form %s"), *texts, form);
    for (guint i = 0; i < 3; i++)
      if (!brote_option_number(equals ? name : *texts, g_strstrip(parts[i]), &n[i], error))
        return FALSE;
    measure.from = n[0];
    measure.to = n[1];
    measure.amount = n[2];
    g_array_append_val(s->measures, measure);
    if (brote_scenario_check(s, error))
      continue;
    g_prefix_error(error, "%.*s %s: ", (int)strcspn(form, " "), form, *texts);
    return FALSE;
  }
  return TRUE;
}

static gboolean apply_reporting(const BroteOptions *o, BroteScenario *s, GError **error) {
  const guint shares = o->reported ? g_strv_length(o->reported) : 0,
              delays = o->delay ? g_strv_length(o->delay) : 0,
              series = s->data ? s->data->n_series : 1;
  if (MAX(shares, delays) > series)
    return brote_fail_usage(
        error, _("Give --reported and --delay at most once for each series, and there are %u"),
        series);
  for (guint k = 0; k < shares; k++)
    if (!brote_option_number("--reported", o->reported[k], &s->reporting[k].share, error))
      return FALSE;
  for (guint k = 0; k < delays; k++) {
    double numbers[2] = {0};
    if (!brote_option_numbers(s->model, o->delay[k], "--delay MEAN[:SD]", NULL, 1, 2, numbers,
                              error))
      return FALSE;
    s->reporting[k].delay = numbers[0];
    s->reporting[k].spread = numbers[1];
  }
  if (o->shift && !brote_drift_has_curve(&s->drift))
    return brote_fail_usage(error, _("--shift needs a scenario saved by “fit --smooth”"));
  return brote_option_number("--shift", o->shift, &s->drift.shift, error) &&
         brote_scenario_check(s, error);
}

static gboolean apply_data(const BroteOptions *o, BroteScenario *s, GPtrArray *notices,
                           GError **error) {
  s->rest_observed |= o->rest;
  s->differences |= o->differences;
  if (!o->data)
    return TRUE;
  g_autoptr(BroteQuery) query = brote_options_build_query(o, error);
  for (guint i = 0; query && i < query->n_recipes; i++) {
    if (brote_meaning_check(s->model, query->recipes[i].meaning, error))
      continue;
    g_prefix_error(error, "--observe: ");
    return FALSE;
  }
  g_autoptr(BroteData) data = query ? brote_data_read(o->data, query, notices, NULL, error) : NULL;
  if (data)
    brote_scenario_set_data(s, data);
  return data != NULL;
}

BroteScenario *brote_options_build(const BroteOptions *o, const char *file, GPtrArray *notices,
                                   GError **error) {
  g_autoptr(BroteScenario) s = start(o, file, error);
  double growth = 0;
  if (s && o->hospital)
    g_strlcpy(s->hospital, o->hospital, sizeof s->hospital);
  const gboolean built =
      s && apply_values(o, s, error) &&
      brote_option_choice("--unit", o->unit, brote_unit_names, &s->unit, error) &&
      brote_option_choice("--method", o->method, brote_method_names, &s->method, error) &&
      brote_option_number("--end", o->end, &s->end, error) &&
      brote_option_number("--step", o->step, &s->step, error) &&
      brote_option_number("--icu-share", o->icu_share, &s->icu_share, error) &&
      brote_option_number("--icu-beds", o->icu_beds, &s->icu_beds, error) &&
      brote_option_number("--offset", o->offset, &s->offset, error) &&
      brote_option_number("--growth", o->growth, &growth, error) &&
      brote_scenario_check(s, error) &&
      (!o->growth || brote_disease_set_growth(s, growth, error)) &&
      add_measures(o->vaccinate, "--vaccinate FROM:TO:RATE",
                   (BroteMeasure){.symbol = BROTE_VACCINATION}, s, error) &&
      add_measures(o->change, "--change NAME=FROM:TO:FACTOR", (BroteMeasure){.sets = FALSE}, s,
                   error) &&
      add_measures(o->hold, "--hold NAME=FROM:TO:VALUE", (BroteMeasure){.sets = TRUE}, s, error) &&
      apply_data(o, s, notices, error) && apply_reporting(o, s, error);
  return built ? g_steal_pointer(&s) : NULL;
}
