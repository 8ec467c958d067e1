/* Keeps a formula such as β·S·I/N or 1 / γ on one line. */
#pragma once

#include <pango/pango.h>

PangoAttrList *brote_line_breaks_for(const char *text); /* NULL if the usual breaks will do */
