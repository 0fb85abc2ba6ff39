// Riccati-Bessel functions ψ_n(z) = z j_n(z) and χ_n(x) = x y_n(x), so that ξ = ψ + iχ is outgoing under exp(−iωt).
// Tables hold an order in each row and an argument in each column; an argument may be a whole Pack of them.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "core/run_control.hpp"
#include "core/table.hpp"
#include "special/elementary.hpp"

namespace scatterwave {

// About |ψ_n / ψ_{n−1}| for n above the argument's modulus (Debye's expansion), and 1 below it.
inline double psiDecay(int n, double modulus) {
  return n > modulus ? modulus / (n + std::sqrt((n - modulus) * (n + modulus))) : 1;
}

// The order at which ψ_n/χ_n has fallen by `factor` from its value at order `from`.
inline int orderOfDecay(double modulus, int from, double factor) {
  int n = std::max(from, static_cast<int>(modulus));
  for (double fallen = 1; fallen > factor;) {
    const double decay = psiDecay(++n, modulus);
    fallen *= decay * decay;
  }
  return n;
}

// Where the backward recurrence must start for its ratios to be right to `roundoff` up to `order`.
inline int recurrenceStart(Complex<double> z, int order, double roundoff) {
  const double modulus = std::hypot(z.re, z.im);
  // Well below a lossy argument, the unwanted solution already dies as exp(−n² Im z/|z|²).
  if (2 * order < modulus && z.im != 0) {
    const double start = std::hypot(order, modulus * std::sqrt(-1.2 * std::log(roundoff) / std::abs(z.im)));
    if (start < modulus / 2) return static_cast<int>(start) + 2;
  }
  return orderOfDecay(modulus, order, roundoff) + 1;
}

// Fills every row n of `ratios` with ψ_n/ψ_{n−1}, where ψ_{−1} = cos z, given 1/z.
template <class Z>
void psiRatios(std::span<const Z> inverse, int start, Table<Z>& ratios) {
  const int last = ratios.rows() - 1;
  std::fill_n(ratios[last], inverse.size(), Z{});
  for (int n = std::max(start, last); n >= 0; --n) {
    if ((n & 0xffff) == 0xffff) pollCurrentRun();
    const Z* above = ratios[std::min(n + 1, last)];
    Z* row = ratios[std::min(n, last)];
    // The tiny term acts only on an exact zero of ψ_{n−1}, where it keeps the product of two ratios right.
    for (std::size_t j = 0; j < inverse.size(); ++j)
      row[j] = reciprocal(inverse[j] * (2.0 * n + 1) - above[j] + 1e-100);
  }
}

// ψ_0 = sin z in the form that matches the ratios: near its zeros they are consistent only with cos z.
template <class Z>
Z psiZero(const SineCosine<Z>& trig, const Z& ratioZero) {
  return select(magnitude(trig.sine) > magnitude(trig.cosine), trig.sine, trig.cosine * ratioZero);
}

// χ_{n+1} from χ_n and χ_{n−1}, stable upwards; it starts from χ_{−1} = sin x and χ_0 = −cos x.
template <class T>
SCATTERWAVE_INLINE T nextChi(int n, const T& inverse, const T& chi, const T& below) {
  return mulAdd(inverse * (2.0 * n + 1), chi, -below);
}

}  // namespace scatterwave
