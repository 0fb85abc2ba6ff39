// A product rule on the surface, and the transforms between values on it and coefficients in the basis.
#pragma once

#include "special/gauss_legendre.hpp"
#include "surface/basis.hpp"
#include "surface/equation.hpp"

namespace scatterwave {

// What a transform takes of each unknown: a component of its tangential field, perhaps of gradients only; its scalar;
// or the stream function ψ of a loop, whose field is r̂ × ∇ψ.
enum class Channel : std::uint8_t { Theta, Phi, GradientTheta, GradientPhi, Scalar, Stream };

// Some complex functions on a grid.
class Planes {
 public:
  Planes(int functions, std::size_t packs) : packs_(packs), values_(2 * packs * functions) {}

  [[nodiscard]] Complex<Pack> at(int function, std::size_t i) const {
    return {values_[2 * packs_ * function + i], values_[2 * packs_ * function + packs_ + i]};
  }
  void set(int function, std::size_t i, const Complex<Pack>& value) {
    values_[2 * packs_ * function + i] = value.re;
    values_[2 * packs_ * function + packs_ + i] = value.im;
  }

 private:
  friend class Grid;

  std::size_t packs_;
  std::vector<Pack> values_;
};

QuadratureRule<double> equalSteps(int count);

// Its points come in packs along each latitude. Spare lanes have no weight.
class Grid {
 public:
  // The polar weights include sinθ.
  Grid(const MappedSurface& surface, const Basis& basis, bool tangential, QuadratureRule<double> polar,
       const QuadratureRule<double>& azimuthal, const RunControl& run);

  [[nodiscard]] std::size_t size() const { return patches_.size(); }
  [[nodiscard]] const std::vector<double>& thetas() const { return polar_.nodes; }
  [[nodiscard]] int longitudes() const { return longitudes_; }
  [[nodiscard]] int packsPerRow() const { return packsFor(longitudes_); }
  [[nodiscard]] const Vectors& point(std::size_t i) const { return patches_[i].point; }
  [[nodiscard]] Site site(std::size_t i) const;
  // In the area of the sphere.
  [[nodiscard]] Pack weight(std::size_t i) const {
    return weights_[i % weights_.size()] * polar_.weights[i / weights_.size()];
  }

  // `coefficients` has those of some functions, one after the other.
  [[nodiscard]] Planes synthesize(Channel channel, std::span<const Entry> coefficients, const RunControl& run) const;
  // Its transpose, added to `coefficients`. The planes must hold the weights.
  void analyze(Channel channel, const Planes& planes, std::span<Entry> coefficients, const RunControl& run) const;

 private:
  // Calls visit(label, table, factors) for each table of the channel, where factors lists [row, unknown, factor].
  template <class Visit>
  void overTables(Channel channel, const RunControl& run, Visit visit) const;
  [[nodiscard]] ConstView trigonometry(Channel channel) const;

  const Basis& basis_;
  QuadratureRule<double> polar_;
  int longitudes_;
  PolarTables tables_;
  std::vector<double> along_, around_;
  std::vector<Pack> weights_;
  std::vector<SineCosine<Pack>> azimuths_;
  std::vector<SineCosine<double>> polars_;
  std::vector<PatchOf<Pack>> patches_;
};

}  // namespace scatterwave
