/* The two panels of the Data page, over the time of the data. */
#pragma once

#include "views/time-panels.h"

/* Returns the upper one, which is for people. */
BrotePanel *brote_add_data_panels(BroteSheet *sheet, const BroteObservation *observation,
                                  const char *upper_title, const char *lower_title);
/* Adds the cell of a column of dates, if the data have dates. */
void brote_tabulate_date(BroteSheet *sheet, double time);
