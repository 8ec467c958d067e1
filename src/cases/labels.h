/* Times that are a number with a label: "Semana 01", "Día 4", "March", "2019/2020". */
#pragma once

#include "cases/words.h"

typedef struct {
  BroteWord unit; /* OTHER if the label is no known word */
  int number;
  gboolean terse; /* a single letter, as in "S1", which may be the name of something else */
} BroteLabel;

/* FALSE unless `text` is a month's name, a season, or has exactly one whole number. */
gboolean brote_label_parse(const char *text, BroteLabel *label);
/* The first year of "2019/2020" or "2019-20"; else 0. */
int brote_label_parse_season(const char *text);
/* The whole number in a cell, with or without a label; else −1. 2.020 is a year. */
int brote_label_number(const char *text);

static inline gboolean brote_is_year(double number) {
  return number >= 1500 && number <= 2100 && number == (int)number;
}

/* 202005, a week or a month. */
static inline gboolean brote_is_year_and_period(double number) {
  return number > 150000 && number < 210100 && number == (int)number && (int)number % 100 >= 1 &&
         (int)number % 100 <= 53;
}

/* From one such number to the next or the one before, as from 202012 to 202101. */
static inline gboolean brote_is_period_step(double step) {
  return ABS(step) == 1 || ABS(step) == 48 || ABS(step) == 49 || ABS(step) == 89;
}
