/* The models that come with Brote, and those in files. */
#pragma once

#include "model/parser.h"

BroteModel *brote_model_load(const char *name_or_path, GError **error);
GStrv brote_model_list(void); /* the names of those that come with Brote */
gboolean brote_model_is_bundled(const BroteModel *model);
