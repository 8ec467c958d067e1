/* Which numbers to take from a table. */
#pragma once

#include "cases/dates.h"

#define BROTE_MAX_SERIES 16
#define BROTE_MAX_HEADER_LINE 10000

typedef struct {
  GStrv plus, minus; /* columns, or rows of a transposed file; NULL for the only one there is */
  char *meaning;     /* carried along for the caller; NULL if undecided */
} BroteRecipe;

typedef enum { BROTE_DIRECTION_GUESS, BROTE_DIRECTION_DOWN, BROTE_DIRECTION_ACROSS } BroteDirection;

/* Whatever is NULL or 0 is guessed. */
typedef struct {
  /* These four shape the layout. */
  char *sheet;
  int header_line;
  gboolean no_header;
  BroteDirection direction; /* in which time runs */

  char *time, *year_column, *month_column, *week_column;
  GStrv where; /* "COLUMN=VALUE" */
  GStrv add;   /* columns whose rows are parts of one whole */
  gboolean count;
  BroteDateOrder order;
  int year;        /* of the earliest date, where the file has none; 0 to guess */
  char *from, *to; /* the first and last date or time to keep, or NULL */
  BroteRecipe recipes[BROTE_MAX_SERIES];
  guint n_recipes;
} BroteQuery;

extern const char *const brote_direction_names[]; /* ends with NULL */

BroteQuery *brote_query_new(void);
BroteQuery *brote_query_copy(const BroteQuery *query);
void brote_query_free(BroteQuery *query);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteQuery, brote_query_free)
/* Copies its arguments. Beyond BROTE_MAX_SERIES it adds nothing and gives FALSE. */
gboolean brote_query_add(BroteQuery *query, const char *const *plus, const char *const *minus,
                         const char *meaning);
char *brote_recipe_dup_name(const BroteRecipe *recipe); /* "Confirmed − Deaths" */
