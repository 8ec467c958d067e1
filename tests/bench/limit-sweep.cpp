// The benchmark's sweep with SIR compiled in by hand, over lanes: the limit for an interpreter.
#include <chrono>
#include <cstdio>

constexpr int lanes = 64;
constexpr double h = 0.25;

int main() {
  const auto start = std::chrono::steady_clock::now();
  double sum = 0;
  for (int first = 0; first < 256 * 256; first += lanes) {
    alignas(64) double s[lanes], i[lanes], peak[lanes], gamma[lanes];
    const double contact = (0.2 + 0.8 * (first / 256) / 255) / 228006;
    for (int l = 0; l < lanes; l++) {
      s[l] = 228004;
      i[l] = peak[l] = 1;
      gamma[l] = 0.05 + 0.25 * (first % 256 + l) / 255;
    }
    for (int k = 0; k < 640; k++) {
      for (int l = 0; l < lanes; l++) {
        const double a1 = contact * s[l] * i[l], b1 = a1 - gamma[l] * i[l];
        const double i2 = i[l] + h / 2 * b1, a2 = contact * (s[l] - h / 2 * a1) * i2,
                     b2 = a2 - gamma[l] * i2;
        const double i3 = i[l] + h / 2 * b2, a3 = contact * (s[l] - h / 2 * a2) * i3,
                     b3 = a3 - gamma[l] * i3;
        const double i4 = i[l] + h * b3, a4 = contact * (s[l] - h * a3) * i4,
                     b4 = a4 - gamma[l] * i4;
        s[l] -= h / 6 * (a1 + 2 * (a2 + a3) + a4);
        i[l] += h / 6 * (b1 + 2 * (b2 + b3) + b4);
        peak[l] = i[l] > peak[l] ? i[l] : peak[l];
      }
    }
    for (const double value : peak)
      sum += value;
  }
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  std::printf("%.6f %.17g\n", seconds.count(), sum);
}
