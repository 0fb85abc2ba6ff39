// The radial matrices of "modal" in Legendre's compact basis, where they are banded (Wang, Wang and Zhao, 2012). On x
// from −1 to 1 its functions are (1 − x)/2, (1 + x)/2, and Lₖ − Lₖ₋₂, which vanish at both ends.
#pragma once

#include "core/reals.hpp"
#include "elements/basis.hpp"

namespace scatterwave::transient {

// The lower half of a symmetric positive matrix, by rows of `width` + 1 entries that end on the diagonal.
class Band {
 public:
  Band(int size, int width) : size_(size), width_(width), entries_(1UL * size * (width + 1)) {}

  [[nodiscard]] int firstIn(int row) const { return std::max(0, row - width_); }
  double& operator()(int row, int column) { return entries_[(row + 1) * width_ + column]; }
  double operator()(int row, int column) const { return entries_[(row + 1) * width_ + column]; }
  void add(double factor, const Band& other) { addScaled(factor, other.entries_, entries_.data()); }

  // To L and 1/D of L D Lᵀ. The first row and column are left out if `skipsFirst`, and that unknown is then zero.
  void factor(bool skipsFirst);
  void solve(double* x) const;

 private:
  int size_, width_;
  Reals entries_;
};

class RadialBands {
 public:
  // Between the first and the last of `radii`, with as many functions. `measures` are the weights at `points`.
  RadialBands(int dimension, const Reals& radii, const Reals& points, const Reals& measures);

  // The functions' values at the radii.
  [[nodiscard]] const elements::Line& values() const { return values_; }
  // Of ∫ u v + stiffness (u′v′ + eigenvalue u v/r²), plus the two ends' u v times their own factors.
  [[nodiscard]] Band matrix(double stiffness, double eigenvalue, double inner, double outer) const;

 private:
  elements::Line values_;
  Band mass_, radial_, angular_;
};

}  // namespace scatterwave::transient
