/* The error domain of the whole project, and the notices that do not stop the work. */
#pragma once

#include <glib.h>
#include <glib/gi18n.h>

#define BROTE_ERROR (brote_error_quark())
typedef enum { BROTE_ERROR_INPUT, BROTE_ERROR_USAGE, BROTE_ERROR_STOPPED } BroteErrorCode;
GQuark brote_error_quark(void);

/* Both set `error` and evaluate to FALSE, so that a check is one statement. */
#define brote_fail(error, ...)                                                                     \
  (g_set_error(error, BROTE_ERROR, BROTE_ERROR_INPUT, __VA_ARGS__), FALSE)
#define brote_fail_usage(error, ...)                                                               \
  (g_set_error(error, BROTE_ERROR, BROTE_ERROR_USAGE, __VA_ARGS__), FALSE)

typedef enum {
  BROTE_REMEDY_NONE,
  BROTE_REMEDY_STEP,        /* use the step in `value` */
  BROTE_REMEDY_REFERENCE,   /* use the reference method */
  BROTE_REMEDY_CONVENTION,  /* read the same β in the other convention */
  BROTE_REMEDY_DIFFERENCES, /* fit the new cases in a cumulative series */
  BROTE_REMEDY_DURATION,    /* run until the time in `value` */
  BROTE_REMEDY_TOTALS,      /* take the series `index` for a running total */
  BROTE_REMEDY_HOLD,        /* hold the rate `index` at `value` */
  BROTE_REMEDY_SHARE,       /* estimate the reported share of the series `index` */
  BROTE_REMEDY_SMOOTH,      /* let β change smoothly */
  BROTE_REMEDY_NEGBIN,      /* fit by the negative binomial */
} BroteRemedy;

typedef struct {
  const char *code; /* static, never translated: scripts match on it */
  char *text;
  BroteRemedy remedy;
  double value;
  guint index;
} BroteNotice;

GPtrArray *brote_notices_new(void);
BroteNotice *brote_notices_add(GPtrArray *notices, const char *code, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
const BroteNotice *brote_notices_find(const GPtrArray *notices, const char *code);
void brote_notices_extend(GPtrArray *notices, const GPtrArray *more);
