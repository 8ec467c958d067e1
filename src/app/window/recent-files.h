/* The scenarios that were opened last. */
#pragma once

#include <gio/gio.h>

void brote_recent_files_add(const char *path);
void brote_recent_files_show_in(GMenu *menu); /* now, and whenever they change */
