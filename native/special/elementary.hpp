// Sine and cosine of real and complex arguments, in every number type.
#pragma once

#include <cmath>

#include "core/complex.hpp"

namespace scatterwave {

template <class T>
struct SineCosine {
  T sine{};
  T cosine{};
};

namespace detail {

// Taylor's series at x/2^j, then j doublings. The error, a few |x| roundoffs, is that of rounding x itself.
// `sign` is −1 for the circular functions and +1 for the hyperbolic ones.
template <class V, int N>
SineCosine<Extended<V, N>> byDoubling(const Extended<V, N>& x, double sign) {
  double largest = 0;
  if constexpr (std::is_same_v<V, double>) {
    largest = std::abs(leading(x));
  } else {
    for (int i = 0; i < kLanes; ++i) largest = std::fmax(largest, std::abs(leading(x)[i]));
  }
  const int doublings = largest > 0.25 && std::isfinite(largest) ? std::ilogb(largest) + 3 : 0;
  const Extended<V, N> small = x * std::ldexp(1.0, -doublings);
  const Extended<V, N> square = small * small * sign;
  Extended<V, N> series = Extended<V, N>{} + 1.0;
  for (int j = 10 * N + 1; j > 1; j -= 2) series = series * square / (j * (j - 1.0)) + 1.0;
  Extended<V, N> sine = series * small;
  Extended<V, N> cosine = squareRoot(sine * sine * sign + 1.0);
  for (int j = 0; j < doublings; ++j) {
    const Extended<V, N> doubled = sine * cosine * 2.0;
    cosine = mulAdd(sine * sign, sine, cosine * cosine);
    sine = doubled;
  }
  return {sine, cosine};
}

}  // namespace detail

inline SineCosine<double> sineCosine(double x) { return {std::sin(x), std::cos(x)}; }
inline SineCosine<double> hyperbolicSineCosine(double x) {
  const double less = std::expm1(std::abs(x));
  const double sine = 0.5 * (less + less / (less + 1));
  return {std::copysign(sine, x), sine + 1 / (less + 1)};
}

// Reduces by the nearest multiple of π/2 and sums Taylor's series: an error of about one roundoff up to |x| = 1e14.
inline SineCosine<Pack> sineCosine(Pack x) {
  constexpr double kToWhole = 0x1.8p52;  // adding it leaves a whole number in the low bits
  const Pack shifted = x * (2 / kPi) + kToWhole, quarters = shifted - kToWhole;
  const auto [turned, error] = detail::exactProduct(quarters, splat(kPi / 2));
  const Pack r = (x - turned) - mulAdd(quarters, splat(kExactPi.part[1] / 2), error), square = r * r;
  double factorial = 355687428096000;  // 17!
  Pack sine = splat(1 / factorial), cosine = splat(17 / factorial);
#pragma GCC unroll 8
  for (int j = 17; j > 1; j -= 2) {
    factorial /= j * (j - 1);
    sine = mulSub(square, sine, splat(1 / factorial));
    cosine = mulSub(square, cosine, splat((j - 2) / factorial));
  }
  sine *= r;
  const Mask quadrant = __builtin_bit_cast(Mask, shifted), odd = (quadrant & 1) != 0, opposite = (quadrant & 2) != 0;
  const Pack sign = select(opposite, splat(-1), splat(1));
  return {select(odd, cosine, sine) * sign, select(odd, -sine, cosine) * sign};
}
inline SineCosine<Pack> hyperbolicSineCosine(Pack x) {
  SineCosine<Pack> result;
  for (int i = 0; i < kLanes; ++i) {
    const auto [sine, cosine] = hyperbolicSineCosine(x[i]);
    result.sine[i] = sine;
    result.cosine[i] = cosine;
  }
  return result;
}

template <class V, int N>
SineCosine<Extended<V, N>> sineCosine(const Extended<V, N>& x) {
  return detail::byDoubling(x, -1);
}
template <class V, int N>
SineCosine<Extended<V, N>> hyperbolicSineCosine(const Extended<V, N>& x) {
  return detail::byDoubling(x, 1);
}

template <class T>
SineCosine<Complex<T>> sineCosine(const Complex<T>& z) {
  const auto [sine, cosine] = sineCosine(z.re);
  const auto [sinh, cosh] = hyperbolicSineCosine(z.im);
  return {{sine * cosh, cosine * sinh}, {cosine * cosh, -(sine * sinh)}};
}

}  // namespace scatterwave
