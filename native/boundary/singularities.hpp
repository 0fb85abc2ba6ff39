// The zeros and the branch cut of the Bessel function K_ν, with ν = n on a circle and n + ½ on a sphere. They give the
// exact kernel (Wang, Wang and Zhao, 2012):
//   F(x) = x + ½ + x K_ν′(x)/K_ν(x) = Σ z/(x − z) + (−1)ⁿ ∫ dr/((x + r)(Kₙ²(r) + π²Iₙ²(r))), the integral on a circle
//   only.
#pragma once

#include "core/dense.hpp"
#include "core/reals.hpp"

namespace scatterwave::boundary {

struct Pole {
  Entry place, residue;  // a complex one stands for its conjugate too
};

// Those with Im z ≥ 0, the leftmost first.
std::vector<Entry> besselZeros(int dimension, int degree);

// The integral as a sum over real poles.
class BranchCut {
 public:
  // For runs no longer than `horizon`: the integrand has no last pole, as a wave in the plane has no end.
  BranchCut(int highestDegree, double horizon, const RunControl& run);

  [[nodiscard]] std::vector<Pole> poles(int degree, double accuracy) const;

 private:
  double horizon_;
  // A fine rule, and its weights times the density of each degree.
  Reals rates_;
  std::vector<Reals> masses_;
};

}  // namespace scatterwave::boundary
