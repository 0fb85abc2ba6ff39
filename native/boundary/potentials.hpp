// One degree of an outgoing field, as u = ∇(A Y) + curl(B V). With the speed c of transverse waves, and the scalar
// kernel K at each wave's own pace, the field's coefficients on the rim drive
//   dA/dt = −u_r − A + K∗A − gB,   dB/dt = c (u_U − gA + K∗B).
// Light has no A, and needs no u_r.
#pragma once

#include "boundary/memory_kernel.hpp"
#include "boundary/multipoles.hpp"

namespace scatterwave::boundary {

// dy/dt = M y + J u, where y has A, B and then their kernels' states.
class Potentials {
 public:
  Potentials(MemoryKernel kernel, int degree, const Surroundings& outside);

  [[nodiscard]] std::size_t size() const { return 2 + kernel_.size() * (isElastic_ ? 2 : 1); }
  [[nodiscard]] const MemoryKernel& kernel() const { return kernel_; }

  // rate += M y;  rate += J u
  void addRate(const double* y, double* rate) const;
  void addInput(double radial, double tangential, double* rate) const;
  // y ← (1 − hM)⁻¹ y
  void solve(double h, double* y);

  // In a solid M has a Jordan block at 0: static potentials, and those that grow like t, whose fields cancel. These are
  // orthonormal, and span what is normal to the range of M².
  [[nodiscard]] std::vector<Reals> stillDirections() const;

 private:
  // Of a solution of Mᵀx = b, with x's second entry as given.
  [[nodiscard]] Reals leftSolution(const Reals& b, double second) const;

  MemoryKernel kernel_;
  int degree_;
  bool isElastic_;
  double shear_, coupling_;
  // For the last h: the states of B's kernel and of A's, for a unit potential.
  double step_ = 0;
  std::array<Reals, 2> responses_;
};

}  // namespace scatterwave::boundary
