/* The plain fields of a .brote file: one table serves reading and writing. */
#pragma once

#include "scenario/scenario.h"

typedef enum {
  BROTE_FIELD_NUMBER,
  BROTE_FIELD_INT,
  BROTE_FIELD_FLAG,
  BROTE_FIELD_CHOICE,
  BROTE_FIELD_WORD,
  BROTE_FIELD_TEXT,
  BROTE_FIELD_LIST,
  BROTE_FIELD_SYMBOL
} BroteFieldKind;

typedef struct {
  const char *key;
  BroteFieldKind kind;
  gsize offset, size;
  const char *const *choices;
} BroteField;

/* Each ends with a NULL key. */
extern const BroteField brote_scenario_fields[], brote_display_fields[], brote_measure_fields[],
    brote_role_fields[], brote_query_fields[], brote_recipe_fields[];

/* BroteDoubt, by the names that files have for it. Ends with NULL. */
extern const char *const brote_doubt_names[];
extern const BroteField brote_doubt_fields[];

void brote_fields_write(GKeyFile *file, const char *group, const BroteField *fields,
                        const void *record, const BroteModel *model);
/* A field that is absent keeps its value. Keys that were read are removed from `file`. */
gboolean brote_fields_read(GKeyFile *file, const char *group, const BroteField *fields,
                           void *record, const BroteModel *model, GError **error);
gboolean brote_fields_refuse(const char *group, const char *key, const char *value, GError **error);
