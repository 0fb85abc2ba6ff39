#include "layers/plane_green.hpp"

#include "special/radial.hpp"

namespace scatterwave::detail {

CylinderSeries::CylinderSeries() {
  double term = 1, number = 0;
  for (std::size_t j = 0; j < regular.size(); ++j) {
    const double next = static_cast<double>(j) + 1;
    regular[j] = term;
    harmonic[j] = term * number;
    term /= next * next;
    number += 1 / next;
    regularSlope[j] = term * next;
    harmonicSlope[j] = term * number * next;
  }

  // Newton's interpolation at Chebyshev's nodes: Hankel's own series in 1/x is too rough at x = 8.
  constexpr int kCount = 10;
  std::array<double, kCount> nodes{};
  for (int order = 0; order < 2; ++order) {
    decaying[order][0] = 1;
    for (int j = 1; j < static_cast<int>(decaying[order].size()); ++j)
      decaying[order][j] = decaying[order][j - 1] * (4 * order - (2 * j - 1) * (2 * j - 1)) / (8 * j);
    for (int j = 0; j < kCount; ++j) {
      nodes[j] = std::pow(std::sin(kPi * (j + 0.5) / (2 * kCount)), 2);
      const double x = 8 / std::sqrt(nodes[j]);
      const Entry envelope = outgoingRadial(2, x, 1)[order].value.plain() * std::polar(std::sqrt(kPi * x / 2), -x) *
                             std::polar(1.0, kPi * (0.25 + 0.5 * order));
      p[order][j] = envelope.real();
      q[order][j] = envelope.imag() * x;
    }
    for (std::array<double, kCount>* c : {&p[order], &q[order]}) {
      for (int level = 1; level < kCount; ++level) {
        for (int j = kCount - 1; j >= level; --j) (*c)[j] = ((*c)[j] - (*c)[j - 1]) / (nodes[j] - nodes[j - level]);
      }
      for (int level = kCount - 2; level >= 0; --level) {
        for (int j = level; j < kCount - 1; ++j) (*c)[j] -= nodes[level] * (*c)[j + 1];
      }
    }
  }
}

const CylinderSeries& cylinderSeries() {
  static const CylinderSeries series;
  return series;
}

}  // namespace scatterwave::detail
