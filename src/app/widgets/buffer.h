/* Changing text that someone may be reading or typing in. */
#pragma once

#include <gtk/gtk.h>

/* Replaces only what differs, so that the cursor, the selection and the scrolling stay. */
void brote_buffer_become(GtkTextBuffer *buffer, const char *text);
