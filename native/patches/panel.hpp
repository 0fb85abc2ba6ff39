// A curved quadrilateral: a Chebyshev series over the square [−1, 1]², with ∂u × ∂v out of its body.
#pragma once

#include "geometry/box_tree.hpp"
#include "geometry/surface.hpp"

namespace scatterwave {

using Parameters = std::array<double, 2>;

// T_j(x) and its derivative, for j below `count`.
template <class T>
SCATTERWAVE_INLINE void chebyshev(T x, int count, T* values, T* slopes) {
  values[0] = slopes[1] = T{} + 1.0;
  slopes[0] = T{};
  values[1] = x;
  for (int j = 2; j < count; ++j) {
    values[j] = mulAdd(2 * x, values[j - 1], -values[j - 2]);
    slopes[j] = mulAdd(2 * x, slopes[j - 1], 2 * values[j - 1] - slopes[j - 2]);
  }
}

class Panel {
 public:
  static constexpr int kMostTerms = 21;

  // `samples` are at the extrema of Chebyshev's polynomials, ascending, with v fastest. Terms below `accuracy` times
  // the shorter side are dropped. Bit 2a of `sharp` marks an edge or a tip at the low end of axis a, and the next one
  // at the high end.
  Panel(std::span<const Vector> samples, const std::array<int, 2>& counts, double accuracy, int body, unsigned sharp);

  [[nodiscard]] int body() const { return body_; }
  [[nodiscard]] bool isSharp(int axis, int end) const { return (sharp_ >> (2 * axis + end) & 1) != 0; }
  // Points are given from here, so that those of a tiny panel keep their digits.
  [[nodiscard]] const Vector& origin() const { return origin_; }
  [[nodiscard]] int terms(int axis) const { return terms_[axis]; }
  // Of T_i along `axis` and T_j along the other.
  [[nodiscard]] const Vector& term(int axis, int i, int j) const {
    return series_[axis == 0 ? i * terms_[1] + j : j * terms_[1] + i];
  }
  // Of its longest line along an axis.
  [[nodiscard]] double side(int axis) const { return sides_[axis]; }
  [[nodiscard]] double size() const { return std::max(sides_[0], sides_[1]); }
  [[nodiscard]] Box box() const;

  [[nodiscard]] PatchOf<double> at(const Parameters& p) const;
  [[nodiscard]] Panel part(int axis, double from, double to) const;
  // Where to cut it into parts of equal length, ends included.
  [[nodiscard]] std::vector<double> cuts(int axis, int parts) const;

  struct Nearest {
    Parameters at;
    double distance;
  };
  // The distance is right to a few percent.
  [[nodiscard]] Nearest nearest(const Vector& x) const;

 private:
  int body_;
  unsigned sharp_;
  double accuracy_;
  Vector origin_;
  std::array<int, 2> terms_;
  std::array<double, 2> sides_{};
  std::vector<Vector> series_;
  std::array<Vector, 9> landmarks_;  // the corners, the sides' middles and the centre
};

// Of their boxes, each grown by `reach` times its panel's size.
BoxTree treeOf(const std::vector<Panel>& panels, double reach);

}  // namespace scatterwave
