// The polar factors of vector spherical waves, for one azimuthal order m in each lane.
#pragma once

#include <span>

#include "core/extended.hpp"
#include "core/table.hpp"

namespace scatterwave {

// With Wigner's d_n = dⁿ₀ₘ(θ) and A_n = √((2n+1)/(2n(n+1))): A_n d_n, A_n π_n = A_n m d_n/sinθ, A_n τ_n = A_n d_n′.
template <class T>
struct Angular {
  T d{};
  T pi{};
  T tau{};
};

// Calls store(n, j, values) for each degree n = max(1, firstM)..order and each angle j, with m = firstM + lane.
// Values are zero where n < m. Nothing is divided by sinθ, so the poles are ordinary angles.
template <class Real, class Store>
void angularFunctions(int firstM, int order, std::span<const Real> cosines, std::span<const Real> sines, Store store) {
  using W = Wide<Real>;
  const Pack m = countingFrom(firstM);
  const Mask axial = m == 0;
  // The recurrence runs on e_n = d_n/sinθ. For m = 0 that is singular, but τ_n = −√(n(n+1)) sinθ e_n of m = 1.
  const Pack runM = select(axial, splat(1), m);

  struct State {
    W seed, current, below, legendre, legendreBelow;
  };
  std::vector<State> states(cosines.size());
  Real norm{1};  // e_m = sinᵐ⁻¹θ ∏ √((2j−1)/2j)
  std::vector<Real> powers(cosines.size(), Real{1});
  for (int j = 1; j < firstM + kLanes; ++j) {
    norm = norm * squareRoot(Real{2.0 * j - 1} / (2.0 * j));
    for (std::size_t t = 0; t < states.size(); ++t) {
      states[t].seed = select(runM == j, splat(powers[t] * norm), states[t].seed);
      powers[t] = powers[t] * sines[t];
    }
  }
  for (std::size_t t = 0; t < states.size(); ++t) {
    states[t].legendre = splat(cosines[t]);
    states[t].legendreBelow = splat(Real{1});
  }

  const auto root = [&runM](double n) { return squareRoot(W{select(runM < n, n * n - runM * runM, Pack{})}); };
  for (int degree = firstM > 1 ? firstM : 1; degree <= order; ++degree) {
    const double n = degree;
    const W here = root(n);
    const W inverseNext = select(runM <= n, 1.0 / root(n + 1), W{});
    const W amplitude = splat(squareRoot(Real{2 * n + 1} / (2 * n * (n + 1))));
    const W axialSlope = splat(-squareRoot(Real{n * (n + 1)}));
    const W inverseDegree = splat(Real{1} / (n + 1));
    for (std::size_t t = 0; t < states.size(); ++t) {
      State& s = states[t];
      const W cosine = splat(cosines[t]);
      const W e = select(runM == n, s.seed, s.current);
      Angular<W> value{e * splat(sines[t]), e * W{m}, mulSub(here, s.below, e * cosine * n)};
      s.current = mulSub(here, s.below, e * cosine * (2 * n + 1)) * inverseNext;
      s.below = e;
      if (firstM == 0) {
        value.tau = select(axial, value.d * axialSlope, value.tau);
        value.d = select(axial, s.legendre, value.d);
        const W next = (s.legendre * cosine * (2 * n + 1) - s.legendreBelow * n) * inverseDegree;
        s.legendreBelow = s.legendre;
        s.legendre = next;
      }
      store(degree, static_cast<int>(t), Angular<W>{value.d * amplitude, value.pi * amplitude, value.tau * amplitude});
    }
  }
}

}  // namespace scatterwave
