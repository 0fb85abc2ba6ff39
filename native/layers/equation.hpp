// The integral equation for sound on several bodies, after Bruno and Kunyansky (2001) and Bruno, Elling and Turc
// (2012).
//
// A soft body carries τ = φ and σ = −iγφ, and the total field vanishes on it. On the others, where ∂u/∂n + iμu = 0:
//   indirect:  τ = Rφ and σ = −iηφ, in that condition;
//   direct:    τ = u and σ = iμu, and the limits V and F of the field and its flux from inside meet −iηV + RF = 0.
// R is the identity or S_iK. Calderón's identities, N S = D′² − ¼ and S N = D² − ¼ at iK, can stand in for the
// hypersingular part of N_k.
#pragma once

#include "layers/layers.hpp"

namespace scatterwave {

struct Obstacle {
  bool soft = false;
  Entry impedance;
  double coupling = 1;  // γ or η
};

struct LayerMethod {
  double wavenumber = 0, decay = 0;
  // Of the order of k, or of the bodies' inverse size if that is more: it makes a flux comparable with a value.
  double scale = 1;
  bool direct = false, regularized = false, calderon = false;
  // The direct unknown is the scattered field, not the total: for a source inside, and at low frequency.
  bool scattered = false;
};

class LayerEquation {
 public:
  LayerEquation(const Boundary& boundary, std::vector<Obstacle> obstacles, const LayerMethod& method,
                const RunControl& run);

  // Unknowns and rows are weighted, so that their Euclidean norm is that of L².
  [[nodiscard]] Values apply(const Values& unknowns) const;
  [[nodiscard]] Values rightSide(const Traces& incident) const;
  [[nodiscard]] Sheets sheets(const Values& unknowns, const Traces& incident) const;
  // The total field on the bodies that have an impedance.
  [[nodiscard]] Values surfaceField(const Sheets& sheets, const Traces& incident) const;

 private:
  [[nodiscard]] const Obstacle& obstacle(std::size_t node) const { return obstacles_[nodes_.bodies[node]]; }
  [[nodiscard]] Traces traces(const Layers& layers, const Sheets& sheets, bool value, bool flux) const;
  // Those of `values` that are not on a soft body.
  [[nodiscard]] Values offSoft(Values values) const;
  // Also gives what R, or Calderón's identity, needs of the first pass at iK.
  [[nodiscard]] Sheets sheetsOf(const Values& unknowns, Traces& first) const;
  // −(∂u/∂n + iμu) of the scattered field, which is known.
  [[nodiscard]] Values data(const Traces& incident) const;
  // From the fields of everything, and the sheets whose jumps they lack. `first` is null for a right-hand side.
  [[nodiscard]] Values rows(Traces fields, const Sheets& sheets, const Traces* first) const;

  const Nodes& nodes_;
  std::vector<Obstacle> obstacles_;
  LayerMethod method_;
  const RunControl& run_;
  bool hasValues_ = false, hasFluxes_ = false;
  Operators operators_;
  std::vector<double> unknownWeights_, rowWeights_;
};

}  // namespace scatterwave
