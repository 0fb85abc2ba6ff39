// The quasi-minimal residual method for complex symmetric matrices (Freund 1992), alone or with SSOR.
#pragma once

#include "core/frontal.hpp"

namespace scatterwave {

using Product = std::function<Values(const Values&)>;

// From zero, until the residual has fallen by `aim`.
Gmres::Outcome qmr(const Product& apply, const Values& b, double aim, int mostIterations, const RunControl& run);

// For K₁ + K₂, where K₁ = L + Δ + Lᵀ is assembled and K₂ is only applied. With T = Δ + ωL the preconditioner is C Cᵀ,
// where C = T Δ^(−½). Eisenstat's trick (1981) needs no product with K₁.
class Ssor {
 public:
  Ssor(const Pieces& pieces, double relaxation, const RunControl& run);

  // `rest` applies K₂. The residual is that of the preconditioned system.
  [[nodiscard]] Gmres::Outcome solve(const Product& rest, Values b, double aim, int mostIterations,
                                     const RunControl& run) const;

 private:
  // Replace x by T⁻¹x, and by T⁻ᵀx.
  void sweepDown(Values& x) const;
  void sweepUp(Values& x) const;

  double relaxation_;
  // Δ^(−½), and the rows of ω Δ^(−½) L Δ^(−½): scaled so, Δ is the identity.
  Values scales_;
  std::vector<std::vector<std::pair<int, Entry>>> rows_;
  Reservation room_;
};

}  // namespace scatterwave
