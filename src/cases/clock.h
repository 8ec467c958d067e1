/* Tells the time of a cell, from its row and its header. What only the whole file can settle (day
 * or month first, the calendar of weeks, a missing year) stays open. */
#pragma once

#include "cases/account.h"

#define BROTE_YEARLESS_BASE 2000 /* the `year` of the first date without one */

typedef struct {
  BroteStamp stamp; /* if `open`; else `time` is final */
  gboolean open;
  double time;
} BroteWhen;

typedef struct {
  const BroteLayout *layout;
  const BroteQuery *query;
  int time, year, month; /* columns, or −1. `time` is the finest. */
  BroteWord unit;        /* of the finest part, wherever that is: DATE for whole dates */
  gboolean dated;
  gboolean by_month; /* the headers are months, and the rows their days */
  gboolean by_year;  /* the headers are years, which the rows divide */

  /* From the first rows: */
  BroteDecimal decimal;
  BroteDateOrder yearless_order;
  gboolean short_years;          /* Nov-21 is a month of 2021 */
  int season_start, season_turn; /* weeks 40 to 52 and then 1 to 20 have 40 and 52; else 0 */

  /* From the rows so far: */
  guint64 votes[4]; /* per BroteDateOrder: dates that only this order explains */
  gboolean ambiguous, yearless, beyond_december;
  BroteStamp first_yearless;
  int last_month, years_on;
  guint last_labels;
  BroteStamp last_dotted;
} BroteClock;

gboolean brote_clock_plan(BroteClock *clock, const BroteLayout *layout, const BroteQuery *query,
                          BroteAccount *account, GError **error);
/* Asks whether a column holds weeks or months; −1 for the times across. */
gboolean brote_clock_ask_for_unit(const BroteClock *clock, int column, BroteAccount *account,
                                  GError **error);
gboolean brote_clock_uses(const BroteClock *clock, guint column);
/* `column` is the cell's in a wide table, else −1. `row` may be NULL if the clock uses no column.
 * `labels` is a hash that changes from one region to the next. */
gboolean brote_clock_read(BroteClock *clock, const BroteRow *row, int column, guint labels,
                          BroteWhen *when);
/* A row that is not kept still shows how the file writes its dates. */
void brote_clock_glance(BroteClock *clock, const BroteRow *row);

static inline const char *brote_row_get_cell(const BroteRow *row, int column) {
  return (guint)column < row->n_cells ? row->cells[column] : "";
}
