// The Green function of Helmholtz's equation, Φ = exp(ikr)/4πr, and complex vectors, with a point in each lane.
#pragma once

#include "geometry/vector.hpp"
#include "special/elementary.hpp"

namespace scatterwave {

// Φ, and ∇ₓΦ over x − y. Their real parts are singular and their imaginary parts smooth, so each has its own weight.
struct Green {
  Complex<Pack> value, slope;

  SCATTERWAVE_INLINE Green(const Vectors& gap, double wavenumber, double singularWeight = 1, double smoothWeight = 1) {
    const Pack r = squareRoot(dot(gap, gap)), inverse = 1.0 / r, phase = r * wavenumber,
               cube = inverse * inverse * inverse;
    const auto [sine, cosine] = sineCosine(phase);
    const double singular = singularWeight / (4 * kPi), smooth = smoothWeight / (4 * kPi);
    value = {cosine * inverse * singular, sine * inverse * smooth};
    slope = {mulAdd(phase, sine, cosine) * cube * -singular, mulSub(phase, cosine, sine) * cube * -smooth};
  }
};

SCATTERWAVE_INLINE Complex<Pack> phasor(const Pack& phase) {
  const auto [sine, cosine] = sineCosine(phase);
  return {cosine, sine};
}

using Fields = Complex<Vectors>;

SCATTERWAVE_INLINE Fields times(const Vectors& a, const Complex<Pack>& b) { return {a * b.re, a * b.im}; }
SCATTERWAVE_INLINE Fields times(const Fields& a, const Complex<Pack>& b) {
  return {mulAdd(a.im, -b.im, a.re * b.re), mulAdd(a.re, b.im, a.im * b.re)};
}
SCATTERWAVE_INLINE Complex<Pack> dot(const Vectors& a, const Fields& b) { return {dot(a, b.re), dot(a, b.im)}; }
SCATTERWAVE_INLINE Fields cross(const Vectors& a, const Fields& b) { return {cross(a, b.re), cross(a, b.im)}; }

inline Fields splat(const Field& a) {
  return {splat(Vector{a[0].re, a[1].re, a[2].re}), splat(Vector{a[0].im, a[1].im, a[2].im})};
}
inline Field lane(const Fields& a, int i) {
  return {{{a.re.x[i], a.im.x[i]}, {a.re.y[i], a.im.y[i]}, {a.re.z[i], a.im.z[i]}}};
}
inline Field sum(const Fields& a) {
  return {{{sum(a.re.x), sum(a.im.x)}, {sum(a.re.y), sum(a.im.y)}, {sum(a.re.z), sum(a.im.z)}}};
}

}  // namespace scatterwave
