/* A model's names and trees as Python or R. */
#pragma once

#include "model/model.h"

typedef struct {
  const BroteModel *model;
  gboolean python;
  GStrv names; /* of the symbols, as the script knows them */
} BroteCoder;

BroteCoder brote_coder_new(const BroteModel *model, gboolean python);
void brote_coder_clear(BroteCoder *coder);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BroteCoder, brote_coder_clear)

void brote_coder_write(const BroteCoder *coder, const BroteExpr *expr, GString *out);
