// How real spherical harmonics mix when the sphere turns about y by θ, degree by degree.
#pragma once

#include <vector>

#include "core/dense.hpp"

namespace scatterwave {

// Wigner's dˡ_mk comes from its three-term recurrence in l, which is stable; the explicit sums are not.
class Tilt {
 public:
  // It starts before degree 0.
  Tilt(double theta, int degree);

  void advance();
  // Y_m(R ŷ) = Σ_k U(k, m) Y_k(ŷ) for orders 0 to l, among the cosines or among the sines.
  [[nodiscard]] ConstView mixing(bool sine) const { return {mixing_[sine ? 1 : 0].data(), l_ + 1, l_ + 1}; }

 private:
  // Row m ≥ 0 of the current degree, or of the one below, by k from −l to l.
  double* row(int which, int m) { return &d_[which][1UL * m * (2 * degree_ + 1) + degree_]; }

  int degree_, l_ = -1;
  double halfCosine_, halfSine_;
  std::vector<double> d_[2], mixing_[2], roots_, inverseRoots_;
};

}  // namespace scatterwave
