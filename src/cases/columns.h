/* What each column of a table holds, judged by its first values, with its name as a hint. */
#pragma once

#include "cases/grid.h"
#include "cases/words.h"

typedef struct {
  char *name, *key; /* as written, and folded */
  BroteColumnKind kind;
  BroteWord word;
  gboolean serial, digits; /* dates as 43891, or as 20200301 */
  gboolean dotted;         /* or as 3.13 */
  gboolean periods;        /* dates that are whole months */
  gboolean labelled;       /* numbers as "Week 3" or "March" */
  gboolean seasons;        /* years as 2019/2020 */
  gboolean fills_down;     /* an empty cell means the one above it */
  gboolean series;         /* numbers that can be plotted */
  guint distinct;          /* among the first rows */
  /* Of a time across, from further rows of the header: */
  int year;      /* or 0 */
  char *measure; /* or NULL */
} BroteColumn;

typedef struct {
  BroteSource *source;
  GPtrArray *grid;     /* BroteGridRow */
  GPtrArray *sample;   /* GStrv: the first rows below the header, `n_columns` cells each */
  guint64 header_line; /* data start after it; 0 if they start at once */
  guint64 names_line;  /* of the header; 0 if there is none */
  gboolean has_header;
  gboolean wide;       /* the times are the headers of the DATE columns */
  BroteWord unit;      /* of those headers: DATE, or what their numbers count */
  GStrv across_series; /* the different `measure`s of those columns, or NULL */
  BroteColumn *columns;
  guint n_columns;
  BroteEvidence evidence;
  int time, year,
      month;      /* the likeliest columns, or −1. In a wide table they complete the headers. */
  int title_year; /* that a title mentions, or 0 */
  int region;     /* the column that tells rows of one date apart, or −1 */
  gboolean other_tables; /* the sheet was guessed, and another would have done */
  gboolean is_list;      /* one row per case */
} BroteLayout;

static inline const char *brote_layout_get_cell(const BroteLayout *layout, guint row,
                                                guint column) {
  return ((GStrv)layout->sample->pdata[row])[column];
}
static inline gboolean brote_layout_is_time_across(const BroteLayout *layout, guint column) {
  return layout->wide && layout->columns[column].kind == BROTE_COLUMN_DATE;
}

/* Given the names, the kinds and the sample, fills in the rest of each column. */
void brote_columns_describe(BroteLayout *layout);
/* Then finds the region, and whether the rows are cases. Needs the time. */
void brote_columns_find_region(BroteLayout *layout);
