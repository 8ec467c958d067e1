/* From a file's bytes to UTF-8. */
#pragma once

#include <glib.h>

/* "UTF-16LE" and the like, which must be converted before splitting, or NULL. */
const char *brote_encoding_find_wide(const char *head, gsize size);
/* The code page for cells that are not UTF-8. Latin text gets Windows-1252 unless another page
 * spells clearly more ordinary letters. */
char *brote_encoding_dup_legacy(const char *head, gsize size);
/* A cell as UTF-8, without surrounding spaces. Decided per cell, since often only a footnote at
 * the end of a file betrays its code page. */
char *brote_encoding_dup_cell(const char *cell, const char *legacy);
