/* Which columns tell the time. One that runs from 1 to 53 within each year is a week, whatever it
 * is called. */
#pragma once

#include "cases/columns.h"

/* Sets the layout's `time`, `year` and `month`, and the `word` of those columns. */
void brote_time_columns_find(BroteLayout *layout);
