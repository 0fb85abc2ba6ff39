// Kernels with few poles, as Alpert, Greengard and Hagstrom (2000) showed to exist.
#pragma once

#include <optional>

#include "boundary/memory_kernel.hpp"
#include "core/least_squares.hpp"

namespace scatterwave::boundary {

// The fewest poles that were found to differ from `exact` by less than `tolerance` times |x K_ν′/K_ν|, at all
// frequencies; or `exact` itself, if it has no more. On a circle that holds for runs up to `horizon`.
MemoryKernel compressed(const MemoryKernel& exact, int dimension, int degree, double horizon, double tolerance);

struct Fit {
  std::vector<Pole> poles;
  double error;
};

// For a mode with a `wavenumber` k along a plane, σ − x with σ² = x² + k²; and along the unit cylinder, that less the
// `circle`'s kernel of that `order` at σ (Hagstrom and Lau, 2007). It is the best found, for runs up to `horizon`.
Fit guidedKernel(const MemoryKernel* circle, int order, double wavenumber, double horizon, double tolerance);

// Real coefficients of complex functions, by least squares. `columns` has each function at all samples in turn.
class RealFit {
 public:
  RealFit(std::span<const Entry> columns, std::size_t samples);

  [[nodiscard]] Reals coefficientsFor(std::span<const Entry> values) const;

 private:
  Reals scales_;
  std::optional<LeastSquares> solver_;
};

}  // namespace scatterwave::boundary
