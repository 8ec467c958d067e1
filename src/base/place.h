/* Where the running program and its data are. No path is compiled in, so an installed Brote can be
 * moved as a whole. */
#pragma once

#include <glib.h>

/* Call it first, with argv[0]. */
void brote_place_find(const char *invoked_as);
const char *brote_place_get_program(void); /* NULL if it was not found */
/* A folder of data: `built` beside the program, as in a build folder, or else `installed`, which is
 * relative to the program's folder. NULL if neither is there. */
char *brote_place_dup_folder(const char *built, const char *installed);
