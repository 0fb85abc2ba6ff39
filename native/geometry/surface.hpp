// A closed surface as a map q of the unit sphere: a Fourier series in φ whose coefficients are piecewise Chebyshev
// series in θ. Every built-in shape has orders up to 1 only. src/geometry/surface-table.ts makes the tables.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "geometry/vector.hpp"

namespace scatterwave {

// A point, and the images under Dq of two orthonormal tangents of the sphere. u × v is J times the outward normal.
template <class T>
struct PatchOf {
  VectorOf<T> point, u, v;
};

class MappedSurface {
 public:
  static constexpr int kTerms = 16;

  // `series` runs over panels, terms, the functions 1, cos φ, sin φ, cos 2φ, ..., and x, y, z.
  MappedSurface(std::span<const double> breaks, int order, std::span<const double> series);

  [[nodiscard]] int order() const { return order_; }
  // How many functions of φ there are.
  [[nodiscard]] int width() const { return 2 * order_ + 1; }

  // Fills 2 × 3 × width() numbers: the coefficients of q at θ, and those of ∂q/∂θ.
  void coefficientsAt(double theta, std::span<double> values) const;

  // Along θ̂ and φ̂, from such coefficients.
  template <class T>
  [[nodiscard]] PatchOf<T> patch(std::span<const double> values, double inverseSine, const T& cosine,
                                 const T& sine) const {
    const auto at = [&](int i) { return Vector{values[3 * i], values[3 * i + 1], values[3 * i + 2]}; };
    const T one = T{} + 1.0;
    PatchOf<T> p{times(at(0), one), times(at(width()), one), {}};
    Complex<T> turn{one, T{}};
    for (int order = 1; order <= order_; ++order) {
      turn = turn * Complex<T>{cosine, sine};
      const int i = 2 * order - 1;
      p.point = p.point + times(at(i), turn.re) + times(at(i + 1), turn.im);
      p.u = p.u + times(at(width() + i), turn.re) + times(at(width() + i + 1), turn.im);
      p.v = p.v + (times(at(i + 1), turn.re) - times(at(i), turn.im)) * (order * inverseSine);
    }
    return p;
  }

  [[nodiscard]] PatchOf<double> patch(double theta, double phi) const;

 private:
  template <class T>
  static VectorOf<T> times(const Vector& a, const T& factor) {
    return {factor * a.x, factor * a.y, factor * a.z};
  }

  std::vector<double> breaks_;
  int order_;
  std::vector<double> series_;  // of q and of its derivative, side by side
};

// Where a point is, with respect to a surface.
struct Foot {
  double theta, phi;
  double distance;  // negative inside
};

class Locator {
 public:
  explicit Locator(const MappedSurface& surface);

  [[nodiscard]] Foot nearest(const Vector& x) const;

 private:
  const MappedSurface& surface_;
  int rows_;
  std::vector<Vector> samples_;
};

}  // namespace scatterwave
