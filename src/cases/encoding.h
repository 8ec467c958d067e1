/* From a file's bytes to UTF-8. */
#pragma once

#include <glib.h>

/* "UTF-16LE" and the like, which must be converted before splitting, or NULL. */
const char *brote_encoding_find_wide(const char *head, gsize size);
/* The code page for cells that are not UTF-8. Latin text gets Windows-1252 unless another page
 * spells more letters of one language. */
char *brote_encoding_dup_legacy(const char *head, gsize size);
/* `legacy` as a static string if it is one of East Asia's, or NULL. These too must be converted
 * before splitting: half a character can look like | or \, and a whole one like UTF-8. */
const char *brote_encoding_find_double_byte(const char *legacy);
/* A cell as UTF-8, without surrounding spaces. Decided per cell, since often only a footnote at
 * the end of a file betrays its code page. */
char *brote_encoding_dup_cell(const char *cell, const char *legacy);
