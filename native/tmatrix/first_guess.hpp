// Where the search for a resolution starts. These rules only save time: no error estimate rests on them.
#pragma once

#include "tmatrix/ebcm.hpp"

namespace scatterwave {

class FirstGuess {
 public:
  FirstGuess(const Spheroid& shape, const Optics& optics, Integrands integrands, double tolerance);

  // The degree up to which T matters. Orientation averages are quadratic in its small entries, and need fewer.
  [[nodiscard]] int outputOrder(bool averagesOnly) const;
  [[nodiscard]] int order() const;
  [[nodiscard]] int nodes(int order) const;
  // The degree at which Neumann's expansion (products.hpp) has converged to `roundoff` at every node.
  [[nodiscard]] int besselOrder(int order, double roundoff) const;

 private:
  Spheroid shape_;
  Integrands integrands_;
  double tolerance_;
  double size_;
  double indexModulus_;
  double elongation_;     // 1 − 1/h
  double effectiveSize_;  // T converges with N as ψ_N of this argument decays
};

}  // namespace scatterwave
