/* libFuzzer's entry point. */
#pragma once

#include <stdint.h>

#include "support/support.h"
#include "views/view.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void fuzz_set_up(void) {
  static gboolean done;
  if (!done)
    brote_setup("en");
  done = TRUE;
}
