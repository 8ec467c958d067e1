/* Which numbers to take from a table. */
#pragma once

#include "cases/dates.h"

#define BROTE_MAX_SERIES 16

typedef struct {
  GStrv plus, minus; /* columns, or rows of a transposed file; NULL for the only one there is */
  char *meaning;     /* carried along for the caller; NULL if undecided */
} BroteRecipe;

typedef struct {
  char *time;  /* NULL to guess */
  GStrv where; /* "COLUMN=VALUE" */
  gboolean count;
  BroteDateOrder order;
  int year;        /* of the earliest date, where the file has none; 0 to guess */
  char *from, *to; /* the first and last date or time to keep, or NULL */
  BroteRecipe recipes[BROTE_MAX_SERIES];
  guint n_recipes;
} BroteQuery;

BroteQuery *brote_query_new(void);
BroteQuery *brote_query_copy(const BroteQuery *query);
void brote_query_free(BroteQuery *query);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteQuery, brote_query_free)
/* Copies its arguments. Beyond BROTE_MAX_SERIES it adds nothing and gives FALSE. */
gboolean brote_query_add(BroteQuery *query, const char *const *plus, const char *const *minus,
                         const char *meaning);
char *brote_recipe_dup_name(const BroteRecipe *recipe); /* "Confirmed − Deaths" */
