/* Lessons in the window: the gallery, and the notes beside the plot. */
#pragma once

#include "app/controls/binding.h"

void brote_lessons_show_gallery(GtkWidget *parent);