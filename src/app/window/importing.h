/* Bringing case data into the scenario. */
#pragma once

#include "app/window/part.h"

typedef struct BroteImporting BroteImporting;

BroteImporting *brote_importing_attach(const BroteHost *host);
void brote_importing_read_file(BroteImporting *self, const char *path);
void brote_importing_read_text(BroteImporting *self, const char *text);
