/* The plain fields of a .brote file: one table serves reading and writing. */
#pragma once

#include "scenario/keyfile.h"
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
    brote_role_fields[], brote_query_fields[], brote_recipe_fields[], brote_drift_fields[],
    brote_reporting_fields[];

/* BroteDoubt, by the names that files have for it. Ends with NULL. */
extern const char *const brote_doubt_names[];
extern const BroteField brote_doubt_fields[];

void brote_fields_write(GKeyFile *file, const char *group, const BroteField *fields,
                        const void *record, const BroteModel *model);

/* Remembers which line set each value, so that one out of range can be traced to its line. */
typedef struct {
  BroteKeyFile *file;
  const BroteModel *model;
  GArray *changes;
} BroteReading;

BroteReading brote_reading_new(BroteKeyFile *file, const BroteModel *model);
void brote_reading_clear(BroteReading *reading);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BroteReading, brote_reading_clear)
/* A field that is absent keeps its value. `record` must stay in place until the check. */
gboolean brote_fields_read(const BroteReading *reading, const char *group, const BroteField *fields,
                           void *record, GError **error);
/* A key cannot have brackets, so “C[child,adult]” is kept as “C.child.adult”. */
char *brote_fields_dup_key(const BroteModel *model, guint symbol);
/* brote_scenario_check, with the line at fault. */
gboolean brote_reading_check(const BroteReading *reading, BroteScenario *scenario, GError **error);
