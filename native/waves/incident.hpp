// Incident waves of one frequency in three dimensions. With g = exp(ikr)/r, a point source is g, a magnetic dipole
// E = curl(p g), and an electric one E = (i/k) curl curl(p g). H stands for curl E/ik.
#pragma once

#include <cstdint>

#include "waves/green.hpp"

namespace scatterwave {

struct Incident {
  enum Type : std::uint8_t { kPlane, kPoint, kMagneticDipole, kElectricDipole };

  Type type = kPlane;
  Vector place;         // the direction of a plane wave, or the position of a source
  Field strength;       // E at the origin, or the moment; for sound, the first component is the amplitude
  bool inside = false;  // an obstacle

  struct Sound {
    Complex<Pack> value;
    Fields gradient;
  };
  struct Light {
    Fields electric, magnetic;
  };

  [[nodiscard]] Sound sound(const Vectors& x, double k) const {
    const Complex<Pack> amplitude = splat(strength[0]);
    if (type == kPlane) {
      const Complex<Pack> value = amplitude * phasor(dot(splat(place), x) * k);
      return {value, times(splat(place * k), timesI(value))};
    }
    const Vectors gap = x - splat(place);
    const Green g(gap, k, 4 * kPi, 4 * kPi);
    return {amplitude * g.value, times(gap, amplitude * g.slope)};
  }

  [[nodiscard]] Light light(const Vectors& x, double k) const {
    const Fields p = splat(strength);
    if (type == kPlane) {
      const Fields electric = times(p, phasor(dot(splat(place), x) * k));
      return {electric, cross(splat(place), electric)};
    }
    const Vectors gap = x - splat(place);
    const Green g(gap, k, 4 * kPi, 4 * kPi);
    const Complex<Pack> across = g.value * (k * k) + g.slope, along = (across + g.slope * 2.0) * (-1.0 / dot(gap, gap));
    const Fields curl = times(cross(gap, p), g.slope), twice = times(p, across) + times(gap, along * dot(gap, p));
    const Complex<Pack> factor{Pack{}, splat(type == kElectricDipole ? 1 / k : -1 / k)};
    return type == kElectricDipole ? Light{times(twice, factor), curl} : Light{curl, times(twice, factor)};
  }

  // u in the first component, or E.
  [[nodiscard]] Field at(const Vector& x, double k, bool electromagnetic) const {
    return electromagnetic ? lane(light(splat(x), k).electric, 0) : Field{lane(sound(splat(x), k).value, 0)};
  }
};

}  // namespace scatterwave
