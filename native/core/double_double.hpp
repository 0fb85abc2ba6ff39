// The unevaluated sum of two doubles: about 31 digits (Dekker 1971), on a lone double or on every lane of a Pack.
#pragma once

#include <type_traits>

#include "core/simd.hpp"

namespace scatterwave {

template <class V>
struct Doubled {
  V hi{};
  V lo{};
};

using DoubleDouble = Doubled<double>;

namespace detail {

template <class V>
SCATTERWAVE_INLINE Doubled<V> exactSum(V a, V b) {
  const V s = a + b;
  const V fromB = s - a;
  return {s, (a - (s - fromB)) + (b - fromB)};
}

// Needs |a| ≥ |b|.
template <class V>
SCATTERWAVE_INLINE Doubled<V> renormalized(V a, V b) {
  const V s = a + b;
  return {s, b - (s - a)};
}

template <class V>
SCATTERWAVE_INLINE Doubled<V> exactProduct(V a, V b) {
  const V p = a * b;
  if constexpr (kHasFma) {
    return {p, mulAdd(a, b, -p)};
  } else {
    const auto upperHalf = [](V x) {
      const V spread = x * 134217729.0;  // 2^27 + 1
      return spread - (spread - x);
    };
    const V a1 = upperHalf(a), a2 = a - a1, b1 = upperHalf(b), b2 = b - b1;
    return {p, ((a1 * b1 - p) + a1 * b2 + a2 * b1) + a2 * b2};
  }
}

// The product before renormalisation, which a following sum does anyway.
template <class V>
SCATTERWAVE_INLINE Doubled<V> rawProduct(const Doubled<V>& a, const Doubled<V>& b) {
  const Doubled<V> p = exactProduct(a.hi, b.hi);
  return {p.hi, mulAdd(a.hi, b.lo, mulAdd(a.lo, b.hi, p.lo))};
}

}  // namespace detail

template <class V>
SCATTERWAVE_INLINE Doubled<V> operator-(const Doubled<V>& a) {
  return {-a.hi, -a.lo};
}

// The error is relative to the operands, not to the result: enough for sums whose terms are already rounded.
template <class V>
SCATTERWAVE_INLINE Doubled<V> operator+(const Doubled<V>& a, const Doubled<V>& b) {
  const Doubled<V> s = detail::exactSum(a.hi, b.hi);
  return detail::renormalized(s.hi, s.lo + (a.lo + b.lo));
}
template <class V>
SCATTERWAVE_INLINE Doubled<V> operator-(const Doubled<V>& a, const Doubled<V>& b) {
  return a + -b;
}
template <class V>
SCATTERWAVE_INLINE Doubled<V> operator*(const Doubled<V>& a, const Doubled<V>& b) {
  const Doubled<V> p = detail::rawProduct(a, b);
  return detail::renormalized(p.hi, p.lo);
}
template <class V>
SCATTERWAVE_INLINE Doubled<V> mulAdd(const Doubled<V>& a, const Doubled<V>& b, const Doubled<V>& c) {
  return c + detail::rawProduct(a, b);
}
template <class V>
SCATTERWAVE_INLINE Doubled<V> mulSub(const Doubled<V>& a, const Doubled<V>& b, const Doubled<V>& c) {
  return c - detail::rawProduct(a, b);
}
template <class V>
SCATTERWAVE_INLINE Doubled<V> operator/(const Doubled<V>& a, const Doubled<V>& b) {
  const V quotient = a.hi / b.hi;
  return detail::renormalized(quotient, mulSub(b, Doubled<V>{quotient}, a).hi / b.hi);
}

template <class V>
SCATTERWAVE_INLINE Doubled<V> operator+(const Doubled<V>& a, double b) {
  return a + Doubled<V>{b - V{}};
}
template <class V>
SCATTERWAVE_INLINE Doubled<V> operator-(const Doubled<V>& a, double b) {
  return a + -b;
}
template <class V>
SCATTERWAVE_INLINE Doubled<V> operator-(double a, const Doubled<V>& b) {
  return -b + a;
}
template <class V>
SCATTERWAVE_INLINE Doubled<V> operator*(const Doubled<V>& a, double b) {
  const V factor = b - V{};
  const Doubled<V> p = detail::exactProduct(a.hi, factor);
  return detail::renormalized(p.hi, mulAdd(a.lo, factor, p.lo));
}
template <class V>
SCATTERWAVE_INLINE Doubled<V> operator/(const Doubled<V>& a, double b) {
  return a / Doubled<V>{b - V{}};
}
template <class V>
SCATTERWAVE_INLINE Doubled<V> operator/(double a, const Doubled<V>& b) {
  return Doubled<V>{a - V{}} / b;
}

template <class V>
Doubled<V> squareRoot(const Doubled<V>& a) {
  const V root = squareRoot(a.hi);
  const V correction = (a - detail::exactProduct(root, root)).hi / (root + root);
  return detail::renormalized(root, select(root > V{}, correction, V{}));
}

template <class V>
SCATTERWAVE_INLINE V leading(const Doubled<V>& a) {
  return a.hi;
}
template <class V>
SCATTERWAVE_INLINE V magnitude(const Doubled<V>& a) {
  return magnitude(a.hi);
}
template <class V>
SCATTERWAVE_INLINE Doubled<V> scaled(const Doubled<V>& a, V power) {
  return {a.hi * power, a.lo * power};
}
template <class Condition, class V>
SCATTERWAVE_INLINE Doubled<V> select(Condition mask, const Doubled<V>& a, const Doubled<V>& b) {
  return {select(mask, a.hi, b.hi), select(mask, a.lo, b.lo)};
}
SCATTERWAVE_INLINE Doubled<Pack> splat(const DoubleDouble& a) { return {splat(a.hi), splat(a.lo)}; }
SCATTERWAVE_INLINE DoubleDouble lane(const Doubled<Pack>& a, int i) { return {a.hi[i], a.lo[i]}; }
SCATTERWAVE_INLINE void setLane(Doubled<Pack>& a, int i, const DoubleDouble& value) {
  a.hi[i] = value.hi;
  a.lo[i] = value.lo;
}

// Kernels are written over a scalar type Real, double or DoubleDouble. Wide<Real> holds one in each lane.
template <class Real>
using Wide = decltype(splat(Real{}));

template <class Real>
inline constexpr double kRoundoff = std::is_same_v<Real, double> ? 0x1p-53 : 0x1p-104;

// Rounds an extended value, scalar or wide, to the precision of Real.
template <class Real, class V>
SCATTERWAVE_INLINE auto roundedTo(const Doubled<V>& a) {
  if constexpr (std::is_same_v<Real, double>) {
    return a.hi;
  } else {
    return a;
  }
}

inline constexpr DoubleDouble kPi{3.141592653589793, 1.2246467991473532e-16};

}  // namespace scatterwave
