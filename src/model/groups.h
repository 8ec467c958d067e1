/* Groups, and the copies of a line that they stand for. */
#pragma once

#include "model/reader.h"

#define BROTE_MAX_VARIABLES (BROTE_MAX_NESTING + 16)

/* An index variable, and the member that it stands for in one copy. */
typedef struct {
  const char *name;
  int group; /* −1 while it only hides an outer variable */
  guint member;
} BroteVariable;

typedef struct {
  BroteReader *reader;
  const BroteStatement *statement;
  BroteVariable variables[BROTE_MAX_VARIABLES]; /* those of the line, then those of sums */
  guint n_variables;
  guint number; /* of the copy, by rows: its place in a list of values */
} BroteCopy;

gboolean brote_groups_declare(BroteReader *reader);
int brote_groups_find(const BroteModel *model, const char *name); /* these give −1 if absent */
int brote_groups_find_member(const BroteModel *model, guint group, const char *member);
int brote_groups_find_holder(const BroteModel *model, const char *member); /* the first group */
int brote_groups_require(BroteReader *reader, const BroteToken *name);
/* A member as a number in a formula: itself if it is one, else its place from 1. */
double brote_groups_get_number(const BroteModel *model, guint group, guint member);

/* Calls `visit` for each copy of the line that stays within its groups. */
typedef gboolean (*BroteVisit)(BroteCopy *copy, gpointer data);
gboolean brote_groups_expand(BroteReader *reader, const BroteStatement *statement, BroteVisit visit,
                             gpointer data);

const BroteVariable *brote_copy_find_variable(const BroteCopy *copy, const char *name);
gboolean brote_copy_reaches_outside(BroteCopy *copy, const BroteExpr *expr);
/* The member that an index of `name` stands for, or NULL after a mistake. */
const char *brote_copy_get_member(const BroteCopy *copy, const BroteName *name, guint index);
char *brote_copy_dup_name(const BroteCopy *copy, const BroteName *name); /* "I[old]", or NULL */
