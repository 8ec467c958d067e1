/* The application: its style, shortcuts and actions. */
#pragma once

#include <adwaita.h>

AdwApplication *brote_application_new(void);
