/* A report: the scenario's figures, equations, parameters, method and key figures. */
#pragma once

#include "views/view.h"

typedef enum { BROTE_REPORT_PDF, BROTE_REPORT_HTML } BroteReportFormat;

GBytes *brote_report_build(BroteScenario *scenario, BroteReportFormat format,
                           BroteProgress *progress, GError **error);

/* What the two writers get. */
typedef enum {
  BROTE_BLOCK_TITLE,
  BROTE_BLOCK_HEADING,
  BROTE_BLOCK_TEXT,
  BROTE_BLOCK_ITEM,
  BROTE_BLOCK_TABLE,
  BROTE_BLOCK_FIGURE
} BroteBlockKind;

typedef struct {
  BroteBlockKind kind;
  char *text;
  BroteTable *table;
  BroteSheet *sheet;
} BroteBlock;

GBytes *brote_report_write_pdf(const GArray *blocks, GError **error);
GBytes *brote_report_write_html(const GArray *blocks, GError **error);
