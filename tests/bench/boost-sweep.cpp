// The benchmark's sweep with Boost.odeint. Prints its seconds and the sum of the peaks.
#include <algorithm>
#include <array>
#include <boost/numeric/odeint.hpp>
#include <chrono>
#include <cstdio>

using State = std::array<double, 4>; // S, I, R, infections

int main() {
  const auto start = std::chrono::steady_clock::now();
  boost::numeric::odeint::runge_kutta4<State> stepper;
  double sum = 0;
  for (int run = 0; run < 256 * 256; run++) {
    const double contact = (0.2 + 0.8 * (run / 256) / 255) / 228006;
    const double gamma = 0.05 + 0.25 * (run % 256) / 255;
    const auto sir = [=](const State &y, State &slope, double) {
      const double infections = contact * y[0] * y[1], recoveries = gamma * y[1];
      slope = {-infections, infections - recoveries, recoveries, infections};
    };
    State y = {228004, 1, 1, 0};
    double peak = y[1];
    for (int k = 0; k < 640; k++) {
      stepper.do_step(sir, y, 0.25 * k, 0.25);
      peak = std::max(peak, y[1]);
    }
    sum += peak;
  }
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  std::printf("%.6f %.17g\n", seconds.count(), sum);
}
