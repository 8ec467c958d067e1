/* How a table is laid out, guessed from its first rows. Immutable and shared. */
#pragma once

#include "cases/cells.h"
#include "cases/source.h"

typedef enum {
  BROTE_COLUMN_EMPTY,
  BROTE_COLUMN_TEXT,
  BROTE_COLUMN_NUMBER,
  BROTE_COLUMN_DATE
} BroteColumnKind;

/* What a header says the column is. */
typedef enum {
  BROTE_WORD_OTHER,
  BROTE_WORD_DATE,
  BROTE_WORD_DAY,
  BROTE_WORD_WEEK,
  BROTE_WORD_MONTH,
  BROTE_WORD_YEAR,
  BROTE_WORD_TIME,
  BROTE_WORD_CODE, /* numeric, but no count: an id, a latitude */
  BROTE_WORD_PLACE,
  BROTE_WORD_SOURCE,
} BroteWord;

typedef struct {
  char *name, *key; /* as written, and folded */
  BroteColumnKind kind;
  BroteWord word;
  gboolean serial, digits; /* dates as 43891, or as 20200301 */
  gboolean series;         /* numbers that can be plotted */
  guint distinct;          /* among the first rows */
} BroteColumn;

typedef struct {
  BroteSource *source;
  GPtrArray *sample;   /* GStrv: the first rows below the header, `n_columns` cells each */
  guint64 header_line; /* data start after it; 0 if they start at once */
  gboolean has_header;
  gboolean wide;           /* the times are the headers of the DATE columns */
  gboolean numeric_header; /* wide, and those headers are plain numbers */
  BroteColumn *columns;
  guint n_columns;
  BroteEvidence evidence;
  int time;         /* the likeliest column, or −1 */
  int region;       /* the column that tells rows of one date apart, or −1 */
  gboolean is_list; /* one row per case */
} BroteLayout;

/* Takes `source`, which may be NULL after a failure to open it. */
BroteLayout *brote_layout_guess(BroteSource *source, GError **error);
BroteLayout *brote_layout_ref(BroteLayout *layout);
void brote_layout_unref(BroteLayout *layout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteLayout, brote_layout_unref)

/* Whatever the letter case and accents; −1 and an error that lists the columns if absent. */
int brote_layout_find(const BroteLayout *layout, const char *name, GError **error);
int brote_layout_find_word(const BroteLayout *layout, BroteWord word); /* −1 if none */
/* The different values of a column in the whole file, sorted; at most 20,000. */
GStrv brote_layout_list_values(const BroteLayout *layout, guint column, BroteProgress *progress,
                               GError **error);
