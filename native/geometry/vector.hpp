#pragma once

#include <array>
#include <cmath>

#include "core/complex.hpp"

namespace scatterwave {

template <class T>
struct VectorOf {
  T x{}, y{}, z{};
};
using Vector = VectorOf<double>;

template <class T>
SCATTERWAVE_INLINE VectorOf<T> operator+(const VectorOf<T>& a, const VectorOf<T>& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
template <class T>
SCATTERWAVE_INLINE VectorOf<T> operator-(const VectorOf<T>& a, const VectorOf<T>& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
template <class T, class Factor>
SCATTERWAVE_INLINE VectorOf<T> operator*(const VectorOf<T>& a, const Factor& factor) {
  return {a.x * factor, a.y * factor, a.z * factor};
}

inline double dot(const Vector& a, const Vector& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline double length(const Vector& a) { return std::sqrt(dot(a, a)); }
inline Vector cross(const Vector& a, const Vector& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

// A vector in each lane.
using Vectors = VectorOf<Pack>;

SCATTERWAVE_INLINE Vectors splat(const Vector& a) { return {splat(a.x), splat(a.y), splat(a.z)}; }
SCATTERWAVE_INLINE Vector lane(const Vectors& a, int i) { return {a.x[i], a.y[i], a.z[i]}; }
SCATTERWAVE_INLINE void setLane(Vectors& a, int i, const Vector& value) {
  a.x[i] = value.x;
  a.y[i] = value.y;
  a.z[i] = value.z;
}
SCATTERWAVE_INLINE Vectors mulAdd(const Vectors& a, const Pack& b, const Vectors& c) {
  return {mulAdd(a.x, b, c.x), mulAdd(a.y, b, c.y), mulAdd(a.z, b, c.z)};
}
SCATTERWAVE_INLINE Pack dot(const Vectors& a, const Vectors& b) {
  return mulAdd(a.x, b.x, mulAdd(a.y, b.y, a.z * b.z));
}
SCATTERWAVE_INLINE Vectors cross(const Vectors& a, const Vectors& b) {
  return {mulSub(a.z, b.y, a.y * b.z), mulSub(a.x, b.z, a.z * b.x), mulSub(a.y, b.x, a.x * b.y)};
}

// The unit vectors r̂, θ̂ and φ̂ of a direction.
struct Direction {
  Vector radial, theta, phi;
};

inline Direction directionAt(double theta, double phi) {
  const double sine = std::sin(theta), cosine = std::cos(theta), x = std::cos(phi), y = std::sin(phi);
  return {{sine * x, sine * y, cosine}, {cosine * x, cosine * y, -sine}, {-y, x, 0}};
}

// The same direction with its angles measured from another axis.
struct AxialDirection {
  double cosine, sine;  // of the polar angle
  // The new θ̂ is turnCosine θ̂ + turnSine φ̂.
  double turnCosine = 1, turnSine = 0;
  // The horizontal unit vectors at the new azimuth, which is arbitrary along the axis.
  Vector outward, around;

  AxialDirection(const Direction& direction, const Vector& axis) : cosine(dot(axis, direction.radial)) {
    const double alongTheta = dot(axis, direction.theta), alongPhi = dot(axis, direction.phi);
    sine = std::sqrt(alongTheta * alongTheta + alongPhi * alongPhi);
    if (sine > 1e-100) {
      turnCosine = -alongTheta / sine;
      turnSine = -alongPhi / sine;
    }
    outward = direction.radial * sine + (direction.theta * turnCosine + direction.phi * turnSine) * cosine;
    around = direction.phi * turnCosine - direction.theta * turnSine;
  }

  // Components along the new θ̂ and φ̂, from those along the old.
  [[nodiscard]] std::array<Complex<double>, 2> turned(const std::array<Complex<double>, 2>& e) const {
    return {e[0] * turnCosine + e[1] * turnSine, e[1] * turnCosine - e[0] * turnSine};
  }
};

// Three complex components.
using Field = std::array<Complex<double>, 3>;

inline void store(const Field& field, double* values) {
  for (int i = 0; i < 3; ++i) {
    values[2 * i] = field[i].re;
    values[2 * i + 1] = field[i].im;
  }
}

// The Cartesian components of a field given along three unit vectors.
inline Field inCartesian(const Field& e, const Vector& first, const Vector& second, const Vector& third) {
  return {e[0] * first.x + e[1] * second.x + e[2] * third.x, e[0] * first.y + e[1] * second.y + e[2] * third.y,
          e[0] * first.z + e[1] * second.z + e[2] * third.z};
}

}  // namespace scatterwave
