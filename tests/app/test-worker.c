#include "app/state/worker.h"
#include "support/support.h"

typedef struct {
  BroteSheet *last;
  guint count;
} Inbox;

static void receive(BroteSheet *sheet, gpointer data) {
  Inbox *inbox = data;
  g_clear_pointer(&inbox->last, brote_sheet_free);
  inbox->last = sheet;
  inbox->count++;
}

static void wait_until_idle(BroteWorker *worker) {
  while (brote_worker_get_progress(worker) >= 0)
    if (!g_main_context_iteration(NULL, FALSE))
      g_usleep(200);
}

static void the_last_change_wins_a_storm(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(4);
  Inbox inbox = {0};
  BroteWorker *worker = brote_worker_new(receive, &inbox);
  for (int round = 0; round < 10; round++) {
    g_autoptr(BroteScenario) last = NULL;
    const guint before = inbox.count;
    /* The storm lasts until the plot has moved twice, so it ends only if nothing starves. */
    for (int i = 0; i < 100 || inbox.count < before + 2; i++) {
      guint views = 0;
      while (brote_views[views].id)
        views++;
      g_clear_pointer(&last, brote_scenario_unref);
      last = test_random_scenario(random);
      last->runs = last->samples = 64;
      last->end = MIN(last->end, 15);
      g_strlcpy(last->display.view, brote_views[g_rand_int_range(random, 0, (int)views)].id,
                sizeof last->display.view);
      brote_worker_request(worker, last, (BroteRequest){0});
      g_main_context_iteration(NULL, FALSE);
    }
    wait_until_idle(worker);
    g_assert_true(inbox.last->scenario == last);
    g_assert_false(inbox.last->rough);
  }
  brote_worker_free(worker);
  brote_sheet_free(inbox.last);
}

static void closing_in_the_middle_of_a_solve(void) {
  for (gulong pause = 0; pause < 20000; pause += 4000) {
    Inbox inbox = {0};
    BroteWorker *worker = brote_worker_new(receive, &inbox);
    g_autoptr(BroteScenario) s =
        test_scenario("--step 1e-5 --method %s", pause % 8000 ? "rk4" : "reference");
    brote_worker_request(worker, s, (BroteRequest){0});
    g_usleep(pause);
    brote_worker_free(worker);
    while (g_main_context_iteration(NULL, FALSE)) {
    }
    g_assert_cmpuint(inbox.count, ==, 0);
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/worker", the_last_change_wins_a_storm);
  ADD_TEST("/worker", closing_in_the_middle_of_a_solve);
  return g_test_run();
}
