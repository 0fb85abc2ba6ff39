// Complex numbers over any of our real types, which std::complex does not allow.
// Every operation keeps a tiny imaginary part accurate beside a large real one: weak absorption rests on that.
#pragma once

#include "core/extended.hpp"

namespace scatterwave {

template <class T>
struct Complex {
  T re{};
  T im{};
};

template <class T>
SCATTERWAVE_INLINE Complex<T> operator-(const Complex<T>& a) {
  return {-a.re, -a.im};
}
template <class T>
SCATTERWAVE_INLINE Complex<T> operator+(const Complex<T>& a, const Complex<T>& b) {
  return {a.re + b.re, a.im + b.im};
}
template <class T>
SCATTERWAVE_INLINE Complex<T> operator-(const Complex<T>& a, const Complex<T>& b) {
  return {a.re - b.re, a.im - b.im};
}
template <class T>
SCATTERWAVE_INLINE Complex<T> operator+(const Complex<T>& a, double b) {
  return {a.re + b, a.im};
}
template <class T>
SCATTERWAVE_INLINE Complex<T> operator*(const Complex<T>& a, const Complex<T>& b) {
  return {mulSub(a.im, b.im, a.re * b.re), mulAdd(a.im, b.re, a.re * b.im)};
}
// Times a real: a T or a plain double.
template <class T, class Factor>
SCATTERWAVE_INLINE Complex<T> operator*(const Complex<T>& a, const Factor& b) {
  return {a.re * b, a.im * b};
}

template <class T>
SCATTERWAVE_INLINE Complex<T> mulAdd(const Complex<T>& a, const Complex<T>& b, const Complex<T>& c) {
  return {mulSub(a.im, b.im, mulAdd(a.re, b.re, c.re)), mulAdd(a.im, b.re, mulAdd(a.re, b.im, c.im))};
}
template <class T>
SCATTERWAVE_INLINE Complex<T> mulSub(const Complex<T>& a, const Complex<T>& b, const Complex<T>& c) {
  return {mulAdd(a.im, b.im, mulSub(a.re, b.re, c.re)), mulSub(a.im, b.re, mulSub(a.re, b.im, c.im))};
}
template <class T>
SCATTERWAVE_INLINE Complex<T> mulAdd(const Complex<T>& a, const T& b, const Complex<T>& c) {
  return {mulAdd(a.re, b, c.re), mulAdd(a.im, b, c.im)};
}
template <class T>
SCATTERWAVE_INLINE Complex<T> mulSub(const Complex<T>& a, const T& b, const Complex<T>& c) {
  return {mulSub(a.re, b, c.re), mulSub(a.im, b, c.im)};
}

template <class T>
SCATTERWAVE_INLINE Complex<T> conjugate(const Complex<T>& a) {
  return {a.re, -a.im};
}
template <class T>
SCATTERWAVE_INLINE Complex<T> timesI(const Complex<T>& a) {
  return {-a.im, a.re};
}
template <class T>
SCATTERWAVE_INLINE T squaredModulus(const Complex<T>& a) {
  return mulAdd(a.re, a.re, a.im * a.im);
}
// |Re| + |Im| in plain double: a size for comparisons, within √2 of the modulus.
template <class T>
SCATTERWAVE_INLINE auto magnitude(const Complex<T>& a) {
  return magnitude(a.re) + magnitude(a.im);
}
template <class T, class V>
SCATTERWAVE_INLINE Complex<T> scaled(const Complex<T>& a, V power) {
  return {scaled(a.re, power), scaled(a.im, power)};
}

template <class T>
SCATTERWAVE_INLINE T reciprocal(const T& a) {
  return 1.0 / a;
}
// For 1e-150 < |a| < 1e150.
template <class T>
SCATTERWAVE_INLINE Complex<T> reciprocal(const Complex<T>& a) {
  return conjugate(a) * (1.0 / squaredModulus(a));
}
// For any size of a.
template <class T>
SCATTERWAVE_INLINE Complex<T> safeReciprocal(const Complex<T>& a) {
  const auto power = 1.0 / powerOfTwoBelow(magnitude(a));
  return scaled(reciprocal(scaled(a, power)), power);
}

template <class T>
SCATTERWAVE_INLINE auto leading(const Complex<T>& a) {
  return Complex<decltype(leading(a.re))>{leading(a.re), leading(a.im)};
}
template <class Real, class T>
SCATTERWAVE_INLINE auto roundedTo(const Complex<T>& a) {
  return Complex<decltype(roundedTo<Real>(a.re))>{roundedTo<Real>(a.re), roundedTo<Real>(a.im)};
}
template <class Condition, class T>
SCATTERWAVE_INLINE Complex<T> select(Condition mask, const Complex<T>& a, const Complex<T>& b) {
  return {select(mask, a.re, b.re), select(mask, a.im, b.im)};
}
template <class T>
SCATTERWAVE_INLINE Complex<Wide<T>> splat(const Complex<T>& a) {
  return {splat(a.re), splat(a.im)};
}
template <class T>
SCATTERWAVE_INLINE auto lane(const Complex<T>& a, int i) {
  return Complex<decltype(lane(a.re, i))>{lane(a.re, i), lane(a.im, i)};
}
SCATTERWAVE_INLINE Complex<double> sum(const Complex<Pack>& a) { return {sum(a.re), sum(a.im)}; }
// a times i^power.
template <class T>
SCATTERWAVE_INLINE Complex<T> timesPowerOfI(const Complex<T>& a, int power) {
  const Complex<T> turned = (power & 1) != 0 ? timesI(a) : a;
  return (power & 2) != 0 ? -turned : turned;
}
template <class T, class Scalar>
SCATTERWAVE_INLINE void setLane(Complex<T>& a, int i, const Complex<Scalar>& value) {
  setLane(a.re, i, value.re);
  setLane(a.im, i, value.im);
}

}  // namespace scatterwave
