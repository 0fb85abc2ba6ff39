// A signal as polynomials between some times. It is zero before the first, and after the last unless it repeats.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "core/simd.hpp"

namespace scatterwave::transient {

struct Waveform {
  // The coefficients go by piece and then by power of a variable that runs from −1 to 1 on it.
  std::span<const double> breaks, coefficients;
  double period;  // of its end, which repeats; or 0

  [[nodiscard]] bool isZeroThroughout(double from, double to) const {
    return to < breaks.front() || (period == 0 && from > breaks.back());
  }

  // `piece` keeps the place for the next call.
  [[nodiscard]] double at(double time, int& piece) const {
    if (isZeroThroughout(time, time)) return 0;
    if (time > breaks.back()) time = breaks.back() - period + std::fmod(time - breaks.back(), period);
    if (time < breaks[piece] || time > breaks[piece + 1])
      piece = static_cast<int>(std::upper_bound(breaks.begin() + 1, breaks.end() - 1, time) - breaks.begin()) - 1;
    const std::size_t count = coefficients.size() / (breaks.size() - 1);
    const double s = 2 * (time - breaks[piece]) / (breaks[piece + 1] - breaks[piece]) - 1;
    double total = 0;
    for (std::size_t k = count; k-- > 0;) total = mulAdd(total, s, coefficients[piece * count + k]);
    return total;
  }
};

}  // namespace scatterwave::transient
