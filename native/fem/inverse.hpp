// Solves a system, directly or by QMR, and checks each solution against the matrix-free product.
#pragma once

#include "core/qmr.hpp"
#include "fem/system.hpp"

namespace scatterwave::fem {

// The worst of all so far.
struct Effort {
  int iterations = 0;
  double residual = 0;
};

class Inverse {
 public:
  Inverse(const System& system, std::span<const Frontal::Join> joins, const RunControl& run);

  // Each field comes with its fixed values, and is zero elsewhere.
  void solve(std::span<const Values> loads, std::span<Values> fields, Effort& effort);

 private:
  void factor(const elements::Form<Entry>* cells);
  void correctDirectly(std::span<const Values> residuals, std::span<Values> fields) const;
  // Returns the worst relative residual.
  double solveDirectly(std::span<const Values> loads, std::span<Values> fields) const;
  Effort iterate(const Values& load, Values& field) const;
  [[nodiscard]] Values residualOf(const Values& load, const Values& field) const;
  [[nodiscard]] Values freeRows(Values columns) const;

  const System& system_;
  std::span<const Frontal::Join> joins_;
  const RunControl& run_;
  std::optional<Frontal> sparse_;
  std::optional<LuMatrix> capacitance_;
  std::optional<Reservation> room_;
  bool isShifted_ = false;
  std::optional<Ssor> ssor_;
  std::optional<elements::Form<Entry>> borrowed_;
};

}  // namespace scatterwave::fem
