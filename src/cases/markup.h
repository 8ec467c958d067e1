/* Streams an XML file out of a workbook's archive. Names come without their namespace prefix. */
#pragma once

#include "cases/row.h"

typedef struct {
  const char **names, **values;
} BroteAttributes;

typedef struct {
  void (*start)(const char *tag, const BroteAttributes *attributes, gpointer data, GError **error);
  void (*end)(const char *tag, gpointer data, GError **error); /* may be NULL */
  gpointer data;
  GString *text; /* gathers the text between tags while `*gathering`; may be NULL */
  const gboolean *gathering;
  const gboolean *stopped; /* may be NULL */
} BroteMarkup;

gboolean brote_markup_parse(const BroteMarkup *markup, GBytes *archive, const char *member,
                            BroteProgress *progress, GError **error);
const char *brote_attributes_get(const BroteAttributes *attributes, const char *name); /* or "" */
guint brote_attributes_get_count(const BroteAttributes *attributes, const char *name); /* or 0 */
