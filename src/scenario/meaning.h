/* What a series can count besides cases and compartments: a flow, such as "I->D", or an output.
 * "->D" is all who enter D, and "I->" those who leave the model from I. */
#pragma once

#include "model/model.h"

/* For each flow of the model, whether the series counts it. NULL if it names none. */
gboolean *brote_meaning_find_flows(const BroteModel *model, const char *meaning);
/* The compartments that it names, if any. */
BroteSet brote_meaning_find_people(const BroteModel *model, const char *meaning);
/* Whether the model has something for a series of this meaning to count. */
gboolean brote_meaning_check(const BroteModel *model, const char *meaning, GError **error);
/* The flows, with all groups together, and then the outputs. */
GStrv brote_meanings_list(const BroteModel *model);
/* "I → D" for a flow, and the name of an output. NULL for any other meaning. */
char *brote_meaning_dup_label(const BroteModel *model, const char *meaning);
