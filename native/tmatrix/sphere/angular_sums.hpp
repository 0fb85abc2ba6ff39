// Series in π_n = P′_n(cosθ) and τ_n = d(sinθ π_n)/dθ, the angular functions of a wave along a sphere's axis.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "core/complex.hpp"
#include "core/run_control.hpp"

namespace scatterwave {

// Calls visit(n, π_n, τ_n) for n = 1..order.
template <class T, class Visit>
SCATTERWAVE_INLINE void overAxialFunctions(const T& cosine, int order, Visit visit) {
  T below{}, pi = T{} + 1.0;
  for (int n = 1; n <= order; ++n) {
    const T product = cosine * pi, difference = product - below;
    visit(n, leading(pi), leading(difference * static_cast<double>(n) - below));
    below = pi;
    pi = product + difference * (n + 1.0) / static_cast<double>(n);
  }
}

// The sums Σ(uπ + vτ), Σ(uτ + vπ) and Σ wπ at each angle, from the terms {u, v, w} of each degree.
// A series of degree N changes by N² roundoffs with the last digit of a cosine near ±1, so cosines are extended.
using ThreeTerms = std::array<Complex<double>, 3>;
inline std::vector<ThreeTerms> sumAxialSeries(std::span<const ThreeTerms> terms, std::span<const DoubleDouble> cosines,
                                              const RunControl& run) {
  const int count = static_cast<int>(cosines.size());
  std::vector<ThreeTerms> sums(count);
  for (int first = 0; first < count; first += kLanes) {
    run.poll();
    Wide<DoubleDouble> cosine;
    for (int i = 0; i < std::min(kLanes, count - first); ++i) setLane(cosine, i, cosines[first + i]);
    Complex<Pack> total[3];
    overAxialFunctions(cosine, static_cast<int>(terms.size()), [&](int n, Pack pi, Pack tau) {
      const auto& [u, v, w] = terms[n - 1];
      total[0] = mulAdd(splat(u), pi, mulAdd(splat(v), tau, total[0]));
      total[1] = mulAdd(splat(u), tau, mulAdd(splat(v), pi, total[1]));
      total[2] = mulAdd(splat(w), pi, total[2]);
    });
    for (int i = 0; i < std::min(kLanes, count - first); ++i)
      sums[first + i] = {lane(total[0], i), lane(total[1], i), lane(total[2], i)};
  }
  return sums;
}

}  // namespace scatterwave
