// Wigner's d functions and 3j symbols, in the conventions of Edmonds (1957).
#pragma once

#include <span>
#include <vector>

#include "core/simd.hpp"
#include "core/table.hpp"

namespace scatterwave {

// Angles from 0 to π, one in each lane. Spare lanes repeat the last.
struct PolarAngles {
  int count = 0;
  std::vector<Pack> halfCosine, halfSine;

  explicit PolarAngles(std::span<const double> radians);
  [[nodiscard]] int packs() const { return packsFor(count); }
};

// Fills row n of `d` with dⁿ_mk at each angle, for n = 0..order. It is zero below n = max(|m|, |k|).
void wignerD(int m, int k, int order, const PolarAngles& angles, Table<Pack>& d);

// Sets symbols[J] to the 3j symbol (n k J; m1 m2 −m1−m2) for each J from the lowest, which it returns, up to n + k.
// `symbols` has room for n + k + 2 values. For |m1| ≤ n, |m2| ≤ k, and n + k up to about 650.
int wigner3j(int n, int k, int m1, int m2, std::span<double> symbols);

}  // namespace scatterwave
