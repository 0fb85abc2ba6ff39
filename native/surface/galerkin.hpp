// The discrete Galerkin system, a factored matrix for each block of the basis.
#pragma once

#include "surface/latitude.hpp"

namespace scatterwave {

// The coefficients of several functions, one after the other.
using Coefficients = std::vector<Entry>;

class Galerkin {
 public:
  Galerkin(const Discretization& d, const RunControl& run);

  // y += scale Ax, before it is factored.
  void addProduct(Entry scale, std::span<Entry> x, std::span<Entry> y, const RunControl& run) const;
  void factor(const RunControl& run);
  // With `adjoint`, tests and unknowns change places.
  void solve(Coefficients& columns, bool adjoint, const RunControl& run) const;
  [[nodiscard]] double inverseNorm(const RunControl& run) const;

 private:
  Basis basis_;
  // Transposed, with a column for each test.
  std::vector<LuMatrix> matrices_;
};

}  // namespace scatterwave
