/* Model text to a model. */
#pragma once

#include "model/model.h"

/* Where the text went wrong. Lines and columns count characters from 1. */
typedef struct {
  int line, column, length;
  char unknown[4 * BROTE_MAX_NAME + 1]; /* a name that was never given a value, or empty */
  char nearest[4 * BROTE_MAX_NAME + 1];
} BroteMistake;

BroteModel *brote_model_parse(const char *text, BroteMistake *mistake, GError **error);
