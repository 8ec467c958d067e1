/* What the tests share. */
#pragma once

#include <math.h>
#include <string.h>

#include "base/setup.h"
#include "scenario/scenario.h"

#define assert_close(got, want, tolerance)                                                         \
  g_assert_cmpfloat_with_epsilon(got, want, (tolerance)*fabs((double)(want)) + 1e-300)
#define assert_mentions(text, part)                                                                \
  G_STMT_START {                                                                                   \
    if (!strstr(text, part))                                                                       \
      g_error("“%s” does not mention “%s”", text, part);                                           \
  }                                                                                                \
  G_STMT_END
#define STUDY "--set N=228006 --set I=1 --set R=1 --set beta=0.5 --set gamma=0.1 --end 86 --step 1 "
#define ADD_TEST(path, function) test_add(path "/" #function, function)

void test_init(int *argc, char ***argv);
void test_add(const char *path, GTestFunc function);
/* From a command line's scenario options. */
BroteScenario *test_try_scenario(const char *line, GError **error);
BroteScenario *test_scenario(const char *format, ...) G_GNUC_PRINTF(1, 2);
BroteScenario *test_scenario_of_model(const char *text);
/* Any built-in model with any values, and sometimes measures. */
BroteScenario *test_random_scenario(GRand *random);
/* In a folder that goes when the test ends. Both paths are lent. */
const char *test_path(const char *name);
const char *test_write(const char *name, const char *content, gssize size);
