/* What headers and labels mean, in the languages that agencies publish in. Keys are folded. */
#pragma once

#include <glib.h>

typedef enum {
  BROTE_WORD_OTHER,
  BROTE_WORD_DATE,
  BROTE_WORD_DAY,
  BROTE_WORD_WEEK,
  BROTE_WORD_MONTH,
  BROTE_WORD_QUARTER,
  BROTE_WORD_YEAR,
  BROTE_WORD_TIME,
  BROTE_WORD_CODE, /* numeric, but no count: an id, a latitude */
  /* Rows that differ in these are parts of one whole. */
  BROTE_WORD_PLACE,
  BROTE_WORD_GROUP, /* of people: an age, a sex */
  /* Rows that differ in these are not. */
  BROTE_WORD_SOURCE,
  BROTE_WORD_MEASURE, /* cases or deaths, one disease or another */
  BROTE_WORD_LEVEL,   /* county or borough */
  BROTE_WORD_SPAN,    /* a week or a year */
} BroteWord;

static inline gboolean brote_word_is_time(BroteWord word) {
  return word >= BROTE_WORD_DATE && word <= BROTE_WORD_TIME;
}

/* The key of a header, with "areaName" as two words. */
char *brote_word_dup_key(const char *name);
BroteWord brote_word_classify(const char *key);
/* The unit of time that a header mentions among other words, unless it names a count too. */
BroteWord brote_word_find_unit(const char *key);
/* What a cell says its column is: GROUP for "female", LEVEL for "county", MEASURE, SPAN or OTHER.
 */
BroteWord brote_word_classify_value(const char *key);
/* The first and last year of age in "5-14", "65+" or "<1". */
gboolean brote_word_read_ages(const char *key, int ages[2]);
gboolean brote_word_is_total(const char *key);
/* In place of a time, "Total 2019" and "Total to date" are totals too. */
gboolean brote_word_starts_total(const char *key);
gboolean brote_word_is_count(const char *key); /* "cases", "deaths" */
gboolean
brote_word_is_age(const char *key); /* or a sex: the person's own, not a count of such people */
gboolean brote_word_is_part(const char *key); /* mentions a place or a group of people */
gboolean brote_word_is_rate(const char *key);
gboolean brote_word_is_end(const char *key); /* of a period */
/* What a series probably counts: "I", "R", "S", "new" or "cumulative". NULL if its name is silent.
 */
const char *brote_word_guess_meaning(const char *name);
