/* The scenario and data options that brote and brote-cli share. */
#pragma once

#include "scenario/scenario.h"

typedef struct {
  char *lesson, *model, *growth, *unit, *end, *step, *method, *icu_share, *icu_beds, *hospital;
  char *shift;
  GStrv reported, delay; /* one for each series, in their order */
  GStrv set, vaccinate, change, hold;
  gboolean mass_action;
  char *data, *time, *date_order, *year, *offset, *from, *to;
  char *sheet, *header, *direction, *year_column, *month_column, *week_column;
  GStrv series, minus, where, add, observe;
  gboolean count, rest, differences;
} BroteOptions;

void brote_options_clear(BroteOptions *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BroteOptions, brote_options_clear)
void brote_options_add_scenario(BroteOptions *options, GOptionContext *context);
void brote_options_add_data(BroteOptions *options, GOptionContext *context);

BroteQuery *brote_options_build_query(const BroteOptions *options, GError **error);
/* `file` is a .brote file or NULL. What reading the data has to say goes to `notices`. */
BroteScenario *brote_options_build(const BroteOptions *options, const char *file,
                                   GPtrArray *notices, GError **error);

/* For further options. A NULL `text` leaves the value alone. */
gboolean brote_option_number(const char *option, const char *text, double *value, GError **error);
gboolean brote_option_int(const char *option, const char *text, int least, int most, int *value,
                          GError **error);
gboolean brote_option_choice(const char *option, const char *text, const char *const *choices,
                             void *value, GError **error);
/* Parses "NAME=1:2:3", or "1:2:3" if `symbol` is NULL. Gives how many numbers, or 0 on failure. */
guint brote_option_numbers(const BroteModel *model, const char *text, const char *form, int *symbol,
                           guint least, guint most, double *numbers, GError **error);
