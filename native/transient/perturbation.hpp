// The transformed field expansion of Nicholls and Reitich, in time. An obstacle r = b + εη is mapped to the sphere
// r = b by r = ρ + εη s, with s = (1 − ρ)/(1 − b), and the weak form is expanded in ε. With g = ∂r/∂ρ and q = εs∇η:
//   mass rᵈ⁻¹g,  angular flux T = rᵈ⁻³(g∇u − q ∂u/∂ρ),  radial flux (rᵈ⁻¹ ∂u/∂ρ − q·T)/g.
// Products and quotients of such series take a few earlier terms each. The data are those of ε = 1.
#pragma once

#include "special/gauss_legendre.hpp"
#include "transient/angles.hpp"

namespace scatterwave::transient {

class Perturbation {
 public:
  // `radii` has the obstacle's at each sample of the angles.
  Perturbation(const Angles& angles, int dimension, const Reals& radii);

  [[nodiscard]] double mean() const { return mean_; }
  // η in the fields, and at the samples its value or a slope.
  [[nodiscard]] const Reals& series() const { return series_; }
  [[nodiscard]] double heightAt(int sample, Angles::Part part = Angles::kValue) const { return heights_[part][sample]; }

  // Tabulates the map at the radial rule's points, whose weights have the whole angle in them.
  void prepare(const QuadratureRule<double>& rule, int terms);

  // Each list goes by term, field and point of the rule. Replaces u and ∂u/∂ρ by what multiplies v and ∂v/∂ρ.
  void turnIntoFluxes(double* values, double* slopes, const RunControl& run);
  // Takes the acceleration of one term, in their order, and gives what it and the earlier ones add to the next term's
  // mass times acceleration.
  void massAfter(int term, const double* acceleration, double* next);

 private:
  [[nodiscard]] double* gridOf(int term, int part) { return &grids_[(1UL * term * dimension_ + part) * size_]; }

  const Angles& angles_;
  int dimension_, terms_ = 0;
  double mean_;
  Reals series_;
  std::array<Reals, 3> heights_;
  std::size_t points_ = 0, size_ = 0;
  // By sample and point: ρ, the factors of ε in r, g and q, and the weights.
  Reals radius_, lift_, squeeze_, weights_;
  std::array<Reals, 2> tilts_;
  // By term: ∂u/∂ρ and the angular slopes; and the accelerations.
  Reals grids_, fluxes_, accelerations_;
};

}  // namespace scatterwave::transient
