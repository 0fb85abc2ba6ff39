// Unevaluated sums of two or three doubles, good to about 31 and 46 digits (after Dekker 1971), on a lone double or
// on every lane of a Pack. The error of a sum is relative to its operands, not to its result: that is enough where
// the terms are already rounded, and needs no branch.
#pragma once

#include <type_traits>

#include "core/simd.hpp"

namespace scatterwave {

template <class V, int Parts>
struct Extended {
  V part[Parts]{};  // the largest first

  constexpr Extended() = default;
  constexpr explicit Extended(V value) : part{value} {}
  constexpr Extended(V first, V second) : part{first, second} {}
  constexpr Extended(V first, V second, V third) : part{first, second, third} {}
};

using DoubleDouble = Extended<double, 2>;
using TripleDouble = Extended<double, 3>;

namespace detail {

template <class V>
struct Exact {
  V rounded, error;
};

template <class V>
SCATTERWAVE_INLINE Exact<V> exactSum(V a, V b) {
  const V s = a + b;
  const V fromB = s - a;
  return {s, (a - (s - fromB)) + (b - fromB)};
}

template <class V>
SCATTERWAVE_INLINE Exact<V> exactProduct(V a, V b) {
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

// The same value, in parts that do not overlap.
template <class V>
SCATTERWAVE_INLINE Extended<V, 2> normalized(const Extended<V, 2>& a) {
  const V s = a.part[0] + a.part[1];
  return {s, a.part[1] - (s - a.part[0])};
}
template <class V>
SCATTERWAVE_INLINE Extended<V, 3> normalized(const Extended<V, 3>& a) {
  const Exact<V> low = exactSum(a.part[1], a.part[2]);
  const Exact<V> high = exactSum(a.part[0], low.rounded);
  const Exact<V> rest = exactSum(high.error, low.error);
  return {high.rounded, rest.rounded, rest.error};
}

// Sums and products, not yet normalised.
template <class V>
SCATTERWAVE_INLINE Extended<V, 2> rawSum(const Extended<V, 2>& a, const Extended<V, 2>& b) {
  const Exact<V> s = exactSum(a.part[0], b.part[0]);
  return {s.rounded, s.error + (a.part[1] + b.part[1])};
}
template <class V>
SCATTERWAVE_INLINE Extended<V, 3> rawSum(const Extended<V, 3>& a, const Extended<V, 3>& b) {
  const Exact<V> high = exactSum(a.part[0], b.part[0]), middle = exactSum(a.part[1], b.part[1]);
  const Exact<V> carried = exactSum(middle.rounded, high.error);
  return {high.rounded, carried.rounded, (a.part[2] + b.part[2]) + (middle.error + carried.error)};
}
template <class V>
SCATTERWAVE_INLINE Extended<V, 2> rawProduct(const Extended<V, 2>& a, const Extended<V, 2>& b) {
  const Exact<V> p = exactProduct(a.part[0], b.part[0]);
  return {p.rounded, mulAdd(a.part[0], b.part[1], mulAdd(a.part[1], b.part[0], p.error))};
}
template <class V>
SCATTERWAVE_INLINE Extended<V, 3> rawProduct(const Extended<V, 3>& a, const Extended<V, 3>& b) {
  const Exact<V> high = exactProduct(a.part[0], b.part[0]);
  const Exact<V> left = exactProduct(a.part[0], b.part[1]), right = exactProduct(a.part[1], b.part[0]);
  const Exact<V> middle = exactSum(left.rounded, right.rounded), carried = exactSum(middle.rounded, high.error);
  const V low = mulAdd(a.part[0], b.part[2], mulAdd(a.part[1], b.part[1], mulAdd(a.part[2], b.part[0], left.error)));
  return {high.rounded, carried.rounded, (low + right.error) + (middle.error + carried.error)};
}

// Builds a number from make(i) for each part i.
template <int Parts, class Make>
SCATTERWAVE_INLINE auto byParts(Make make) {
  if constexpr (Parts == 2) {
    return Extended<decltype(make(0)), 2>{make(0), make(1)};
  } else {
    return Extended<decltype(make(0)), 3>{make(0), make(1), make(2)};
  }
}

}  // namespace detail

template <class V, int N>
SCATTERWAVE_INLINE Extended<V, N> operator-(const Extended<V, N>& a) {
  return detail::byParts<N>([&](int i) SCATTERWAVE_INLINE_LAMBDA { return -a.part[i]; });
}
template <class V, int N>
SCATTERWAVE_INLINE Extended<V, N> operator+(const Extended<V, N>& a, const Extended<V, N>& b) {
  return detail::normalized(detail::rawSum(a, b));
}
template <class V, int N>
SCATTERWAVE_INLINE Extended<V, N> operator-(const Extended<V, N>& a, const Extended<V, N>& b) {
  return a + -b;
}

// Inner loops use mulAdd. Inlining every other product of triple-doubles would only bloat the binary.
template <class V>
SCATTERWAVE_INLINE Extended<V, 2> operator*(const Extended<V, 2>& a, const Extended<V, 2>& b) {
  return detail::normalized(detail::rawProduct(a, b));
}
template <class V>
[[gnu::noinline]] Extended<V, 3> operator*(const Extended<V, 3>& a, const Extended<V, 3>& b) {
  return detail::normalized(detail::rawProduct(a, b));
}
template <class V, int N>
SCATTERWAVE_INLINE Extended<V, N> mulAdd(const Extended<V, N>& a, const Extended<V, N>& b, const Extended<V, N>& c) {
  return c + detail::rawProduct(a, b);
}
template <class V, int N>
SCATTERWAVE_INLINE Extended<V, N> mulSub(const Extended<V, N>& a, const Extended<V, N>& b, const Extended<V, N>& c) {
  return mulAdd(-a, b, c);
}

// Long division, one double at a time.
template <class V, int N>
Extended<V, N> operator/(Extended<V, N> a, const Extended<V, N>& b) {
  Extended<V, N> quotient;
  for (int i = 0; i < N; ++i) {
    quotient.part[i] = (a.part[0] + a.part[1]) / b.part[0];
    if (i + 1 < N) a = mulSub(b, Extended<V, N>{quotient.part[i]}, a);
  }
  return detail::normalized(quotient);
}

template <class V, int N>
SCATTERWAVE_INLINE Extended<V, N> operator+(const Extended<V, N>& a, double b) {
  return a + Extended<V, N>{b - V{}};
}
template <class V, int N>
SCATTERWAVE_INLINE Extended<V, N> operator-(const Extended<V, N>& a, double b) {
  return a + -b;
}
template <class V, int N>
SCATTERWAVE_INLINE Extended<V, N> operator-(double a, const Extended<V, N>& b) {
  return -b + a;
}
template <class V, int N>
SCATTERWAVE_INLINE Extended<V, N> operator*(const Extended<V, N>& a, double b) {
  return a * Extended<V, N>{b - V{}};
}
template <class V, int N>
SCATTERWAVE_INLINE Extended<V, N> operator/(const Extended<V, N>& a, double b) {
  return a / Extended<V, N>{b - V{}};
}
template <class V, int N>
SCATTERWAVE_INLINE Extended<V, N> operator/(double a, const Extended<V, N>& b) {
  return Extended<V, N>{a - V{}} / b;
}

template <class V, int N>
SCATTERWAVE_INLINE V leading(const Extended<V, N>& a) {
  return a.part[0];
}

template <class V, int N>
Extended<V, N> squareRoot(const Extended<V, N>& a) {
  const V first = squareRoot(leading(a));
  Extended<V, N> root{first};
  for (int i = 1; i < N; ++i) {
    const Extended<V, N> rest = mulSub(root, root, a);
    root.part[i] = select(first > V{}, (rest.part[0] + rest.part[1]) / (first + first), V{});
  }
  return detail::normalized(root);
}

template <class V, int N>
SCATTERWAVE_INLINE V magnitude(const Extended<V, N>& a) {
  return magnitude(a.part[0]);
}
template <class V, int N>
SCATTERWAVE_INLINE Extended<V, N> scaled(const Extended<V, N>& a, V power) {
  return detail::byParts<N>([&](int i) SCATTERWAVE_INLINE_LAMBDA { return a.part[i] * power; });
}
template <class Condition, class V, int N>
SCATTERWAVE_INLINE Extended<V, N> select(Condition mask, const Extended<V, N>& a, const Extended<V, N>& b) {
  return detail::byParts<N>([&](int i) SCATTERWAVE_INLINE_LAMBDA { return select(mask, a.part[i], b.part[i]); });
}
template <int N>
SCATTERWAVE_INLINE Extended<Pack, N> splat(const Extended<double, N>& a) {
  return detail::byParts<N>([&](int i) SCATTERWAVE_INLINE_LAMBDA { return splat(a.part[i]); });
}
template <int N>
SCATTERWAVE_INLINE Extended<double, N> lane(const Extended<Pack, N>& a, int at) {
  return detail::byParts<N>([&](int i) SCATTERWAVE_INLINE_LAMBDA { return lane(a.part[i], at); });
}
template <int N>
SCATTERWAVE_INLINE void setLane(Extended<Pack, N>& a, int at, const Extended<double, N>& value) {
  for (int i = 0; i < N; ++i) a.part[i][at] = value.part[i];
}

// Kernels are written over a scalar type Real: double, DoubleDouble or TripleDouble. Wide<Real> has one in each lane.
template <class Real>
using Wide = decltype(splat(Real{}));

// The type in which to prepare constants that must be right when rounded to Real.
template <class Real>
using Finer = std::conditional_t<std::is_same_v<Real, double>, DoubleDouble, Real>;

template <class Real>
inline constexpr int kParts = sizeof(Real) / sizeof(double);

constexpr double roundoffOf(int parts) { return parts == 1 ? 0x1p-53 : parts == 2 ? 0x1p-104 : 0x1p-155; }
template <class Real>
inline constexpr double kRoundoff = roundoffOf(kParts<Real>);

// An extended value, scalar or wide, in the precision of Real.
template <class Real, class V, int N>
SCATTERWAVE_INLINE auto roundedTo(const Extended<V, N>& a) {
  if constexpr (kParts<Real> == 1) {
    return a.part[0];
  } else {
    return detail::byParts<kParts<Real>>([&](int i) { return i < N ? a.part[i] : V{}; });
  }
}

inline constexpr TripleDouble kExactPi{3.141592653589793, 1.2246467991473532e-16, -2.9947698097183397e-33};
inline constexpr double kPi = kExactPi.part[0];

}  // namespace scatterwave
