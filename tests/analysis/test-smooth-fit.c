#include <gsl/gsl_randist.h>

#include "analysis/fit.h"
#include "analysis/reproduction-band.h"
#include "analysis/smooth-fit.h"
#include "scenario/store.h"
#include "support/support.h"

#define DAYS 140
#define TRIALS 30
#define POPULATION 2e7
#define GAMMA 0.2
#define SIZE 15.0

static double true_beta(double t, double period) {
  return 0.24 * exp(0.5 * cos(2 * G_PI * t / period));
}

/* Two waves by Euler's method with tiny steps, so that the truth owes nothing to the spline. */
static BroteScenario *simulate(gsl_rng *random, double period, double *reproduction) {
  BroteScenario *s = test_scenario("--set N=2e7 --set gamma=0.2 --end 140");
  g_autoptr(BroteData) data = brote_data_new();
  GArray *points = g_array_new(FALSE, FALSE, sizeof(BrotePoint));
  data->name = g_strdup("two waves");
  data->series[data->n_series++] = (BroteObserved){g_strdup("made up"), g_strdup("new"), points};
  double susceptible = POPULATION, infected = 200;
  for (int day = 0; day < DAYS; day++) {
    const double before = susceptible;
    for (int k = 0; k < 1000; k++) {
      const double rate = true_beta(day + k / 1000.0, period) * susceptible * infected / POPULATION;
      susceptible -= rate / 1000;
      infected += (rate - GAMMA * infected) / 1000;
    }
    const double mean = gsl_ran_gamma(random, SIZE, (before - susceptible) / SIZE);
    g_array_append_vals(points, &(BrotePoint){day + 1, gsl_ran_poisson(random, mean)}, 1);
    reproduction[day] = true_beta(day + 0.5, period) * susceptible / POPULATION / GAMMA;
  }
  brote_scenario_set_data(s, data);
  s->loss = BROTE_NEGBIN;
  g_assert_true(brote_smooth_prepare(s, s->model->beta, NULL));
  return s;
}

static void the_band_holds_the_true_reproduction_number(void) {
  gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
  double truth[DAYS], times[DAYS], held = 0, error = 0, width = 0;
  for (int day = 0; day < DAYS; day++)
    times[day] = day + 1;
  for (int trial = 0; trial < TRIALS; trial++) {
    g_autoptr(BroteScenario) s = simulate(random, 60 + 2 * trial, truth);
    g_assert_true(brote_fit(s, NULL, NULL) && brote_fit_is_current(s));
    g_autoptr(BrotePosterior) posterior = brote_posterior_new(s, NULL);
    g_autofree BroteBandPoint *band = brote_reproduction_find_band(s, posterior, times, DAYS);
    for (int day = 0; day < DAYS; day++) {
      held += band[day].low < truth[day] && truth[day] < band[day].high;
      error += fabs(band[day].value / truth[day] - 1);
      width += (band[day].high - band[day].low) / truth[day];
    }
  }
  g_test_message("held %.3f, error %.3f, width %.3f", held / (TRIALS * DAYS),
                 error / (TRIALS * DAYS), width / (TRIALS * DAYS));
  g_assert_cmpfloat(held / (TRIALS * DAYS), >, 0.9);
  g_assert_cmpfloat(error / (TRIALS * DAYS), <, 0.04);
  g_assert_cmpfloat(width / (TRIALS * DAYS), <, 0.25);
  gsl_rng_free(random);
}

static void a_constant_rate_gives_a_flat_curve(void) {
  gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
  double truth[DAYS];
  g_autoptr(BroteScenario) s = simulate(random, INFINITY, truth);
  g_assert_true(brote_fit(s, NULL, NULL));
  assert_close(s->values[s->model->beta], true_beta(0, INFINITY), 0.03);
  g_assert_cmpfloat(s->drift.roughness, <, 0.03);
  gsl_rng_free(random);
}

static void a_stopped_fit_is_not_marked_and_a_saved_one_is(void) {
  gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
  double truth[DAYS];
  g_autoptr(BroteScenario) s = simulate(random, 80, truth);
  BroteProgress stopped = {0}, running = {0};
  brote_progress_stop(&stopped);
  g_assert_true(brote_fit(s, &stopped, NULL));
  g_assert_false(brote_fit_is_current(s));
  g_assert_true(brote_fit(s, &running, NULL));
  g_assert_cmpfloat(brote_progress_get(&running), >, 0.3);
  g_autofree char *text = brote_scenario_to_text(s);
  g_autoptr(BroteScenario) back = brote_scenario_from_text(text, NULL);
  g_assert_true(brote_fit_is_current(back));
  back->drift.shift = -7;
  g_assert_false(brote_fit_is_current(back));
  gsl_rng_free(random);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  ADD_TEST("/smooth-fit", the_band_holds_the_true_reproduction_number);
  ADD_TEST("/smooth-fit", a_constant_rate_gives_a_flat_curve);
  ADD_TEST("/smooth-fit", a_stopped_fit_is_not_marked_and_a_saved_one_is);
  return g_test_run();
}
