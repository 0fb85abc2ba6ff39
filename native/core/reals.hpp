// Long lists of real numbers.
#pragma once

#include <algorithm>
#include <cstring>
#include <span>
#include <vector>

#include "core/simd.hpp"
#include "core/thread_pool.hpp"

namespace scatterwave {

using Reals = std::vector<double>;

// At any alignment.
SCATTERWAVE_INLINE Pack packAt(const double* values) {
  Pack pack;
  std::memcpy(&pack, values, sizeof pack);
  return pack;
}
SCATTERWAVE_INLINE void storePack(const Pack& pack, double* values) { std::memcpy(values, &pack, sizeof pack); }

inline double inner(const double* a, const double* b, std::size_t count) {
  Pack even{}, odd{};
  std::size_t i = 0;
  for (; i + 2 * kLanes <= count; i += 2 * kLanes) {
    even = mulAdd(packAt(a + i), packAt(b + i), even);
    odd = mulAdd(packAt(a + i + kLanes), packAt(b + i + kLanes), odd);
  }
  double total = sum(even + odd);
  for (; i < count; ++i) total = mulAdd(a[i], b[i], total);
  return total;
}
inline double inner(const Reals& a, const Reals& b) { return inner(a.data(), b.data(), a.size()); }

// y += factor × x
inline void addScaled(double factor, std::span<const double> x, double* __restrict y) {
  for (std::size_t i = 0; i < x.size(); ++i) y[i] = mulAdd(factor, x[i], y[i]);
}

// NaN if any is.
inline double largestOf(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) largest = worse(largest, std::abs(value));
  return largest;
}

// Like parallelFor, but on this thread alone unless the items are `worthSharing`.
template <class Body>
void shareIf(bool worthSharing, std::size_t count, const RunControl& run, Body body) {
  if (worthSharing && count > 1) return parallelFor(count, run, body);
  for (std::size_t i = 0; i < count; ++i, run.poll()) body(i);
}

}  // namespace scatterwave
