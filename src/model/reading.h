/* How Brote has read a model, for people to check. */
#pragma once

#include "model/model.h"

#define BROTE_N_READING_LINES 5

typedef struct {
  const char *keyword; /* of the line of text that overrides it */
  const char *label;   /* translated */
  BroteSet set;        /* may be empty */
} BroteReadingLine;

void brote_reading_list(const BroteModel *model, BroteReadingLine lines[BROTE_N_READING_LINES]);
