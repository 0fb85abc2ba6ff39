// The operator applied to every unknown, at the targets of one latitude. It takes O(n⁴) work in three sums, each a
// real matrix product: around the rings, across them, and over the orders that the turn of the sphere mixes.
#pragma once

#include "surface/basis.hpp"
#include "surface/ring.hpp"

namespace scatterwave {

struct Discretization {
  const MappedSurface& surface;
  Equation equation;
  Symmetry symmetry;
  Basis basis;
  int latitudes;  // of the outer rule, which has twice as many longitudes
  int innerDegree;
};

// The components of the operator's value at a target: along θ̂ and φ̂ if it has a vector kernel, then the scalar.
struct Slots {
  int vectors, scalars;

  explicit Slots(const Equation& equation)
      : vectors(equation.hasVectorKernel() ? 2 : 0), scalars(equation.hasScalarKernel() ? 1 : 0) {}
  [[nodiscard]] int count() const { return vectors + scalars; }
};

// What all latitudes share.
struct InnerSums {
  InnerRule rule;
  PolarTables tables;
  // A quadrant's points by the orders of one parity: cosines of even and of odd orders, then sines.
  std::array<std::vector<double>, 4> trigonometry;
  std::vector<double> phis;  // of the targets
  std::vector<Azimuth> azimuths;

  InnerSums(const Discretization& d, std::vector<double> targetPhis, const RunControl& run);
};

class Latitude {
 public:
  Latitude(const Discretization& d, const InnerSums& sums);

  void apply(double theta, const RunControl& run);
  // Targets by the Re and Im of the block's unknowns. On a body of revolution, the amplitude of t or t′ instead.
  [[nodiscard]] ConstView values(const Block& block, int slot) const {
    const std::ptrdiff_t stride = 1L * slots_.count() * targets_;
    return {&values_[2 * block.first * stride + 1L * slot * targets_], targets_, 2L * block.count, stride};
  }

 private:
  template <Formulation kFormulation>
  void sumRings(double theta, const RunControl& run);
  template <Formulation kFormulation>
  void sample(const LayerKernel<kFormulation>& kernel, int ring, int target, int count);
  void sumAround(int firstTarget, int count, int place);
  void splitSpins(int place);
  void sumAcross(int firstRing, int count, const RunControl& run);
  void untilt(double theta, const RunControl& run);
  void store(int l, int type, int spinWidth, int firstSlot);

  // Sums run over columns: for each spin, then each target, Re and Im, and the slots of that spin.
  [[nodiscard]] int spinStart(int spin) const { return 2 * targets_ * slots_.vectors * spin; }
  [[nodiscard]] int spinWidth(int spin) const { return spin == kScalar ? slots_.scalars : slots_.vectors; }
  double* around(Label label, int place) {
    return &around_[(1UL * place * 2 * (degree_ + 1) + label.index()) * columns_];
  }
  double* across(Label label, int l) {
    const std::size_t m = label.m, before = m * (2 * degree_ + 3 - m) + (label.sine ? degree_ + 1 - m : 0);
    return &across_[(before + l - m) * columns_];
  }

  const Discretization& d_;
  const InnerSums& sums_;
  Slots slots_;
  int degree_, targets_, columns_;
  Ring ring_;
  std::vector<Pack> folded_;
  std::vector<double> around_, across_, values_, gathered_, mixed_[2], turns_;
};

}  // namespace scatterwave
